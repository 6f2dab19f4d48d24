// Frames on standard input and output: a mark, the byte length of a JSON header and the count of
// numbers, four bytes each, then the header, then the numbers as doubles. Both sides block, since
// waking the event loop would cost more than a small solve.
import { readSync, writevSync } from "node:fs";
import { InputError } from "@lpfold/core";

const [INPUT, OUTPUT] = [0, 1];
/** Tells a frame from stray text, whose first letters would be taken for a length to wait for. */
const MARK = "\0lpf";
const PREFIX_BYTES = 12;
const NAP = new Int32Array(new SharedArrayBuffer(4));

/** The other end has closed its pipe. */
export class HangUp extends Error {}

/** A wrapper that started us may have left the pipes non-blocking. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "EOF") throw new HangUp();
      if (code !== "EAGAIN") throw error;
      Atomics.wait(NAP, 0, 0, 0.2);
    }
  }
}

function fill<View extends Uint8Array | Float64Array>(view: View): View {
  for (let at = 0; at < view.byteLength; ) {
    const count = patiently(() => readSync(INPUT, view, at, view.byteLength - at, null));
    if (count === 0) throw new HangUp();
    at += count;
  }
  return view;
}

const prefix = Buffer.alloc(PREFIX_BYTES);

export function readFrame(): { header: unknown; numbers: Float64Array } {
  if (fill(prefix).toString("latin1", 0, MARK.length) !== MARK) {
    throw new InputError("standard input holds something other than a client's frames");
  }
  const text = fill(Buffer.allocUnsafe(prefix.readUInt32LE(4))).toString();
  return { header: JSON.parse(text), numbers: fill(new Float64Array(prefix.readUInt32LE(8))) };
}

export function writeAll(views: readonly (Uint8Array | Float64Array)[]): void {
  let unsent = views;
  while (unsent.length > 0) {
    let sent = patiently(() => writevSync(OUTPUT, unsent));
    unsent = unsent.flatMap(({ buffer, byteOffset, byteLength }) => {
      const skip = Math.min(sent, byteLength);
      sent -= skip;
      return skip < byteLength
        ? [new Uint8Array(buffer, byteOffset + skip, byteLength - skip)]
        : [];
    });
  }
}

export function writeFrame(header: object, arrays: readonly Float64Array[] = []): void {
  const head = Buffer.from(MARK.padEnd(PREFIX_BYTES) + JSON.stringify(header));
  head.writeUInt32LE(head.length - PREFIX_BYTES, 4);
  head.writeUInt32LE(
    arrays.reduce((count, { length }) => count + length, 0),
    8,
  );
  writeAll([head, ...arrays]);
}
