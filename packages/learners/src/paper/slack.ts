import {
  type LpData,
  LpfoldError,
  type SessionOptions,
  type Solver,
  type SolverResult,
} from "@lpfold/core";
import { solveRescaled } from "@lpfold/engine/internal";
import { fromTriplets, transpose } from "@lpfold/linalg";
import type { Polyhedron } from "@lpfold/linalg/dense";
import { entryColumns, equilibrate } from "@lpfold/linalg/internal";
import { join, limitsOf, variablesAt } from "./limits.js";
import { PAPER } from "./tolerances.js";

/** The search for slack asks for this many times `least`: so little that most sides get it at once. */
const PROBE = 1000;

/** One finite limit of a variable, whose slack is `sign`·(variable − limit). */
export interface Side {
  readonly variable: number;
  readonly sign: 1 | -1;
  readonly limit: number;
  /** The variable's natural size, from the matrix. */
  readonly unit: number;
  /** The least slack that counts. */
  readonly least: number;
  /** As much slack as is worth having. */
  readonly ample: number;
}

/** The median size of the limits that are neither zero nor infinite, in the variables' units. */
function typicalLimit(set: Polyhedron, units: Float64Array): number {
  const { lower, upper } = limitsOf(set);
  const sizes = [lower, upper]
    .flatMap((limits) => Array.from(limits, (limit, v) => Math.abs(limit) / units[v]))
    .filter((size) => size > 0 && size < Infinity)
    .sort((a, b) => a - b);
  return sizes[sizes.length >> 1] ?? 1;
}

/** Whether a solver's absolute tolerances suit numbers of this size. */
function isOrdinary(size: number): boolean {
  return size > 1e-3 && size < 1e7;
}

/** The finite limits of the variables that are not equalities. */
export function sidesOf(set: Polyhedron): Side[] {
  const { lower, upper } = limitsOf(set);
  const units = equilibrate(set.matrix);
  const typical = typicalLimit(set, units);
  const scale = isOrdinary(typical) ? 1 : typical;
  return Array.from(units).flatMap((unit, variable) => {
    const range = upper[variable] - lower[variable];
    const side = (sign: 1 | -1, limit: number): Side => {
      const least = PAPER.tight * Math.max(scale * Math.min(1, unit), Math.abs(limit));
      return { variable, sign, limit, unit, least, ample: Math.min(range / 2, typical * unit) };
    };
    const both = [side(1, lower[variable]), side(-1, upper[variable])];
    return both.filter(({ limit }) => range > 0 && Number.isFinite(limit));
  });
}

/** Those of the sides on which x lies. */
export function tightAt(set: Polyhedron, sides: readonly Side[], x: Float64Array): Side[] {
  const z = variablesAt(set, x);
  return sides.filter(({ variable, sign, limit, least }) => sign * (z[variable] - limit) <= least);
}

export function solveOnce(solver: Solver, lp: LpData, options: SessionOptions): SolverResult {
  const session = solver.open(options);
  try {
    const units = equilibrate(lp.matrix);
    const result =
      isOrdinary(typicalLimit(lp, units)) && units.every(isOrdinary)
        ? session.solve(lp)
        : solveRescaled(lp, units, (scaled) => session.solve(scaled));
    return { ...result, values: result.values.slice() };
  } finally {
    session.dispose();
  }
}

/** A new variable in [0, most] that earns `gain` a unit. Each side needs `weight` times it as slack. */
interface Demand {
  readonly most: number;
  readonly gain: number;
  readonly sides: readonly { side: Side; weight: number }[];
}

/** The x of the set at which the demands earn most. */
function meet(set: Polyhedron, demands: readonly Demand[], solver: Solver): Float64Array {
  const { matrix } = set;
  const n = matrix.columns;
  const byRow = transpose(matrix);
  const row = [...matrix.index];
  const column = [...entryColumns(matrix)];
  const value = [...matrix.value];
  const rowLower = [...set.rowLower];
  const add = (j: number, entry: number): void => {
    row.push(rowLower.length);
    column.push(j);
    value.push(entry);
  };
  demands.forEach((demand, t) => {
    for (const { side, weight } of demand.sides) {
      const i = side.variable - n;
      if (i < 0) add(side.variable, side.sign);
      else {
        for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) {
          add(byRow.index[p], side.sign * byRow.value[p]);
        }
      }
      add(n + t, -weight);
      rowLower.push(side.sign * side.limit);
    }
  });
  const ofDemands = (key: "most" | "gain"): Float64Array =>
    Float64Array.from(demands, (demand) => demand[key]);
  const lp: LpData = {
    sense: "max",
    constant: 0,
    cost: join(new Float64Array(n), ofDemands("gain")),
    columnLower: join(set.columnLower, new Float64Array(demands.length)),
    columnUpper: join(set.columnUpper, ofDemands("most")),
    rowLower: Float64Array.from(rowLower),
    rowUpper: Float64Array.from(rowLower, (_, i) => set.rowUpper[i] ?? Infinity),
    matrix: fromTriplets(rowLower.length, n + demands.length, { row, column, value }),
  };
  let result = solveOnce(solver, lp, { careful: true });
  if (result.status !== "optimal") result = solveOnce(solver, lp, {});
  if (result.status === "optimal") return result.values.slice(0, n);
  const cause = result.message ?? `the answer was "${result.status}"`;
  throw new LpfoldError(`${solver.name} found no point inside the feasible set: ${cause}`);
}

/** The point with the most slack in total, counting each side's up to `cap`. */
export function mostSlack(
  set: Polyhedron,
  sides: readonly Side[],
  cap: (side: Side) => number,
  solver: Solver,
): Float64Array {
  const demands = sides.map((side) => ({
    most: cap(side) / side.unit,
    gain: 1,
    sides: [{ side, weight: side.unit }],
  }));
  return meet(set, demands, solver);
}

/** The point that gives every side the largest equal share of its ample slack. */
export function evenSlack(set: Polyhedron, sides: readonly Side[], solver: Solver): Float64Array {
  const most = sides.reduce((largest, side) => Math.max(largest, side.ample / side.unit), 0);
  const weighted = sides.map((side) => ({ side, weight: side.ample / most }));
  return meet(set, [{ most, gain: 1, sides: weighted }], solver);
}

/** Those of the suspects that are tight on the whole set: its implicit equalities. */
export function alwaysTight(set: Polyhedron, suspects: readonly Side[], solver: Solver): Side[] {
  let left = [...suspects];
  for (let before = Infinity; left.length > 0 && left.length < before; ) {
    before = left.length;
    const x = mostSlack(set, left, ({ least }) => PROBE * least, solver);
    left = tightAt(set, left, x);
  }
  return left;
}
