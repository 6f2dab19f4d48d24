import { type SparseMatrix, transpose } from "@lpfold/linalg";

/** The variables that a line of the matrix reaches and that are still free, by their coefficient. */
function neighbours(
  { start, index, value }: SparseMatrix,
  line: number,
  offset: number,
  partner: Int32Array,
): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let p = start[line]; p < start[line + 1]; p++) {
    const v = offset + index[p];
    if (partner[v] >= 0) continue;
    const group = groups.get(value[p]);
    if (group) group.push(v);
    else groups.set(value[p], [v]);
  }
  return groups;
}

/**
 * Extends some pairs of variables to all that it can: where two rows are a pair, so are their
 * columns with equal coefficients, in order, and likewise for columns. The rest keep their place.
 */
export function spreadShift(
  seeds: readonly (readonly [now: number, before: number])[],
  matrix: SparseMatrix,
): Int32Array {
  const { rows, columns } = matrix;
  const byRow = transpose(matrix);
  const source = new Int32Array(columns + rows).fill(-1);
  const heir = new Int32Array(columns + rows).fill(-1);
  const queue: number[] = [];
  const join = (now: number, before: number): void => {
    if (source[now] >= 0 || heir[before] >= 0 || now < columns !== before < columns) return;
    source[now] = before;
    heir[before] = now;
    if (now !== before) queue.push(now);
  };
  for (const [now, before] of seeds) join(now, before);
  for (const v of queue) {
    const [lines, first, offset] = v < columns ? [matrix, 0, columns] : [byRow, columns, 0];
    const earlier = neighbours(lines, source[v] - first, offset, heir);
    for (const [coefficient, group] of neighbours(lines, v - first, offset, source)) {
      const others = earlier.get(coefficient);
      if (others?.length === group.length) group.forEach((each, k) => join(each, others[k]));
    }
  }
  return source.map((before, v) => (before < 0 ? v : before));
}
