import { Arena } from "./arena.js";
import type { SparseMatrix } from "./sparse.js";

/**
 * Ruiz scaling. Finds a unit, a power of two, for each column and then each row of `s = A·x`, such
 * that the largest entry of every row and column is near 1 when x and s are measured in them.
 */
export function equilibrate(
  { rows, columns, start, index, value }: SparseMatrix,
  unit: Float64Array = new Float64Array(columns + rows),
): Float64Array {
  const [count, entries] = [columns + rows, start[columns]];
  const arena = new Arena(20 * count + 12 * entries);
  const found = arena.reals(count);
  arena.kernels.equilibrate(
    columns,
    rows,
    arena.indices(start.subarray(0, columns + 1)).byteOffset,
    arena.indices(index.subarray(0, entries)).byteOffset,
    arena.reals(value.subarray(0, entries)).byteOffset,
    found.byteOffset,
    arena.reals(count).byteOffset,
  );
  unit.set(found);
  arena.release();
  return unit;
}
