// Rows and columns that change no answer, but make an LP one that the check treats as large.
import { seededRandom } from "@lpfold/core/internal";
import { fromTriplets } from "@lpfold/linalg";

const SPARE_ROWS = 300;
const NODES = 100;

/** Appends rows and columns as [lower, upper, cost], and entries as [row, column, value] in the numbering of the result. */
function extended(lp, rows, columns, entries) {
  const { start, index, value } = lp.matrix;
  const own = Array.from(lp.cost).flatMap((_, j) =>
    Array.from(index.subarray(start[j], start[j + 1]), (i, t) => [i, j, value[start[j] + t]]),
  );
  const part = (k) => [...own, ...entries].map((entry) => entry[k]);
  const more = (array, added, item) => array.constructor.from([...array, ...added.map(item)]);
  return {
    ...lp,
    columnNames: more(lp.columnNames, columns, (_, t) => `spare${lp.matrix.columns + t}`),
    rowNames: more(lp.rowNames, rows, (_, t) => `spare${lp.matrix.rows + t}`),
    cost: more(lp.cost, columns, ([, , cost = 0]) => cost),
    columnLower: more(lp.columnLower, columns, ([lower]) => lower),
    columnUpper: more(lp.columnUpper, columns, ([, upper]) => upper),
    rowLower: more(lp.rowLower, rows, ([lower]) => lower),
    rowUpper: more(lp.rowUpper, rows, ([, upper]) => upper),
    matrix: fromTriplets(lp.matrix.rows + rows.length, lp.matrix.columns + columns.length, {
      row: part(0),
      column: part(1),
      value: part(2),
    }),
  };
}

/** Spare rows, each with a column of its own. */
export function amongSpareRows(lp, count = SPARE_ROWS) {
  const { rows, columns } = lp.matrix;
  const limits = Array.from({ length: count }, () => [0, 1]);
  const entries = limits.map((_, t) => [rows + t, columns + t, 1]);
  return extended(lp, limits, limits, entries);
}

/** A column that makes up for any shortage in a row, at this cost. */
export function withPenalties(lp, penalty) {
  const { rows, columns } = lp.matrix;
  const entries = Array.from({ length: rows }, (_, i) => [i, columns + i, 1]);
  return extended(
    lp,
    [],
    entries.map(() => [0, Infinity, penalty]),
    entries,
  );
}

/**
 * A meshed network with free potentials and balanced loads, as in a power grid. The LP's first two
 * columns are carried across it. What is left over, which is exactly zero, goes into its first row.
 */
export function tiedToNetwork(lp, units, seed) {
  const { rows, columns } = lp.matrix;
  const random = seededRandom(seed);
  const loads = Array.from({ length: NODES }, () => random.below(19) - 9);
  loads[0] -= loads.reduce((sum, load) => sum + load);
  const entries = [];
  const degree = loads.map(() => 0);
  for (let a = 0; a < NODES; a++) {
    for (const b of [(a + 1) % NODES, (a + 3) % NODES]) {
      const strength = 1 + random.below(30);
      entries.push([rows + a, columns + b, -strength], [rows + b, columns + a, -strength]);
      for (const node of [a, b]) degree[node] += strength;
    }
  }
  degree.forEach((sum, a) => entries.push([rows + a, columns + a, sum]));
  for (const j of [0, 1]) {
    const [from, to] = [0, NODES / 2].map((first) => rows + first + random.below(NODES / 2));
    entries.push([from, j, units.column[j]], [to, j, -units.column[j]]);
  }
  entries.push([rows + 1, columns + NODES, 1], [0, columns + NODES, units.row[0]]);
  const potentials = loads.map((_, a) => (a === 0 ? [0, 0] : [-Infinity, Infinity]));
  const balances = loads.map((load) => [load, load]);
  const tied = extended(lp, balances, [...potentials, [-Infinity, Infinity]], entries);
  return amongSpareRows(tied, SPARE_ROWS - NODES);
}
