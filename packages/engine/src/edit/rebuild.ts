import type { Lp, RowSide, SparseMatrix } from "@lpfold/core";
import { slotsOf, viewNumbers } from "@lpfold/core/internal";
import type { Addition } from "./additions.js";

/** The rows, or the columns, after an edit. The old ones come first, then the added ones. */
export interface AxisEdit {
  readonly added: readonly Addition[];
  /** The new position of each, or -1 if it is removed. */
  readonly to: Int32Array;
  readonly names: readonly string[];
}

/** Writes the entries of both matrices that stay, column by column. They share no place. NaN goes. */
function mergeEntries(
  old: SparseMatrix,
  extra: SparseMatrix,
  rows: Int32Array,
  columns: Int32Array,
  { start, index, value }: SparseMatrix,
): number {
  let count = 0;
  for (let j = 0; j < columns.length; j++) {
    if (columns[j] < 0) continue;
    const oldEnd = j < old.columns ? old.start[j + 1] : 0;
    const extraEnd = extra.start[j + 1];
    let p = j < old.columns ? old.start[j] : 0;
    for (let q = extra.start[j]; q <= extraEnd; q++) {
      const next = q < extraEnd ? extra.index[q] : rows.length;
      for (; p < oldEnd && old.index[p] < next; p++) {
        const row = rows[old.index[p]];
        if (row < 0 || Number.isNaN(old.value[p])) continue;
        index[count] = row;
        value[count++] = old.value[p];
      }
      if (q === extraEnd || rows[next] < 0) continue;
      index[count] = rows[next];
      value[count++] = extra.value[q];
    }
    start[columns[j] + 1] = count;
  }
  return count;
}

function carry(
  old: Float64Array,
  { added, to }: AxisEdit,
  field: "cost" | "lower" | "upper",
  out: Float64Array,
): void {
  for (let k = 0; k < to.length; k++) {
    if (to[k] >= 0) out[to[k]] = k < old.length ? old[k] : added[k - old.length][field];
  }
}

/**
 * The LP after an edit, in one pass, as views of its slots `numbers`. `extra` has the new entries,
 * in the positions that held before anything was removed. An old entry that is NaN is dropped.
 */
export function rebuild(
  old: Lp,
  rows: AxisEdit,
  columns: AxisEdit,
  extra: SparseMatrix,
): { lp: Lp; numbers: Float64Array } {
  const most = old.matrix.value.length + extra.value.length;
  const size = { rows: rows.names.length, columns: columns.names.length };
  const { constant, entries } = slotsOf({ ...old, matrix: { ...old.matrix, ...size } });
  const room = new Float64Array(entries + most);
  const start = new Int32Array(size.columns + 1);
  const merged = { ...size, start, index: new Int32Array(most), value: room.subarray(entries) };
  const count = mergeEntries(old.matrix, extra, rows.to, columns.to, merged);
  const index = merged.index.subarray(0, count);
  const matrix = { ...merged, index, value: merged.value.subarray(0, count) };

  const sides = rows.added.map(
    ({ lower, upper }): RowSide => (lower > -Infinity && upper === Infinity ? "lower" : "upper"),
  );
  let rhsSide = old.rhsSide?.concat(sides);
  if (size.rows < rows.to.length) rhsSide = rhsSide?.filter((_, i) => rows.to[i] >= 0);
  const numbers = room.subarray(0, entries + count);
  numbers[constant] = old.constant;
  const names = { rowNames: rows.names, columnNames: columns.names };
  const lp = viewNumbers({ ...old, ...names, rhsSide, matrix }, numbers);
  carry(old.cost, columns, "cost", lp.cost);
  carry(old.columnLower, columns, "lower", lp.columnLower);
  carry(old.columnUpper, columns, "upper", lp.columnUpper);
  carry(old.rowLower, rows, "lower", lp.rowLower);
  carry(old.rowUpper, rows, "upper", lp.rowUpper);
  return { lp, numbers };
}
