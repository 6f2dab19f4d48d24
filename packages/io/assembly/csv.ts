// Reads one line of CSV into numbers. src/table/forms/plain-lines.ts is the other half.
import { decimalEnd, INFINITE, readDecimal } from "./decimal";

const LF: u32 = 10;
const CR: u32 = 13;
const QUOTE: u32 = 34;

/**
 * Reads the line at `p`, which ends in a line feed that 8 more bytes of memory follow. The number
 * in cell c goes to `out[slots[c]]`. Text, whose slot is -1, and numbers in any unusual form are
 * left over: `spans` gets how many there are, then the cell, start and end of each. Gives the start
 * of the next line, or 0 if this one is blank, has not `width` cells, or has a stray quote.
 */
export function readLine(
  p: usize,
  slots: usize,
  width: i32,
  delimiter: u32,
  mark: u32,
  out: usize,
  spans: usize,
): usize {
  const delimiters = <u64>delimiter * (u64.MAX_VALUE / 255);
  let cell = 0;
  let count = 0;
  let isBlank = true;
  let byte = <u32>load<u8>(p);
  while (true) {
    if (byte === delimiter) {
      const from = p;
      while (load<u64>(p) === delimiters) p += 8;
      p += <usize>ctz<u64>(load<u64>(p) ^ delimiters) >> 3;
      cell += <i32>(p - from);
      byte = load<u8>(p);
    }
    if (byte === LF || byte === CR) break;
    if (cell >= width) return 0;
    isBlank = false;
    const slot = load<i32>(slots + ((<usize>cell) << 2));
    let start = p;
    let value: f64 = NaN;
    if (slot >= 0) {
      value = inline.always(readDecimal(p, mark));
      p = decimalEnd;
      byte = load<u8>(p);
      if (byte !== delimiter && byte !== LF && byte !== CR) value = NaN;
    }
    if (abs(value) < INFINITE) store<f64>(out + ((<usize>slot) << 3), value);
    else {
      const isQuoted = load<u8>(start) === QUOTE;
      const stop = isQuoted ? QUOTE : delimiter;
      p = start += <usize>isQuoted;
      for (byte = load<u8>(p); byte !== stop && byte !== LF && byte !== CR; ) byte = load<u8>(++p);
      const span = spans + <usize>count * 12;
      count++;
      store<i32>(span, cell, 4);
      store<usize>(span, start, 8);
      store<usize>(span, p, 12);
      if (isQuoted) {
        if (byte !== QUOTE) return 0;
        byte = load<u8>(++p);
      }
    }
    if (byte !== delimiter) break;
    byte = load<u8>(++p);
    cell++;
  }
  if (byte === CR) byte = load<u8>(++p);
  store<i32>(spans, count);
  return byte === LF && cell === width - 1 && !isBlank ? p + 1 : 0;
}
