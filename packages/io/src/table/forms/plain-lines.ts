import { memoryOf, type Reader, startReader } from "../../kernels.js";
import { LF } from "../../text.js";
import type { PlainRow } from "../table.js";

/** About this much text is copied into WebAssembly memory at a time. */
const WINDOW_BYTES = 2 ** 17;

/**
 * Reads lines of plain numbers in WebAssembly. One serves all tables: it
 * holds the plan and a window of the text of whichever was read last.
 */
export class PlainLines {
  /** The cells that the last line left over: their count, then the cell, start and end of each. */
  spans: Int32Array = new Int32Array(0);
  /** Add this to a span's start or end for its position in the text. */
  shift = 0;
  numbers: Float64Array = new Float64Array(0);
  private readonly wasm: Reader = startReader();
  private plan: PlainRow | undefined;
  private slots = 0;
  /** Stands for the text, which must not be kept alive from here. */
  private feed = -1;
  private to = 0;

  /**
   * Reads the line at `position`, and gives the start of the next, or 0 if the line is not plain.
   * `feed` is a number that no other text has, and within one the position never goes back.
   */
  read(bytes: Buffer, feed: number, position: number, plan: PlainRow, delimiter: number): number {
    if (feed !== this.feed || plan !== this.plan || position >= this.to) {
      if (!this.load(bytes, position, plan)) return 0;
      this.feed = feed;
    }
    const { numbers, spans, shift } = this;
    numbers.set(plan.blanks);
    const next = this.wasm.exports.readLine(
      position - shift,
      this.slots,
      plan.slots.length,
      delimiter,
      plan.mark === delimiter ? -1 : plan.mark,
      numbers.byteOffset,
      spans.byteOffset,
    );
    return next && next + shift;
  }

  /** False if no whole line is left. */
  private load(bytes: Buffer, position: number, plan: PlainRow): boolean {
    const after = bytes.indexOf(LF, Math.min(position + WINDOW_BYTES, bytes.length - 1));
    const to = (after < 0 ? bytes.lastIndexOf(LF) : after) + 1;
    if (to <= position) return false;
    const width = plan.slots.length;
    const numbersAt = Math.ceil(this.wasm.exports.heapBase() / 8) * 8;
    const slotsAt = numbersAt + 8 * plan.blanks.length;
    const spansAt = slotsAt + 4 * width;
    const textAt = spansAt + 4 * (1 + 3 * width);
    const memory = memoryOf(this.wasm, textAt + to - position + 8);
    new Int32Array(memory, slotsAt, width).set(plan.slots);
    new Uint8Array(memory, textAt).set(bytes.subarray(position, to));
    this.numbers = new Float64Array(memory, numbersAt, plan.blanks.length);
    this.spans = new Int32Array(memory, spansAt, 1 + 3 * width);
    [this.plan, this.slots, this.to, this.shift] = [plan, slotsAt, to, position - textAt];
    return true;
  }
}
