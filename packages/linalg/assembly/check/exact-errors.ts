// Replaces the bounds on the check's rounding errors by the errors themselves. A bound allows for
// the worst case of every operation, which is too much where large terms cancel to nearly nothing.
import { from, Reals } from "../arrays";
import { Lp, ROUNDOFF } from "./state";

/** The first 26 bits of a number, by Veltkamp's split. */
function upperHalf(a: f64): f64 {
  const shifted = 134217729.0 * a;
  return shifted - (shifted - a);
}

/** Adds a·b to the unevaluated sum `total[0] + total[1]`, losing only the rounding of the second. */
function accumulate(total: Reals, a: f64, b: f64): void {
  const a1 = upperHalf(a);
  const b1 = upperHalf(b);
  const term = a * b;
  const sum = total[0] + term;
  const part = sum - total[0];
  const ofTerm = a1 * b1 - term + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
  total[1] += ofTerm + (total[0] - (sum - part) + (term - part));
  total[0] = sum;
}

/** The distance of such a sum from zero. A little of the old `bound` covers its own rounding. */
function errorOf(total: Reals, bound: f64): f64 {
  return min(bound, abs(total[0] + total[1]) * (1 + 4 * ROUNDOFF) + 1e-9 * bound);
}

const TOTAL = memory.data(16, 16);

/** After `measurePoint` and `price`, for the same z and prices. */
export function measureErrors(z: Reals, cost: Reals, prices: Reals): void {
  const columns = Lp.columns;
  const sums = Lp.sums;
  const errors = from(prices, columns + Lp.rows);
  const total = changetype<Reals>(TOTAL);
  for (let i = 0; i < Lp.rows; i++) {
    sums[2 * i] = -z[columns + i];
    sums[2 * i + 1] = 0;
  }
  for (let j = 0; j < columns; j++) {
    if (z[j] === 0) continue;
    total[0] = prices[j];
    total[1] = 0;
    accumulate(total, cost[j], -1);
    for (let p = Lp.start[j], end = Lp.start[j + 1]; p < end; p++) {
      accumulate(from(sums, 2 * Lp.index[p]), Lp.value[p], z[j]);
      accumulate(total, Lp.value[p], prices[columns + Lp.index[p]]);
    }
    errors[j] = errorOf(total, errors[j]);
  }
  for (let i = 0; i < Lp.rows; i++) sums[i] = errorOf(from(sums, 2 * i), Lp.rowError[i]);
  Lp.countedError = sums;
}
