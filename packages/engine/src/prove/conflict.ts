import type { LpData, SolverResult } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import { fromTriplets } from "@lpfold/linalg";

/** The lower or the upper limit of a variable of z = (x, s). */
export interface Limit {
  readonly variable: number;
  readonly isLower: boolean;
}

/** Limits that cannot all hold, the weightiest first, and the ray that proves it. */
export interface Conflict {
  readonly ray: Float64Array;
  readonly limits: readonly Limit[];
}

/** A conflict of this many limits is short enough. */
const FEW = 3;
/** A search by an LP is quick among this many limits. */
const MOST_SEARCHED = 2000;

/** A limit weighs what it adds to the ray's sum. Limits of zero come last, by their rates. */
function conflictOf(checker: Checker, ray: Float64Array): Conflict {
  const { rays, lower, upper, unit } = checker;
  rays.weigh(ray);
  const weighed: (Limit & { weight: number; rate: number })[] = [];
  rays.rates.all.forEach((rate, variable) => {
    const isLower = rate > 0;
    const weight = Math.abs(rate * (isLower ? lower : upper)[variable]);
    if (rate === 0 || !Number.isFinite(weight)) return;
    weighed.push({ variable, isLower, weight, rate: Math.abs(rate) * unit[variable] });
  });
  return { ray, limits: weighed.toSorted((a, b) => b.weight - a.weight || b.rate - a.rate) };
}

/** The ray of the shortest row that the bounds of its own columns cannot meet. */
function singleRowRay({ lp }: Checker): Float64Array | undefined {
  const { rows, columns, start, index, value } = lp.matrix;
  const [least, most, length] = [0, 0, 0].map(() => new Float64Array(rows));
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (value[p] === 0) continue;
      least[index[p]] += value[p] * (value[p] > 0 ? lp.columnLower : lp.columnUpper)[j];
      most[index[p]] += value[p] * (value[p] > 0 ? lp.columnUpper : lp.columnLower)[j];
      length[index[p]]++;
    }
  }
  const [row] = [...length.keys()]
    .filter((i) => most[i] < lp.rowLower[i] || least[i] > lp.rowUpper[i])
    .toSorted((a, b) => length[a] - length[b]);
  if (row === undefined) return undefined;
  const ray = new Float64Array(rows);
  ray[row] = most[row] < lp.rowLower[row] ? 1 : -1;
  return ray;
}

/**
 * Minimises the largest breach of these limits, each in its unit, with all others left out. The
 * duals of a vertex are an extreme ray, so none of the limits that they weigh can be spared.
 */
function deepestRay(
  { lp, lower, upper, unit, columns }: Checker,
  limits: readonly Limit[],
  solve: (lp: LpData) => SolverResult,
): Float64Array | undefined {
  const { rows, start, index, value } = lp.matrix;
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const add = (row: number, column: number, entry: number): void => {
    entries.row.push(row);
    entries.column.push(column);
    entries.value.push(entry);
  };
  const placesOf = Array.from(unit, (): number[] => []);
  const scale = limits.map(({ variable, isLower }) => (isLower ? 1 : -1) / unit[variable]);
  limits.forEach(({ variable }, t) => {
    placesOf[variable].push(t);
    add(t, columns, 1);
  });
  for (let j = 0; j < columns; j++) {
    for (const t of placesOf[j]) add(t, j, scale[t] * unit[j]);
    for (let p = start[j]; p < start[j + 1]; p++) {
      for (const t of placesOf[columns + index[p]]) add(t, j, scale[t] * value[p] * unit[j]);
    }
  }
  const filled = (length: number, number: number): Float64Array =>
    new Float64Array(length).fill(number);
  const { status, duals } = solve({
    sense: "min",
    constant: 0,
    cost: filled(columns + 1, 0).fill(1, columns),
    columnLower: filled(columns + 1, -Infinity).fill(0, columns),
    columnUpper: filled(columns + 1, Infinity),
    rowLower: Float64Array.from(
      limits,
      ({ variable, isLower }, t) => scale[t] * (isLower ? lower : upper)[variable],
    ),
    rowUpper: filled(limits.length, Infinity),
    matrix: fromTriplets(limits.length, columns + 1, entries),
  });
  if (status !== "optimal") return undefined;
  const ray = new Float64Array(rows);
  limits.forEach(({ variable }, t) => {
    if (variable >= columns) ray[variable - columns] += scale[t] * duals[t];
  });
  return ray;
}

function allLimits({ lower, upper }: Checker): Limit[] {
  return [...lower.keys()]
    .flatMap((variable) => [true, false].map((isLower) => ({ variable, isLower })))
    .filter(({ variable, isLower }) => Number.isFinite((isLower ? lower : upper)[variable]));
}

/** The shortest conflict that a quick search finds, given one `ray` that proves infeasibility. */
export function findConflict(
  checker: Checker,
  ray: Float64Array,
  solve: (lp: LpData) => SolverResult,
): Conflict {
  const variable = checker.rays.findCrossing();
  if (variable >= 0) {
    const limits = [true, false].map((isLower) => ({ variable, isLower }));
    const { lower, upper } = checker;
    const isAlone = lower[variable] === Infinity || upper[variable] === -Infinity;
    const wanted = limits.filter(
      ({ isLower }) => !isAlone || isLower === (lower[variable] === Infinity),
    );
    return { ray: ray.map(() => 0), limits: wanted };
  }

  let best = conflictOf(checker, ray);
  const consider = (other: Float64Array | undefined): void => {
    const proof = other && checker.rays.provesInfeasible(other);
    const conflict = proof && conflictOf(checker, proof);
    if (conflict && conflict.limits.length < best.limits.length) best = conflict;
  };
  const search = (limits: readonly Limit[]): void => {
    if (best.limits.length <= FEW || limits.length > MOST_SEARCHED) return;
    consider(deepestRay(checker, limits, solve));
  };
  consider(singleRowRay(checker));
  search(best.limits);
  if (checker.variables <= MOST_SEARCHED) search(allLimits(checker));
  return best;
}
