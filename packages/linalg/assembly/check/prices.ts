// Prices lie in one array: the reduced costs, the duals, each reduced cost's error, and three notes.
import { after, from, larger, pair, Reals, setPair, two } from "../arrays";
import { dotOfSizes, dropSmall, maxProduct } from "../vector";
import { Lp, NOISE, ROUNDING, ROUNDOFF, SLACK, Tolerance } from "./state";
import { priceStandsAlone } from "./witnesses";

// The notes, as in `NOTE` of src/kernels.ts.
/** The largest dual or cost, for one unit of its variable. */
const SIZE = 0;
/** The summed errors of the reduced costs that count as zero, for one unit of each. */
const TIES = 1;
/** 1 if such an error is loud beside one of its own terms. */
const DROWNS = 2;

/** A reduced cost within this many times its own rounding needs no further explanation. */
const PLAIN_NOISE: f64 = 4096;

function errorsOf(prices: Reals): Reals {
  return from(prices, Lp.columns + Lp.rows);
}

function notesOf(prices: Reals): Reals {
  return from(prices, 2 * Lp.columns + Lp.rows);
}

export function drownsTerm(j: i32, cost: f64, y: Reals, error: f64): bool {
  const least = error / Tolerance.audible;
  if (error > Tolerance.loudest || (abs(cost) < least && cost !== 0)) return true;
  for (let p = Lp.start[j], end = Lp.start[j + 1]; p < end; p++) {
    const term = abs(Lp.value[p] * y[Lp.index[p]]);
    if (term < least && term > 0) return true;
  }
  return false;
}

/** From `priceColumns`: the summed errors of the ties in the even and odd columns, and the largest. */
let evenTies = 0.0;
let oddTies = 0.0;
let largestTie = 0.0;

/** `priceColumns` for whole pairs of columns, one in each lane. Returns where they end. */
function pricePairs(cost: Reals, y: Reals, d: Reals): i32 {
  const index = Lp.index;
  const value = Lp.value;
  const zero = f64x2.splat(0);
  const tie = f64x2.splat(Tolerance.tie);
  const each = f64x2.splat(ROUNDOFF);
  let most = zero;
  let ties = zero;
  let j = 0;
  for (; j + 1 < Lp.columns; j += 2) {
    const at = changetype<usize>(after(Lp.start, j));
    const middle = load<i32>(at, 4);
    const costs = pair(cost, j);
    let sum = costs;
    let size = f64x2.abs(costs);
    let p = load<i32>(at);
    let q = middle;
    const end = load<i32>(at, 8);
    for (const shared = min(middle, p + end - q); p < shared; p++, q++) {
      const terms = f64x2.mul(two(value, p, q), two(y, index[p], index[q]));
      sum = f64x2.sub(sum, terms);
      size = f64x2.add(size, f64x2.abs(terms));
    }
    for (; p < middle; p++) {
      const terms = f64x2.replace_lane(zero, 0, value[p] * y[index[p]]);
      sum = f64x2.sub(sum, terms);
      size = f64x2.add(size, f64x2.abs(terms));
    }
    for (; q < end; q++) {
      const terms = f64x2.replace_lane(zero, 1, value[q] * y[index[q]]);
      sum = f64x2.sub(sum, terms);
      size = f64x2.add(size, f64x2.abs(terms));
    }
    const lengths = i32x4.sub(v128.load64_zero(at, 4), v128.load64_zero(at));
    const roundoff = f64x2.add(f64x2.mul(each, f64x2.convert_low_i32x4_s(lengths)), each);
    const isTie = f64x2.lt(f64x2.abs(sum), f64x2.mul(f64x2.add(tie, roundoff), size));
    const error = f64x2.add(f64x2.mul(roundoff, size), f64x2.abs(v128.and(sum, isTie)));
    setPair(d, j, v128.andnot(sum, isTie));
    setPair(errorsOf(d), j, error);
    const ofTie = v128.and(f64x2.mul(error, pair(Lp.unit, j)), isTie);
    most = f64x2.pmax(most, ofTie);
    ties = f64x2.add(ties, v128.and(ofTie, f64x2.ne(costs, zero)));
  }
  evenTies = f64x2.extract_lane(ties, 0);
  oddTies = f64x2.extract_lane(ties, 1);
  largestTie = larger(most);
  return j;
}

/**
 * d = cost − Aᵀ·y, with each one's error. A tie becomes zero, and part of its error. Only a cost can
 * hide in a tie, so columns with none are left out of the ties' sums.
 */
export function priceColumns(cost: Reals, y: Reals, d: Reals): void {
  const start = Lp.start;
  const errors = errorsOf(d);
  evenTies = oddTies = largestTie = 0;
  for (let j = ASC_FEATURE_SIMD ? pricePairs(cost, y, d) : 0; j < Lp.columns; j++) {
    let sum = cost[j];
    let size = abs(sum);
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const term = Lp.value[p] * y[Lp.index[p]];
      sum -= term;
      size += abs(term);
    }
    const roundoff = ROUNDOFF * <f64>(start[j + 1] - start[j]) + ROUNDOFF;
    const isTie = abs(sum) < (Tolerance.tie + roundoff) * size;
    errors[j] = roundoff * size + (isTie ? abs(sum) : 0);
    d[j] = isTie ? 0 : sum;
    if (!isTie) continue;
    const ofTie = errors[j] * Lp.unit[j];
    if (ofTie > largestTie) largestTie = ofTie;
    if (cost[j] === 0) continue;
    if ((j & 1) === 0) evenTies += ofTie;
    else oddTies += ofTie;
  }
}

/** Zeroes each dual of at most `faint` for one unit whose sign points to a limit that is missing. */
export function dropAimless(prices: Reals, ifPositive: Reals, ifNegative: Reals, faint: f64): void {
  const unit = Lp.unit;
  for (let v = Lp.columns, end = v + Lp.rows; v < end; v++) {
    const size = abs(prices[v]) * unit[v];
    if (!(<i32>(size <= faint) & <i32>(size > 0))) continue;
    if (!isFinite(prices[v] > 0 ? ifPositive[v] : ifNegative[v])) prices[v] = 0;
  }
}

/**
 * Zeroes the duals below `dust` times the prices' size or below `mostDust`, whichever is less. Then
 * d = cost − Aᵀ·y, where an entry that is a tie beside its terms becomes zero and part of its error.
 * An error of up to `negligible` for one unit drowns nothing.
 */
export function price(
  prices: Reals,
  cost: Reals,
  costSize: f64,
  dust: f64,
  mostDust: f64,
  negligible: f64,
): void {
  const columns = Lp.columns;
  const unit = Lp.unit;
  const y = from(prices, columns);
  const errors = errorsOf(prices);
  const notes = notesOf(prices);
  notes[SIZE] = max(costSize, maxProduct(Lp.rows, y, from(unit, columns)));
  dropSmall(Lp.rows, y, from(Lp.inverseUnit, columns), min(dust * notes[SIZE], mostDust));
  priceColumns(cost, y, prices);
  notes[TIES] = evenTies + oddTies;
  let drowns = false;
  if (largestTie > negligible) {
    for (let j = 0; j < columns && !drowns; j++) {
      if (prices[j] !== 0 || errors[j] * unit[j] <= negligible) continue;
      drowns = drownsTerm(j, cost[j], y, errors[j]);
    }
  }
  notes[DROWNS] = <f64>drowns;
}

/**
 * Whether a column's price may be what solving with a basis left of a zero. It is `unheard` for one
 * unit and explained by errors of that size in the duals that are not zero. Or the column is between its
 * bounds, and the price is at most `faint`, near its own rounding, and far below the column's cost.
 */
function isNoise(j: i32, isBasic: bool, cost: f64, prices: Reals, unheard: f64, faint: f64): bool {
  const size = abs(prices[j]);
  const isPlain = size <= PLAIN_NOISE * errorsOf(prices)[j];
  const hidesCost = cost !== 0 && size > Tolerance.audible * abs(cost);
  if (isBasic && isPlain && !hidesCost && size * Lp.unit[j] <= faint) return true;
  if (!(size * Lp.unit[j] <= unheard)) return false;
  let exposure = 0.0;
  for (let p = Lp.start[j], end = Lp.start[j + 1]; p < end; p++) {
    const v = Lp.columns + Lp.index[p];
    if (prices[v] !== 0) exposure += abs(Lp.value[p]) * Lp.inverseUnit[v];
  }
  return size <= unheard * exposure;
}

function areEightZeros(array: Reals, i: i32): bool {
  const at = changetype<usize>(from(array, i));
  const low = v128.or(v128.load(at), v128.load(at, 16));
  return !v128.any_true(v128.or(low, v128.or(v128.load(at, 32), v128.load(at, 48))));
}

let small = 0.0;

/** Lists the variables whose term exceeds `threshold`, and leaves the sum of the others in `small`. */
function listTerms(
  z: Reals,
  ifPositive: Reals,
  ifNegative: Reals,
  prices: Reals,
  threshold: f64,
): i32 {
  const count = Lp.columns + Lp.rows;
  const list = Lp.list;
  let found = 0;
  let even = 0.0;
  let odd = 0.0;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const zero = f64x2.splat(0);
    const limit = f64x2.splat(threshold);
    let sums = zero;
    for (; i + 2 <= count; i += 2) {
      if ((i & 7) === 0) while (i + 10 <= count && areEightZeros(prices, i)) i += 8;
      const d = pair(prices, i);
      const toLower = v128.and(f64x2.sub(pair(z, i), pair(ifPositive, i)), f64x2.gt(d, zero));
      const toUpper = v128.and(f64x2.sub(pair(z, i), pair(ifNegative, i)), f64x2.lt(d, zero));
      const term = f64x2.abs(f64x2.mul(d, v128.or(toLower, toUpper)));
      const isSmall = f64x2.le(term, limit);
      sums = f64x2.add(sums, v128.and(term, isSmall));
      const mask = i64x2.bitmask(isSmall);
      if (mask === 3) continue;
      if ((mask & 1) === 0) list[found++] = i;
      if ((mask & 2) === 0) list[found++] = i + 1;
    }
    even = f64x2.extract_lane(sums, 0);
    odd = f64x2.extract_lane(sums, 1);
  }
  for (; i < count; i++) {
    const d = prices[i];
    if (d === 0) continue;
    const term = abs(d * (z[i] - (d > 0 ? ifPositive[i] : ifNegative[i])));
    if (!(term <= threshold)) list[found++] = i;
    else if ((i & 1) === 0) even += term;
    else odd += term;
  }
  small = even + odd;
  return found;
}

/**
 * Complementary slackness, after `measurePoint`. A variable's term is its price times the distance
 * to the limit that the price points to: `ifPositive` or `ifNegative`. A column whose price is noise
 * is taken to move at most `reach` units; with `basicOnly`, only one between its bounds. Lists the
 * other variables whose term exceeds `threshold`, returns their count, and reports the sums.
 */
export function findSlack(
  z: Reals,
  ifPositive: Reals,
  ifNegative: Reals,
  cost: Reals,
  prices: Reals,
  threshold: f64,
  unheard: f64,
  faint: f64,
  basicOnly: bool,
  reach: f64,
): i32 {
  const columns = Lp.columns;
  const list = Lp.list;
  const unit = Lp.unit;
  const errors = errorsOf(prices);
  const count = listTerms(z, ifPositive, ifNegative, prices, threshold);
  // A price's error is below its size, so twice the small terms covers it.
  let slack = 2 * small;
  let noise = 0.0;
  let drift = 0.0;
  let found = 0;
  for (let t = 0; t < count; t++) {
    const v = list[t];
    const size = abs(prices[v]) + (v < columns ? errors[v] : 0);
    const distance = abs(z[v] - (prices[v] > 0 ? ifPositive[v] : ifNegative[v]));
    const isBasic = z[v] !== ifPositive[v] && z[v] !== ifNegative[v] && z[v] !== 0;
    const mayBeNoise = v < columns && (isBasic || !basicOnly);
    if (mayBeNoise && isNoise(v, isBasic, cost[v], prices, unheard, faint)) {
      const farthest = reach * unit[v];
      noise += size * (distance < farthest ? distance : farthest);
      if (abs(prices[v]) > PLAIN_NOISE * errors[v]) drift = max(drift, size * unit[v]);
    } else {
      slack += size * distance;
      list[found++] = v;
    }
  }
  if (drift > 0 && !basicOnly && priceStandsAlone(drift, prices)) {
    return findSlack(z, ifPositive, ifNegative, cost, prices, threshold, 0, faint, false, reach);
  }
  Lp.report[SLACK] = slack;
  Lp.report[NOISE] = noise;
  Lp.report[ROUNDING] =
    dotOfSizes(columns, errors, z) + dotOfSizes(Lp.rows, Lp.countedError, from(prices, columns));
  return found;
}
