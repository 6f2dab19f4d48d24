// A solve's noise shows in many rows or columns. An error that stands alone is the LP's own, however small.
import { Reals } from "../arrays";
import { Lp } from "./state";

/** So many must be off for an error beyond a residual to pass as noise. */
export const WITNESSES = 8;
/** A price of up to this many times its own rounding is a witness. */
const NOISY: f64 = 2e7;
/** One row can gather the errors of all the others, as a network's last balance does, up to so many. */
const MOST_GATHERED: f64 = 4096;

/** How far each witness of such an error must be off. Both are in units. */
export function leastWitness(error: f64): f64 {
  return error / min(MOST_GATHERED, <f64>Lp.rows);
}

/** Whether too few columns have prices that are noise, and near to `drift` in units. */
export function priceStandsAlone(drift: f64, prices: Reals): bool {
  const least = leastWitness(drift);
  const variables = Lp.columns + Lp.rows;
  let missing = WITNESSES;
  for (let j = 0; j < Lp.columns && missing > 0; j++) {
    const size = abs(prices[j]);
    const error = prices[variables + j];
    missing -= <i32>((size + error) * Lp.unit[j] >= least) & <i32>(size <= NOISY * error);
  }
  return missing > 0;
}
