// The scaled LP is: minimise cost·z with s = A·x and lower ≤ z ≤ upper for z = (x, s).
// Column j is variable j, and row i is variable columnRoom + i, so that growth renumbers nothing.
// The tableau T gives the basic variables from the others: basic[i] = Σ T[i][j]·nonbasic[j].

export type Reals = StaticArray<f64>;
export type Indices = StaticArray<i32>;
export type Bytes = StaticArray<u8>;
export type Bits = StaticArray<u64>;

export * from "../../linalg/assembly/codes";

function noReals(): Reals {
  return changetype<Reals>(0);
}

function noIndices(): Indices {
  return changetype<Indices>(0);
}

/** The LP as the caller writes it, unscaled, and the results that it reads. */
export class Io {
  static start: Indices = noIndices();
  static index: Indices = noIndices();
  static value: Reals = noReals();
  static cost: Reals = noReals();
  /** By variable, as are the next two. */
  static lower: Reals = noReals();
  static upper: Reals = noReals();
  static unit: Reals = noReals();
  /** Values by column, then duals by row, at the variables' numbers. Or a ray in the same way. */
  static result: Reals = noReals();
  /** Columns, then rows, with no gap. */
  static basis: Bytes = changetype<Bytes>(0);
}

/** By variable. */
export class Var {
  static cost: Reals = noReals();
  static lower: Reals = noReals();
  static upper: Reals = noReals();
  static tolerance: Reals = noReals();
  static inverseUnit: Reals = noReals();
  static status: Bytes = changetype<Bytes>(0);
  /** Its row or column of the tableau. */
  static position: Indices = noIndices();
  static scratch: Reals = noReals();
}

/** By row of the tableau. */
export class Row {
  static count: i32 = 0;
  static room: i32 = 0;
  static variable: Indices = noIndices();
  static value: Reals = noReals();
  /** The working bounds, with the tolerance and any perturbation included. */
  static lower: Reals = noReals();
  static upper: Reals = noReals();
  /** 1 + the squared norm of the row: its steepest-edge weight. */
  static weight: Reals = noReals();
  /** Whether it sleeps; see sleep.ts. */
  static asleep: Bytes = changetype<Bytes>(0);
  /** In a dense LP, the lines that do not. */
  static awake: Indices = noIndices();
  /** By row of the LP, unscaled: A times the columns' `counted` values. */
  static activity: Reals = noReals();
  /** For each row, a bit for each column where it may be non-zero; `words` words a row. */
  static bits: Bits = changetype<Bits>(0);
  static words: i32 = 0;
}

/** By column of the tableau. */
export class Column {
  static count: i32 = 0;
  static room: i32 = 0;
  static variable: Indices = noIndices();
  static value: Reals = noReals();
  /** Which way it may move: 1 up, −1 down, 0 not at all, and NaN either way. */
  static move: Reals = noReals();
  static range: Reals = noReals();
  /** The reduced cost. */
  static price: Reals = noReals();
  /** The same under the shifted costs with which the dual phase works. */
  static shifted: Reals = noReals();
  /** By column of the LP. */
  static counted: Reals = noReals();
  /** The Devex weight. */
  static weight: Reals = noReals();
  static bits: Bits = changetype<Bits>(0);
  static words: i32 = 0;
}

/** The non-zeros of the row and the column last gathered, and the ratio test's lists. */
export class Work {
  static rowCount: i32 = 0;
  static rowIndex: Indices = noIndices();
  static rowValue: Reals = noReals();
  static columnCount: i32 = 0;
  static columnIndex: Indices = noIndices();
  static columnValue: Reals = noReals();
  static candidate: Indices = noIndices();
  static ratio: Reals = noReals();
  static size: Reals = noReals();
}

export class State {
  static tableau: usize = 0;
  /** The scaled matrix by rows, if `isDense`. Zero if there is no room for it. */
  static matrix: usize = 0;
  /** Whether the LP is too dense for bitmaps to pay. They are then not kept. */
  static isDense: bool = false;
  /** 1 to minimise and −1 to maximise. */
  static sign: f64 = 1;
  static dualTolerance: f64 = 0;
  static pricesStale: bool = true;
  static valuesStale: bool = true;
  static pivotsLeft: i32 = 0;
  /** The cells touched so far, in units of about a nanosecond, and the count at which to stop. */
  static work: f64 = 0;
  static lastWork: f64 = 0;
  static pivotsSinceBuild: i32 = 0;
  /** Grows with every pivot, faster with a weak one, until the tableau is next verified. */
  static doubt: f64 = 0;
  static sleepers: i32 = 0;
  static seed: u32 = 1;
}

/** Row i of the tableau. */
export function tableauRow(i: i32): Reals {
  return changetype<Reals>(State.tableau + ((<usize>i * <usize>Column.room) << 3));
}

/** Entry p of the matrix, which lies in column j, scaled. */
export function scaledEntry(p: i32, j: i32): f64 {
  return Io.value[p] * Io.unit[j] * Var.inverseUnit[Column.room + Io.index[p]];
}

/** A row of the scaled matrix, by column. Its item `Column.room` is zero. */
export function matrixRow(row: i32): Reals {
  return changetype<Reals>(State.matrix + ((<usize>row * <usize>(Column.room + 8)) << 3));
}

/** The length of a row for the loops of lanes.ts. Rows are zero beyond their last column. */
export function paddedColumns(): i32 {
  return (Column.count + 3) & ~3;
}

/** Takes one pivot from the allowance, or returns false if that is used up. */
export function mayPivot(): bool {
  return State.pivotsLeft-- > 0 && State.work < State.lastWork;
}

/** Uniform on [0.5, 1), the same on every run. */
export function jitter(): f64 {
  State.seed = State.seed * 1664525 + 1013904223;
  return 0.5 + <f64>(State.seed >> 8) / 33554432.0;
}

/** A larger tableau has no copy of the matrix beside it. */
const MOST_COPIED = 1 << 25;

let used: usize = 0;

function take<T>(bytes: i32): T {
  const address = (used + 63) & ~63;
  used = address + <usize>bytes;
  return changetype<T>(address);
}

/**
 * Lays out fresh memory, once. `columns` is an odd multiple of 8, so that a column of the tableau
 * spreads over all sets of the cache. Returns whether there is enough memory.
 */
export function reserve(rows: i32, columns: i32, entries: i32): bool {
  const variables = rows + columns;
  used = __heap_base;
  Row.room = rows;
  Column.room = columns;
  Row.words = ((columns + 127) >> 7) << 1;
  Column.words = ((rows + 127) >> 7) << 1;

  Io.start = take<Indices>(4 * columns + 4);
  Io.index = take<Indices>(4 * entries);
  Io.value = take<Reals>(8 * entries);
  Io.cost = take<Reals>(8 * columns);
  Io.lower = take<Reals>(8 * variables);
  Io.upper = take<Reals>(8 * variables);
  Io.unit = take<Reals>(8 * variables);
  Io.result = take<Reals>(8 * variables);
  Io.basis = take<Bytes>(variables);

  Var.cost = take<Reals>(8 * variables);
  Var.lower = take<Reals>(8 * variables);
  Var.upper = take<Reals>(8 * variables);
  Var.tolerance = take<Reals>(8 * variables);
  Var.inverseUnit = take<Reals>(8 * variables);
  Var.status = take<Bytes>(variables);
  Var.position = take<Indices>(4 * variables);
  Var.scratch = take<Reals>(8 * variables);

  Row.variable = take<Indices>(4 * rows);
  Row.value = take<Reals>(8 * rows);
  Row.lower = take<Reals>(8 * rows);
  Row.upper = take<Reals>(8 * rows);
  Row.weight = take<Reals>(8 * rows);
  Row.asleep = take<Bytes>(rows);
  Row.awake = take<Indices>(4 * rows);
  Row.activity = take<Reals>(8 * rows);
  Row.bits = take<Bits>(8 * rows * Row.words);

  Column.variable = take<Indices>(4 * columns);
  Column.value = take<Reals>(8 * columns);
  Column.move = take<Reals>(8 * columns);
  Column.range = take<Reals>(8 * columns);
  Column.price = take<Reals>(8 * columns);
  Column.shifted = take<Reals>(8 * columns);
  Column.weight = take<Reals>(8 * columns);
  Column.counted = take<Reals>(8 * columns);
  Column.bits = take<Bits>(8 * columns * Column.words);

  Work.rowIndex = take<Indices>(4 * columns);
  Work.rowValue = take<Reals>(8 * columns);
  Work.columnIndex = take<Indices>(4 * rows);
  Work.columnValue = take<Reals>(8 * rows);
  Work.candidate = take<Indices>(4 * variables);
  Work.ratio = take<Reals>(8 * variables);
  Work.size = take<Reals>(8 * variables);

  State.tableau = take<usize>(8 * rows * columns);
  if (rows * columns <= MOST_COPIED) State.matrix = take<usize>(8 * rows * (columns + 8));
  return memory.grow(<i32>(used >> 16) + 1 - memory.size()) >= 0;
}

/** The address of each array of `Io`, in their order there. */
export function addressOf(array: i32): usize {
  if (array === 0) return changetype<usize>(Io.start);
  if (array === 1) return changetype<usize>(Io.index);
  if (array === 2) return changetype<usize>(Io.value);
  if (array === 3) return changetype<usize>(Io.cost);
  if (array === 4) return changetype<usize>(Io.lower);
  if (array === 5) return changetype<usize>(Io.upper);
  if (array === 6) return changetype<usize>(Io.unit);
  if (array === 7) return changetype<usize>(Io.result);
  return changetype<usize>(Io.basis);
}
