// The same LP in other units.

/** As a program would compute it: each number is rounded anew. */
export function rescaled(lp, { cost, column, row }) {
  const { start, index, value } = lp.matrix;
  const entries = value.slice();
  column.forEach((unit, j) => {
    for (let p = start[j]; p < start[j + 1]; p++) entries[p] *= unit * row[index[p]];
  });
  return {
    ...lp,
    cost: lp.cost.map((c, j) => c * cost * column[j]),
    columnLower: lp.columnLower.map((x, j) => x / column[j]),
    columnUpper: lp.columnUpper.map((x, j) => x / column[j]),
    rowLower: lp.rowLower.map((x, i) => x * row[i]),
    rowUpper: lp.rowUpper.map((x, i) => x * row[i]),
    matrix: { ...lp.matrix, value: entries },
  };
}
