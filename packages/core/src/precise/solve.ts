import type { Checker } from "../checker.js";
import type { Basis } from "../solver.js";
import { TOLERANCE } from "../tolerances.js";
import { PreciseSimplex } from "./simplex.js";

/** What the precise simplex proved. For an optimum, the checker holds the point, its gap and its prices. */
export type PreciseResult =
  | { readonly status: "optimal"; readonly basis: Basis }
  | { readonly status: "infeasible" | "unbounded"; readonly ray: Float64Array };

/** Products that one solve may form, which take about 0.2 µs each: so many, and more for each entry. */
const LEAST_WORK = 5e6;
const WORK_PER_ENTRY = 100;
/** The same price in the solvers' units of work. */
const PRODUCT_WORK = 200;
/** Reading the LP and choosing the pivots cannot be broken off. They take about this for each number. */
const SET_UP_MS = 1e-3;
/** A number as its author wrote it is this near to the same number as a double, or nearer. */
const READING = 2 ** -49;

/** Σ |c·x| + Σ |y·a·x| */
function sizeOfTerms({ lp, values }: Checker, duals: Float64Array): number {
  const { start, index, value } = lp.matrix;
  return values.reduce((sum, x, j) => {
    let size = Math.abs(lp.cost[j]);
    for (let p = start[j]; p < start[j + 1]; p++) size += Math.abs(value[p] * duals[index[p]]);
    return sum + size * Math.abs(x);
  }, 0);
}

function writeOptimum(simplex: PreciseSimplex, checker: Checker): void {
  const { prices, lp, lower, upper, values, columns } = checker;
  const { vertex } = simplex;
  const { fixed } = vertex;
  const sign = lp.sense === "min" ? 1 : -1;
  let objective = fixed.of(lp.constant);
  for (let j = 0; j < columns; j++) {
    values[j] = Math.min(Math.max(fixed.toNumber(vertex.values[j]), lower[j]), upper[j]);
    if (lp.cost[j] !== 0) objective += fixed.times(fixed.of(lp.cost[j]), vertex.values[j]);
  }
  prices.all.set(simplex.doubles(vertex.prices).map((price) => 0 + sign * price));
  checker.checkPoint();
  checker.objective = fixed.toNumber(fixed.clean(objective));
  // With this gap the bound holds for the doubles too, unless their rounding alone decides the optimum.
  const size = Math.abs(checker.objective);
  const reading = READING * (size + sizeOfTerms(checker, prices.duals));
  checker.gap = Math.min(reading, TOLERANCE.closed * size);
}

/**
 * Solves the checker's LP, whose limits must not cross, in arithmetic of several hundred bits, from
 * any list of statuses. Undefined if that takes too much work,
 * or runs past the `deadline` on the clock of `performance.now()`.
 */
export function solvePrecisely(
  checker: Checker,
  start: Basis,
  deadline: number = Infinity,
): PreciseResult | undefined {
  const { columns, lp } = checker;
  const mostWork = LEAST_WORK + WORK_PER_ENTRY * lp.matrix.value.length;
  const isOver = (work: number): boolean =>
    work > mostWork || (deadline < Infinity && performance.now() > deadline);
  if (performance.now() + SET_UP_MS * checker.numbers.length > deadline) return undefined;
  try {
    const simplex = new PreciseSimplex(checker, start, isOver);
    const ending = simplex.solve();
    checker.preciseWork += PRODUCT_WORK * simplex.vertex.fixed.work;
    switch (ending.status) {
      case "optimal":
        writeOptimum(simplex, checker);
        return { status: "optimal", basis: simplex.vertex.status };
      case "infeasible":
        return { status: "infeasible", ray: ending.ray.slice(columns) };
      case "unbounded":
        return { status: "unbounded", ray: ending.ray.slice(0, columns) };
      default:
        return undefined;
    }
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
