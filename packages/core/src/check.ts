import { statusesAt } from "./basis-repair.js";
import { Checker, type Prices } from "./checker.js";
import { InputError } from "./errors.js";
import type { LpData } from "./lp.js";
import { solvePrecisely } from "./precise/solve.js";
import { hasCrossedBounds } from "./solver-support.js";
import { findDoubt } from "./suspects.js";
import { TOLERANCE } from "./tolerances.js";

/** What a point, and duals if there are any, prove about an LP. */
export interface Verdict {
  /** In the LP's sense, with its constant. */
  readonly objective: number;
  /** The largest breach of a row or bound, over max(1, |limit|). */
  readonly violation: number;
  /** No feasible point is better than this; null if the duals prove no bound. */
  readonly bound: number | null;
  /** The violation is at most 1e-6. */
  readonly feasible: boolean;
  /** The point is feasible, and its objective is proved within 1e-6 of the optimum, relatively. */
  readonly optimal: boolean;
}

interface Measured {
  readonly checker: Checker;
  readonly feasible: boolean;
  /** The prices, if they and the point are optimal or seem so. */
  readonly plausible?: Prices;
}

/** Whether the checked point and its prices are optimal by the loose standard of a usual solver. */
function seemOptimal(checker: Checker, { all, duals }: Prices): boolean {
  const { lp, point, lower, upper, columns, unit, costSize } = checker;
  const { start, index, value } = lp.matrix;
  const sign = lp.sense === "min" ? 1 : -1;
  return all.every((price, v) => {
    let size = Math.min(1, costSize) / unit[v];
    for (let p = start[v]; v < columns && p < start[v + 1]; p++) {
      size += Math.abs(value[p] * duals[index[p]]);
    }
    if (!Number.isFinite(price)) return false;
    if (Math.abs(price) <= TOLERANCE.promised * size) return true;
    const distance = Math.abs(point[v] - (sign * price > 0 ? lower[v] : upper[v]));
    return (
      distance <= TOLERANCE.promised * Math.max(unit[v], Math.abs(point[v])) ||
      Math.abs(price) * distance <= TOLERANCE.promised * Math.abs(checker.objective)
    );
  });
}

function measure(lp: LpData, values: ArrayLike<number>, duals?: ArrayLike<number>): Measured {
  const { rows, columns } = lp.matrix;
  if (values.length !== columns || (duals && duals.length !== rows)) {
    throw new InputError(`the LP takes ${columns} values and ${rows} duals`);
  }
  const checker = new Checker(lp);
  checker.values.set(values);
  checker.checkPoint(0);
  const feasible = checker.isFeasible();
  if (!duals) return { checker, feasible };
  const { prices } = checker;
  prices.duals.set(duals);
  checker.price(prices.all);
  checker.findSlack(prices);
  const plausible = feasible && (checker.isOptimal() || seemOptimal(checker, prices));
  return { checker, feasible, plausible: plausible ? prices : undefined };
}

/** With no basis to ask, a large LP's suspects cannot be told from the noise of its solve. */
function isProved(checker: Checker): boolean {
  return checker.isOptimal() && !(checker.rigour.isSmall && findDoubt(checker, checker.prices));
}

/** A solver's own quick test of its result, which proves nothing. */
export function screen(
  lp: LpData,
  values: Float64Array,
  duals: Float64Array,
): Pick<Verdict, "feasible" | "optimal"> {
  const { feasible, plausible } = measure(lp, values, duals);
  return { feasible, optimal: plausible !== undefined };
}

/**
 * Checks a point, and duals by row as ∂objective/∂right-hand side, from any source. Where they are
 * nearly optimal but doubles cannot prove it, the optimum is found in higher precision and compared.
 */
export function check(lp: LpData, values: ArrayLike<number>, duals?: ArrayLike<number>): Verdict {
  const { checker, feasible, plausible } = measure(lp, values, duals);
  const { objective, violation } = checker;
  const optimal = isProved(checker);
  const verdict = { objective, violation, bound: checker.bound(), feasible, optimal };
  if (optimal || !plausible || hasCrossedBounds(lp)) return verdict;
  // A solver's dust spoils a proof that holds for the same point without it.
  checker.tidyPoint();
  checker.findSlack(plausible);
  const spare = (TOLERANCE.promised - TOLERANCE.closed) * Math.abs(checker.objective);
  if (isProved(checker) && Math.abs(objective - checker.objective) <= spare) {
    return { ...verdict, bound: checker.bound(), optimal: true };
  }
  const result = solvePrecisely(checker, statusesAt(checker, plausible));
  if (result?.status !== "optimal") return result ? { ...verdict, bound: null } : verdict;
  const error = Math.abs(objective - checker.objective);
  const size = Math.abs(checker.objective) || TOLERANCE.promised * Math.min(1, checker.leastCost);
  return { ...verdict, bound: checker.bound(), optimal: error <= TOLERANCE.promised * size };
}
