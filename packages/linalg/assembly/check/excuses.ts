// Cases in which rounding hides a term, and provably does no harm. Cuts that are made from duals
// have entries as small as those duals' noise, so decomposition methods meet them all the time.
import { from, Reals } from "../arrays";
import { drownsTerm } from "./prices";
import { Lp, OBJECTIVE, OBJECTIVE_ERROR } from "./state";

/** The most that one column's step may cost, beside the objective. */
const CHEAP: f64 = 1e-12;

/**
 * How far column j must go, up for `sign` 1 or down for −1, to settle the doubt of all its rows.
 * Infinite if some row has a limit in that direction.
 */
function stepToSettle(j: i32, sign: f64, z: Reals, lower: Reals, upper: Reals): f64 {
  let step = 0.0;
  for (let p = Lp.start[j], end = Lp.start[j + 1]; p < end; p++) {
    const rate = sign * Lp.value[p];
    if (rate === 0) continue;
    const v = Lp.columns + Lp.index[p];
    if (isFinite(rate > 0 ? upper[v] : lower[v])) return Infinity;
    const breach = rate > 0 ? lower[v] - z[v] : z[v] - upper[v];
    step = max(step, (breach + Lp.rowError[Lp.index[p]]) / abs(rate));
  }
  return step;
}

/**
 * A column that no row stops, such as a future cost, meets all its rows for certain by a tiny step.
 * This is the step's cost, or Infinity.
 */
function priceToSettle(j: i32, z: Reals, lower: Reals, upper: Reals, cost: Reals): f64 {
  for (let sign = 1.0; sign >= -1; sign -= 2) {
    const step = 2 * stepToSettle(j, sign, z, lower, upper);
    if (step > 0 && step < (sign > 0 ? upper[j] - z[j] : z[j] - lower[j])) {
      return abs(cost[j]) * step;
    }
  }
  return Infinity;
}

export function isSettledCheaply(j: i32, z: Reals, lower: Reals, upper: Reals, cost: Reals): bool {
  return priceToSettle(j, z, lower, upper, cost) <= CHEAP * abs(Lp.report[OBJECTIVE]);
}

/** Clears the least terms in `Lp.sums` of the rows that are settled cheaply, and counts that as an error of the objective. */
export function excuseRows(z: Reals, lower: Reals, upper: Reals, cost: Reals): void {
  for (let j = 0; j < Lp.columns; j++) {
    if (!isSettledCheaply(j, z, lower, upper, cost)) continue;
    Lp.report[OBJECTIVE_ERROR] += priceToSettle(j, z, lower, upper, cost);
    for (let p = Lp.start[j], end = Lp.start[j + 1]; p < end; p++) {
      if (Lp.value[p] !== 0) Lp.sums[2 * Lp.index[p] + 1] = 0;
    }
  }
}

/**
 * The most that the reduced costs which hide a term can add to the gap: each one's error times the
 * distance between its column's bounds.
 */
export function weighDrowned(
  prices: Reals,
  cost: Reals,
  lower: Reals,
  upper: Reals,
  negligible: f64,
): f64 {
  const y = from(prices, Lp.columns);
  const errors = from(y, Lp.rows);
  let sum = 0.0;
  for (let j = 0; j < Lp.columns; j++) {
    if (prices[j] !== 0 || errors[j] * Lp.unit[j] <= negligible) continue;
    if (drownsTerm(j, cost[j], y, errors[j])) sum += errors[j] * abs(upper[j] - lower[j]);
  }
  return sum;
}
