import { decimalEnd, readDecimal } from "../decimal";
import { at, SLOT_BYTES, word } from "./layout";

const LF: u32 = 10;
const SPACE: u32 = 32;
const POINT: u32 = 46;
const MOST_FIELDS = 5;
const starts = memory.data(4 * MOST_FIELDS, 4);
const ends = memory.data(4 * MOST_FIELDS, 4);

/** The fields in the line that was split last. */
export let count = 0;

/** At least as many as there are lines of data, which take five bytes or more. */
export function countLines(from: usize, to: usize): usize {
  let lines: usize = 1;
  for (let p = from; p < to; p++) lines += <usize>(<u32>load<u8>(p) === LF);
  return min(lines, (to - from) / 5 + 1);
}

export function startOf(field: i32): usize {
  return load<usize>(word(starts, field));
}

export function lengthOf(field: i32): usize {
  return load<usize>(word(ends, field)) - startOf(field);
}

/**
 * Splits the line at `p`, and gives the start of the next. 0 for too many fields, a control
 * character, or a field that starts as a comment or a marker does.
 */
export function split(p: usize): usize {
  count = 0;
  for (let byte = <u32>load<u8>(p); byte !== LF; byte = load<u8>(p)) {
    if (byte === SPACE || byte === 9 || byte === 13) {
      p++;
      continue;
    }
    if (byte < SPACE || byte === 36 || byte === 39 || byte === 42 || count === MOST_FIELDS)
      return 0;
    store<usize>(word(starts, count), p);
    while (<u32>load<u8>(p) > SPACE) p++;
    store<usize>(word(ends, count), p);
    count++;
  }
  return p + 1;
}

export function equals(field: i32, start: usize, length: usize): bool {
  if (lengthOf(field) !== length) return false;
  const own = startOf(field);
  for (let k: usize = 0; k < length; k++)
    if (load<u8>(own + k) !== load<u8>(start + k)) return false;
  return true;
}

export function spells(field: i32, text: string): bool {
  if (lengthOf(field) !== <usize>text.length) return false;
  for (let k = 0; k < text.length; k++) {
    if (<i32>load<u8>(startOf(field) + <usize>k) !== text.charCodeAt(k)) return false;
  }
  return true;
}

/** The slot that holds the field's name, or the free one where it belongs. */
export function slotOf(table: usize, field: i32): usize {
  let hash: u32 = 0x811c9dc5;
  const end = load<usize>(word(ends, field));
  for (let p = startOf(field); p < end; p++) hash = (hash ^ load<u8>(p)) * 0x01000193;
  hash ^= hash >> 15;
  let slot: usize;
  do {
    slot = table + <usize>(hash & at.tableMask) * SLOT_BYTES;
    hash++;
  } while (!isFree(slot) && !equals(field, load<usize>(slot), load<usize>(slot, 4)));
  return slot;
}

export function isFree(slot: usize): bool {
  return load<usize>(slot) === 0;
}

export function numberIn(slot: usize): i32 {
  return load<i32>(slot, 8);
}

/** Puts the field's name in a free slot and, unless its number is negative, in the list of names. */
export function addName(slot: usize, field: i32, number: i32): void {
  const length = lengthOf(field);
  store<usize>(slot, startOf(field));
  store<usize>(slot, length, 4);
  store<i32>(slot, number, 8);
  if (number < 0) return;
  const name = at.names + <usize>at.namesLength;
  for (let k: usize = 0; k < length; k++) store<u8>(name + k, load<u8>(startOf(field) + k));
  store<u8>(name + length, LF);
  at.namesLength += <i32>length + 1;
}

export function readNumber(field: i32, address: usize): void {
  const value = readDecimal(startOf(field), POINT);
  const end = load<usize>(word(ends, field));
  store<f64>(address, value);
  if (decimalEnd === end && !isNaN(value)) return;
  const odd = at.odd + <usize>at.oddCount * 12;
  at.oddCount++;
  store<usize>(odd, address);
  store<usize>(odd, startOf(field), 4);
  store<usize>(odd, end, 8);
}
