import type { LpData } from "@lpfold/core";

/**
 * The LP that minimises the total breach of the rows, each in its `rowUnit`. It always has an
 * optimum, whose duals are a ray if the given LP is infeasible. Its first columns are the LP's own.
 */
export function elasticLp(lp: LpData, rowUnit: Float64Array): LpData {
  const { rows, columns, start, index, value } = lp.matrix;
  const relief: { row: number; entry: number }[] = [];
  for (let row = 0; row < rows; row++) {
    if (lp.rowLower[row] > -Infinity) relief.push({ row, entry: rowUnit[row] });
    if (lp.rowUpper[row] < Infinity) relief.push({ row, entry: -rowUnit[row] });
  }
  const extend = (own: Float64Array, added: number): Float64Array => {
    const all = new Float64Array(columns + relief.length).fill(added);
    all.set(own);
    return all;
  };
  return {
    ...lp,
    sense: "min",
    constant: 0,
    cost: extend(new Float64Array(columns), 1),
    columnLower: extend(lp.columnLower, 0),
    columnUpper: extend(lp.columnUpper, Infinity),
    matrix: {
      rows,
      columns: columns + relief.length,
      start: Int32Array.from([...start, ...relief.map((_, t) => index.length + t + 1)]),
      index: Int32Array.from([...index, ...relief.map(({ row }) => row)]),
      value: Float64Array.from([...value, ...relief.map(({ entry }) => entry)]),
    },
  };
}

/**
 * The LP of the directions in which no limit is ever met, each column within its `unit`. It always
 * has an optimum, which is a ray if the given LP is unbounded.
 */
export function recessionLp(lp: LpData, unit: Float64Array): LpData {
  const closed = (limit: number): number => (Number.isFinite(limit) ? 0 : limit);
  const boxed = (limit: number, j: number): number => Math.sign(closed(limit)) * unit[j];
  return {
    ...lp,
    constant: 0,
    columnLower: lp.columnLower.map(boxed),
    columnUpper: lp.columnUpper.map(boxed),
    rowLower: lp.rowLower.map(closed),
    rowUpper: lp.rowUpper.map(closed),
  };
}
