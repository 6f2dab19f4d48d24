import { parseNumber } from "../../number.js";
import { asLimit } from "../../options.js";
import { CR, LF, lineEnd } from "../../text.js";
import { type PlainRow, tidy } from "../table.js";
import { PlainLines } from "./plain-lines.js";

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const ALPHANUMERIC = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[a-z\d]/i.test(String.fromCharCode(byte))),
);
/** A record of more lines than this has lost a closing quote. */
const MOST_LINES = 100;

let plainLines: PlainLines | undefined;
let feeds = 0;

/**
 * Splits CSV (RFC 4180) into records, giving each cell as a position in the bytes. CSV libraries
 * make a string of every cell, which takes a good part of the time to solve the row; see docs/formats.md.
 */
export class Scanner {
  bytes: Buffer = Buffer.alloc(0);
  /** Whether the bytes reach the end of the file. */
  last = false;
  /** Cells in the record. Those past the capacity are counted but not kept. */
  count = 0;
  start: Int32Array = new Int32Array(64);
  end: Int32Array = new Int32Array(64);
  /** The line on which the record starts. */
  line = 0;
  /** Whether all cells are empty. */
  blank = true;
  /** Set if the record is malformed. Scanning then goes on with the next line. */
  fault: string | undefined;
  private feedNumber = 0;
  private position = 0;
  private nextLine = 1;
  private nextQuote = -1;
  private readonly delimiter: number;
  private readonly capacity: number;

  constructor(delimiter: string, capacity: number) {
    this.delimiter = delimiter.charCodeAt(0);
    this.capacity = capacity;
  }

  /** Bytes that were fed but belong to no finished record. */
  get pending(): number {
    return Math.max(this.bytes.length - this.position, 0);
  }

  /** Adds whole lines. */
  feed(block: Buffer, last: boolean): void {
    this.bytes =
      this.pending > 0 ? Buffer.concat([this.bytes.subarray(this.position), block]) : block;
    this.feedNumber = ++feeds;
    this.position = 0;
    this.nextQuote = -1;
    this.last = last;
  }

  /** Moves to the next record. False if the bytes so far hold no more. */
  next(): boolean {
    const { bytes, delimiter } = this;
    const { length } = bytes;
    let p = this.position;
    if (p >= length) return false;
    let count = 0;
    let filled = 0;
    let lines = 1;
    this.fault = undefined;
    for (;;) {
      while (p < length && (bytes[p] === SPACE || (bytes[p] === TAB && delimiter !== TAB))) p++;
      let from = p;
      let to: number;
      if (p < length && bytes[p] === QUOTE) {
        from = ++p;
        for (; p < length && (bytes[p] !== QUOTE || bytes[++p] === QUOTE); p++) {
          if (bytes[p] === LF && ++lines > MOST_LINES)
            return this.reject("a quote is never closed");
        }
        to = p - 1;
        if (to < from || bytes[to] !== QUOTE || (p === length && !isClosed(bytes, from, p))) {
          return this.last && this.reject("a quote is never closed");
        }
        while (p < length && bytes[p] !== delimiter && isPadding(bytes[p])) p++;
        if (p < length && bytes[p] !== delimiter && bytes[p] !== LF) {
          return this.reject("a quoted cell goes on after its closing quote");
        }
      } else {
        while (p < length && bytes[p] !== delimiter && bytes[p] !== LF) p++;
        to = p;
        while (to > from && isPadding(bytes[to - 1])) to--;
      }
      if (count === this.start.length && count < this.capacity) this.grow();
      if (count < this.start.length) {
        this.start[count] = from;
        this.end[count] = to;
      }
      count++;
      filled |= to - from;
      if (p >= length || bytes[p++] === LF) break;
    }
    this.count = count;
    this.blank = filled === 0;
    this.position = p;
    this.line = this.nextLine;
    this.nextLine += lines;
    return true;
  }

  /**
   * Passes over the next record if it is plainly a row of data: one line, without quotes, that
   * starts with a letter or a digit. Only `line` is then up to date.
   */
  skipPlain(): boolean {
    const { bytes, position } = this;
    if (position >= bytes.length || ALPHANUMERIC[bytes[position]] === 0) return false;
    if (this.nextQuote < position) {
      const found = bytes.indexOf(QUOTE, position);
      this.nextQuote = found < 0 ? bytes.length : found;
    }
    const end = lineEnd(bytes, position);
    if (this.nextQuote < end) return false;
    this.position = end + 1;
    this.line = this.nextLine++;
    return true;
  }

  /**
   * The fast path: reads the next record if it is one line of as many cells as the plan has, each
   * empty, a number or text without padding. Only the cells of text can then be looked at. False,
   * with nothing consumed, for any other record.
   */
  nextPlain(plan: PlainRow, out: Float64Array): boolean {
    const { bytes, start, end } = this;
    const { slots, textCells, loose, mark } = plan;
    if (this.position >= bytes.length || start.length < slots.length) return false;
    const lines = (plainLines ??= new PlainLines());
    const next = lines.read(bytes, this.feedNumber, this.position, plan, this.delimiter);
    if (next === 0) return false;
    const { spans, shift, numbers } = lines;
    for (let k = 0; k < textCells.length; k++) end[textCells[k]] = start[textCells[k]];
    for (let k = 1; k < 3 * spans[0]; k += 3) {
      const cell = spans[k];
      const from = spans[k + 1] + shift;
      const to = spans[k + 2] + shift;
      if (slots[cell] >= 0) {
        const value = asLimit(parseNumber(bytes, from, to, mark));
        if (!Number.isFinite(value) && value !== loose[slots[cell]]) return false;
        numbers[slots[cell]] = value;
      } else {
        const first = bytes[from];
        if (from === to || first === HASH || isPadding(first) || isPadding(bytes[to - 1]))
          return false;
        start[cell] = from;
        end[cell] = to;
      }
    }
    out.set(numbers);
    this.count = slots.length;
    this.fault = undefined;
    this.position = next;
    this.line = this.nextLine++;
    return true;
  }

  isEmpty(cell: number): boolean {
    return cell >= this.count || this.start[cell] === this.end[cell];
  }

  text(cell: number): string {
    const start = this.start[cell];
    const text = this.bytes.toString("utf8", start, this.end[cell]);
    return start > 0 && this.bytes[start - 1] === QUOTE ? text.replaceAll('""', '"') : text;
  }

  /** The kept cells, without the blanks round them. */
  cells(): string[] {
    const length = Math.min(this.count, this.start.length);
    return Array.from({ length }, (_, cell) => tidy(this.text(cell)));
  }

  private reject(fault: string): true {
    this.fault = fault;
    this.count = 0;
    this.blank = false;
    this.position = lineEnd(this.bytes, this.position) + 1;
    this.line = this.nextLine++;
    return true;
  }

  private grow(): void {
    for (const side of ["start", "end"] as const) {
      const larger = new Int32Array(2 * this[side].length);
      larger.set(this[side]);
      this[side] = larger;
    }
  }
}

function isPadding(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || byte === CR || byte === TAB || byte === 0x1a);
}

/** Quotes come in pairs within a cell, so an odd number of them at its end closes it. */
function isClosed(bytes: Buffer, from: number, end: number): boolean {
  let p = end;
  while (p > from && bytes[p - 1] === QUOTE) p--;
  return (end - p) % 2 === 1;
}
