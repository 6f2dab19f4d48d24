// Where the plain MPS reader keeps things. Rows are numbered as in ROWS, less the objective.

/** Counts, then addresses. src/mps/plain.ts reads these words in this order. */
@unmanaged
export class Layout {
  rows: i32;
  columns: i32;
  entries: i32;
  oddCount: i32;
  namesLength: i32;
  /** Numbers that only JavaScript can read: the address for each, and its start and end. */
  odd: usize;
  /** The names of the rows, then the columns, each with a line feed. */
  names: usize;
  /** The objective's right-hand side. */
  constant: usize;
  cost: usize;
  columnLower: usize;
  columnUpper: usize;
  /** While scanning, these hold the right-hand sides and the ranges. */
  rowLower: usize;
  rowUpper: usize;
  /** The type's letter, and in the end 1 where the right-hand side is the lower limit. */
  rowType: usize;
  start: usize;
  index: usize;
  value: usize;

  /** Which numbers the file has given, as bits. */
  rowGiven: usize;
  columnGiven: usize;
  /** Open addressing. A slot holds a name's address (0 if free), length and number. */
  rowTable: usize;
  columnTable: usize;
  tableMask: u32;
  /** Entries in the file's order, and the order that sorts them by row. */
  entryRow: usize;
  entryColumn: usize;
  entryValue: usize;
  rowStart: usize;
  byRow: usize;
}

export const SLOT_BYTES: usize = 12;
export const FIRST: u8 = 1;
export const SECOND: u8 = 2;
export const COST: u8 = 4;

export const at = changetype<Layout>(memory.data(offsetof<Layout>(), 4));
let used: usize = 0;

function take(bytes: usize): usize {
  const address = (used + 7) & ~7;
  used = address + bytes;
  return address;
}

export function mpsLayout(): usize {
  return changetype<usize>(at);
}

/** Lays out the arrays from `free` on, for a text of this size. Gives their end. They start as zeros. */
export function mpsBytes(free: usize, textBytes: usize, lines: usize): usize {
  const slots: usize = 1 << (32 - clz(lines + (lines >> 2)));
  const entries = lines << 1;
  used = free;
  at.odd = take(12 * entries);
  at.names = take(textBytes);
  at.constant = take(8);
  at.cost = take(8 * lines);
  at.columnLower = take(8 * lines);
  at.columnUpper = take(8 * lines);
  at.rowLower = take(8 * lines);
  at.rowUpper = take(8 * lines);
  at.rowType = take(lines);
  at.start = take(4 * lines + 8);
  at.index = take(4 * entries);
  at.value = take(8 * entries);
  at.rowGiven = take(lines);
  at.columnGiven = take(lines);
  at.rowTable = take(SLOT_BYTES * slots);
  at.columnTable = take(SLOT_BYTES * slots);
  at.tableMask = <u32>slots - 1;
  at.entryRow = take(4 * entries);
  at.entryColumn = take(4 * entries);
  at.entryValue = take(8 * entries);
  at.rowStart = take(4 * lines + 8);
  at.byRow = take(4 * entries);
  return used;
}

export function real(array: usize, k: i32): usize {
  return array + ((<usize>k) << 3);
}

export function word(array: usize, k: i32): usize {
  return array + ((<usize>k) << 2);
}
