import type { SparseMatrix } from "@lpfold/linalg";
import type { LpData } from "./lp.js";
import type { Target } from "./target.js";

/**
 * Where each part starts when all numbers of an LP lie in one array, whose positions are called
 * slots. Costs start at 0. `lower` and `upper` each hold the columns' limits, then the rows'.
 */
export interface Slots {
  readonly columns: number;
  readonly lower: number;
  readonly upper: number;
  readonly constant: number;
  readonly entries: number;
  readonly length: number;
}

export function slotsOf({ matrix }: LpData): Slots {
  return slotsFor(matrix.rows, matrix.columns, matrix.value.length);
}

/** The slots of an LP whose matrix stores `stored` entries. */
export function slotsFor(rows: number, columns: number, stored: number): Slots {
  const upper = 2 * columns + rows;
  const constant = upper + columns + rows;
  const entries = constant + 1;
  return { columns, lower: columns, upper, constant, entries, length: entries + stored };
}

/** Copies the numbers of an LP into slots, with `entries` in place of its matrix values. */
export function packNumbers(
  lp: LpData,
  slots: Slots,
  out: Float64Array = new Float64Array(slots.length),
  entries: Float64Array = lp.matrix.value,
): Float64Array {
  out.set(lp.cost);
  out.set(lp.columnLower, slots.lower);
  out.set(lp.rowLower, slots.lower + slots.columns);
  out.set(lp.columnUpper, slots.upper);
  out.set(lp.rowUpper, slots.upper + slots.columns);
  out[slots.constant] = lp.constant;
  out.set(entries, slots.entries);
  return out;
}

/** An LP with the names of `base` and a pattern, by default its own, whose arrays are views of `numbers`. */
export function viewNumbers<T extends LpData>(
  base: T,
  numbers: Float64Array,
  { rows, columns, start, index }: SparseMatrix = base.matrix,
): T {
  const { lower, upper, constant, entries, length } = slotsFor(rows, columns, index.length);
  const lp: { -readonly [Field in keyof LpData]: LpData[Field] } = Object.assign({}, base);
  lp.constant = numbers[constant];
  lp.cost = numbers.subarray(0, columns);
  lp.columnLower = numbers.subarray(lower, lower + columns);
  lp.rowLower = numbers.subarray(lower + columns, upper);
  lp.columnUpper = numbers.subarray(upper, upper + columns);
  lp.rowUpper = numbers.subarray(upper + columns, constant);
  lp.matrix = { rows, columns, start, index, value: numbers.subarray(entries, length) };
  return lp as T;
}

/** The target that sets one slot and no other. */
export function targetOfSlot(lp: LpData, slot: number): Target {
  const { columns, lower, upper, constant, entries } = slotsOf(lp);
  if (slot < lower) return { kind: "cost", column: slot };
  if (slot < lower + columns) return { kind: "lb", column: slot - lower };
  if (slot < upper) return { kind: "rowlb", row: slot - lower - columns };
  if (slot < upper + columns) return { kind: "ub", column: slot - upper };
  if (slot < constant) return { kind: "rowub", row: slot - upper - columns };
  if (slot === constant) return { kind: "constant" };
  const entry = slot - entries;
  let column = 0;
  for (let high = columns; high - column > 1; ) {
    const middle = (column + high) >>> 1;
    if (lp.matrix.start[middle] <= entry) column = middle;
    else high = middle;
  }
  return { kind: "coef", row: lp.matrix.index[entry], column };
}
