// A solve's noise shows in many rows or columns. An error that stands alone is the LP's own, however small.
import { Lp } from "./state";

/** So many must be off for an error beyond a residual to pass as noise. */
export const WITNESSES = 8;
/** One row can gather the errors of all the others, as a network's last balance does, up to so many. */
const MOST_GATHERED: f64 = 4096;

/** How far each witness of such an error must be off. Both are in units. */
export function leastWitness(error: f64): f64 {
  return error / min(MOST_GATHERED, <f64>Lp.rows);
}
