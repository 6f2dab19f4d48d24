import type { Lp, RowSide, SparseMatrix } from "@lpfold/core";
import { slotsFor, viewNumbers } from "@lpfold/core/internal";
import type { Addition } from "./additions.js";

export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

/** The rows, or the columns, after an edit. The old ones come first, then the added ones. */
export interface AxisEdit {
  readonly added: readonly Addition[];
  /** The new position of each, or -1 if it is removed. Undefined if none is. */
  readonly to: Int32Array | undefined;
  readonly names: readonly string[];
}

/** Where a row or column is after an edit, or -1. */
export const positionAfter = ({ to }: AxisEdit, old: number): number => (to ? to[old] : old);

/** Writes the entries that stay, and counts them. `extra` is sorted, and its repeats add up. */
function mergeEntries(
  old: SparseMatrix,
  extra: readonly Entry[],
  rows: Int32Array | undefined,
  columns: AxisEdit,
  { start, index, value }: Pick<SparseMatrix, "start" | "index" | "value">,
): number {
  const { columns: oldColumns, start: oldStart, index: oldIndex, value: oldValue } = old;
  const { to, added } = columns;
  let [count, q, j] = [0, 0, 0];
  // New columns alone leave the old ones as they are.
  if (!rows && !to && extra[0]?.column >= oldColumns && !oldValue.includes(NaN)) {
    start.set(oldStart);
    index.set(oldIndex);
    value.set(oldValue);
    [count, j] = [oldValue.length, oldColumns];
  }
  for (; j < oldColumns + added.length; j++) {
    const first = count;
    const end = j < oldColumns ? oldStart[j + 1] : 0;
    let p = j < oldColumns ? oldStart[j] : 0;
    for (; ; q++) {
      const next = q < extra.length && extra[q].column === j ? extra[q] : undefined;
      for (; p < end && (next === undefined || oldIndex[p] < next.row); p++) {
        const row = rows ? rows[oldIndex[p]] : oldIndex[p];
        if (row < 0 || Number.isNaN(oldValue[p])) continue;
        index[count] = row;
        value[count++] = oldValue[p];
      }
      if (next === undefined) break;
      const row = rows ? rows[next.row] : next.row;
      if (row < 0) continue;
      if (count > first && index[count - 1] === row) value[count - 1] += next.value;
      else {
        index[count] = row;
        value[count++] = next.value;
      }
    }
    if (to && to[j] < 0) count = first;
    else start[(to ? to[j] : j) + 1] = count;
  }
  return count;
}

function carry(
  old: Float64Array,
  { added, to }: AxisEdit,
  field: "cost" | "lower" | "upper",
  out: Float64Array,
): void {
  if (!to) out.set(old);
  for (let k = to ? 0 : old.length; k < old.length + added.length; k++) {
    const position = to ? to[k] : k;
    if (position >= 0) out[position] = k < old.length ? old[k] : added[k - old.length][field];
  }
}

function sidesAfter(old: readonly RowSide[], { added, to }: AxisEdit): readonly RowSide[] {
  if (added.length === 0 && !to) return old;
  const sides = added.map(
    ({ lower, upper }): RowSide => (lower > -Infinity && upper === Infinity ? "lower" : "upper"),
  );
  return to ? old.concat(sides).filter((_, i) => to[i] >= 0) : old.concat(sides);
}

/**
 * The LP after an edit, in one pass, as views of its slots `numbers`. `extra` has the new entries,
 * in the positions that held before anything was removed. An old entry that is NaN is dropped.
 */
export function rebuild(
  old: Lp,
  constant: number,
  rows: AxisEdit,
  columns: AxisEdit,
  extra: Entry[],
): { lp: Lp; numbers: Float64Array } {
  const [m, n] = [rows.names.length, columns.names.length];
  const most = old.matrix.value.length + extra.length;
  const { constant: constantSlot, entries, length } = slotsFor(m, n, most);
  // Allocating an array takes as long as filling it, so all of them share one buffer.
  const buffer = new ArrayBuffer(8 * length + 4 * (n + 1 + most));
  const start = new Int32Array(buffer, 8 * length, n + 1);
  const index = new Int32Array(buffer, 8 * length + 4 * (n + 1));
  const value = new Float64Array(buffer, 8 * entries, most);
  extra.sort((a, b) => a.column - b.column || a.row - b.row);
  const count = mergeEntries(old.matrix, extra, rows.to, columns, { start, index, value });

  const numbers = new Float64Array(buffer, 0, entries + count);
  numbers[constantSlot] = constant;
  const matrix = {
    rows: m,
    columns: n,
    start,
    index: index.subarray(0, count),
    value: value.subarray(0, count),
  };
  const lp = viewNumbers(old, numbers, matrix);
  const named = lp as { -readonly [Field in keyof Lp]: Lp[Field] };
  named.rowNames = rows.names;
  named.columnNames = columns.names;
  named.rhsSide = old.rhsSide && sidesAfter(old.rhsSide, rows);
  carry(old.cost, columns, "cost", lp.cost);
  carry(old.columnLower, columns, "lower", lp.columnLower);
  carry(old.columnUpper, columns, "upper", lp.columnUpper);
  carry(old.rowLower, rows, "lower", lp.rowLower);
  carry(old.rowUpper, rows, "upper", lp.rowUpper);
  return { lp, numbers };
}
