// The LP that the check's kernels work on: A·x − s = 0, with limits on z = (x, s).
// docs/proofs.md derives what they measure, and core's tolerances.ts explains each tolerance.
import { after, from, Indices, Reals } from "../arrays";

/** One operation's rounding error is at most this share of its result, with a little to spare. */
export const ROUNDOFF: f64 = 1.12e-16;

// Places in `Lp.report`, as in `REPORT` of src/kernels.ts.
export const OBJECTIVE = 0;
export const OBJECTIVE_ERROR = 1;
export const VIOLATION = 2;
export const POINT_SIZE = 3;
export const DOUBT = 4;
export const FAULTS = 5;
export const SLACK = 6;
export const NOISE = 7;
export const ROUNDING = 8;
export const EXCESS = 9;
export const MOVE = 10;

// Flags of `FAULTS`, as in `FAULT` of src/kernels.ts.
export const BREACHED = 1;
export const DROWNED = 2;

export class Lp {
  static columns: i32 = 0;
  static rows: i32 = 0;
  static start: Indices = changetype<Indices>(0);
  static index: Indices = changetype<Indices>(0);
  static value: Reals = changetype<Reals>(0);
  /** By entry. */
  static columnOf: Indices = changetype<Indices>(0);
  /** By variable, as is the next. */
  static unit: Reals = changetype<Reals>(0);
  static inverseUnit: Reals = changetype<Reals>(0);
  /** By row: the most error of its sum, as a share of the sizes of its terms. */
  static rowRoundoff: Reals = changetype<Reals>(0);
  /** By row: the most error of its sum at the last point. */
  static rowError: Reals = changetype<Reals>(0);
  /** What the gap counts: `rowError`, or the errors that `measureErrors` has left in `sums`. */
  static countedError: Reals = changetype<Reals>(0);
  /** For each row, its sum and then the sum of its terms' sizes. */
  static sums: Reals = changetype<Reals>(0);
  static list: Indices = changetype<Indices>(0);
  static report: Reals = changetype<Reals>(0);
}

/** What the last point leaves open. */
export class Doubtful {
  /** The rows whose breach is more than a residual, or whose doubt is not negligible. */
  static rows: Indices = changetype<Indices>(0);
  static count: i32 = 0;
  /** The column that `MOVE` is of. */
  static movedColumn: i32 = 0;
}

/** The matrix by rows, which only a doubtful row needs. `entry` points into its values. */
export class ByRow {
  static isBuilt: bool = false;
  static start: Indices = changetype<Indices>(0);
  static column: Indices = changetype<Indices>(0);
  static entry: Indices = changetype<Indices>(0);
}

export class Tolerance {
  static residual: f64 = 0;
  static drift: f64 = 0;
  static tie: f64 = 0;
  static audible: f64 = 0;
  static loudest: f64 = 0;
  static crossing: f64 = 0;
}

/** The sum of the sizes of a row's terms at the last point. */
export function sizeOfRow(i: i32): f64 {
  return Lp.rowError[i] > 0 ? Lp.rowError[i] / Lp.rowRoundoff[i] : 0;
}

export function buildRows(): void {
  const start = ByRow.start;
  const index = Lp.index;
  for (let p = 0, end = Lp.start[Lp.columns]; p < end; p++) start[index[p] + 2]++;
  for (let i = 2; i < Lp.rows + 2; i++) start[i] += start[i - 1];
  for (let j = 0; j < Lp.columns; j++) {
    for (let p = Lp.start[j], end = Lp.start[j + 1]; p < end; p++) {
      const at = start[index[p] + 1]++;
      ByRow.column[at] = j;
      ByRow.entry[at] = p;
    }
  }
  ByRow.isBuilt = true;
}

/** Fills in `inverseUnit`. `room` holds five zeros for each row, two for each entry, and two more. */
export function bindLp(
  columns: i32,
  rows: i32,
  start: Indices,
  index: Indices,
  value: Reals,
  unit: Reals,
  inverseUnit: Reals,
  room: Reals,
  list: Indices,
  report: Reals,
): void {
  Lp.columns = columns;
  Lp.rows = rows;
  Lp.start = start;
  Lp.index = index;
  Lp.value = value;
  Lp.unit = unit;
  Lp.sums = room;
  Lp.rowRoundoff = from(room, 2 * rows);
  Lp.rowError = from(room, 3 * rows);
  Lp.countedError = Lp.rowError;
  Lp.inverseUnit = inverseUnit;
  ByRow.start = changetype<Indices>(from(room, 4 * rows));
  ByRow.column = after(ByRow.start, rows + 2);
  ByRow.entry = after(ByRow.column, start[columns]);
  ByRow.isBuilt = false;
  Lp.columnOf = after(ByRow.entry, start[columns]);
  Doubtful.rows = after(Lp.columnOf, start[columns]);
  for (let j = 0, p = 0; j < columns; j++) for (; p < start[j + 1]; p++) Lp.columnOf[p] = j;
  Lp.list = list;
  Lp.report = report;
  for (let v = 0; v < columns + rows; v++) Lp.inverseUnit[v] = 1 / unit[v];
  for (let p = 0, end = start[columns]; p < end; p++) Lp.rowRoundoff[index[p]] += ROUNDOFF;
}

export function bindTolerances(
  residual: f64,
  drift: f64,
  tie: f64,
  audible: f64,
  loudest: f64,
  crossing: f64,
): void {
  Tolerance.residual = residual;
  Tolerance.drift = drift;
  Tolerance.tie = tie;
  Tolerance.audible = audible;
  Tolerance.loudest = loudest;
  Tolerance.crossing = crossing;
}
