// Tests multipliers y as a proof that the limits cannot all hold. Their rates (−Aᵀy, y) lie in an
// array of prices, for costs of zero.
import { from, Reals } from "../arrays";
import { dropSmall, maxProduct } from "../vector";
import { Lp, ROUNDOFF, Tolerance } from "./state";
import { priceStandsAlone } from "./witnesses";

/** The margin must be this many times the residual or noise of its terms. */
const MARGIN: f64 = 16;
/** A limit of this size stands for none when its column's rate is noise. */
const FAR: f64 = 1e9;

/** Zeroes the multipliers that point to no limit or are below `dust` of the largest. Counts the rest. */
export function trimMultipliers(rates: Reals, lower: Reals, upper: Reals, dust: f64): i32 {
  const y = from(rates, Lp.columns);
  const end = Lp.columns + Lp.rows;
  for (let v = Lp.columns; v < end; v++) {
    if (!isFinite(rates[v] > 0 ? lower[v] : upper[v])) rates[v] = 0;
  }
  const size = maxProduct(Lp.rows, y, from(Lp.unit, Lp.columns));
  dropSmall(Lp.rows, y, from(Lp.inverseUnit, Lp.columns), dust * size);
  let count = 0;
  for (let v = Lp.columns; v < end; v++) count += <i32>(rates[v] !== 0);
  return count;
}

/** A column's rate beside its own terms, if that is at most `most` and hides none of them, or else Infinity. */
function noiseOf(j: i32, rates: Reals, most: f64): f64 {
  const size = abs(rates[j]);
  if (size === 0) return 0;
  let sum = 0.0;
  for (let p = Lp.start[j], end = Lp.start[j + 1]; p < end; p++) {
    const term = abs(Lp.value[p] * rates[Lp.columns + Lp.index[p]]);
    if (term > 0 && Tolerance.audible * term < size) return Infinity;
    sum += term;
  }
  return size <= most * sum ? size / sum : Infinity;
}

/**
 * After `price`: whether rates·z is positive throughout the limits, by more than its rounding. A
 * column that no limit stops must have a rate of zero, or of at most `mostNoise` of its own terms.
 * It is then taken to move `reach` times as far as the largest limit.
 */
export function isPositive(
  rates: Reals,
  lower: Reals,
  upper: Reals,
  mostNoise: f64,
  reach: f64,
): bool {
  const columns = Lp.columns;
  const variables = columns + Lp.rows;
  const errors = from(rates, variables);
  const far = mostNoise > 0 ? FAR : Infinity;
  let least = 0.0;
  let terms = 0.0;
  let error = 0.0;
  let largestLimit = 0.0;
  // Of the columns that no limit stops: their summed errors and largest drift, in units, and their largest noise.
  let loose = 0.0;
  let drift = 0.0;
  let loudest = 0.0;
  for (let v = 0; v < variables; v++) {
    const rate = rates[v];
    const doubt = v < columns ? errors[v] : 0;
    if (rate === 0 && doubt === 0) continue;
    const limit = rate > 0 ? lower[v] : rate < 0 ? upper[v] : max(-lower[v], upper[v]);
    const size = abs(limit);
    const noise = v < columns && !(size < far) ? noiseOf(v, rates, mostNoise) : Infinity;
    if (isFinite(noise)) {
      loose += (abs(rate) + doubt) * Lp.unit[v];
      if (noise > loudest) loudest = noise;
      if (noise > Tolerance.residual) drift = max(drift, abs(rate) * Lp.unit[v]);
      continue;
    }
    if (!isFinite(size)) return false;
    least += rate * limit;
    terms += abs(rate) * size;
    error += doubt * size;
    largestLimit = max(largestLimit, size * Lp.inverseUnit[v]);
  }
  error += (MARGIN * (Tolerance.residual + loudest) + 2 * ROUNDOFF * <f64>variables) * terms;
  if (!(least > error + loose * reach * largestLimit)) return false;
  return drift === 0 || !priceStandsAlone(drift, rates);
}
