// Tests a point, or a direction, against the limits.
import { larger, pair, Reals, setPair } from "../arrays";
import { leastSize } from "../vector";
import { excuseRows } from "./excuses";
import {
  BREACHED,
  buildRows,
  ByRow,
  DOUBT,
  DROWNED,
  FAULTS,
  from,
  Lp,
  OBJECTIVE,
  OBJECTIVE_ERROR,
  POINT_SIZE,
  ROUNDOFF,
  Tolerance,
  VIOLATION,
} from "./state";

/** A row that has drifted is met once any one of its entries changes by this share. */
const DRIFT_BESIDE_TERM: f64 = 1e-6;

/** A row of small terms inherits this share of the largest value, up to so many times its own drift. */
const INHERITED: f64 = 1.5e-14;
const MOST_INHERITED: f64 = 100;
/** Masks a pair into its first number and the size of its second. */
const SIGN_OF_FIRST = memory.data<i64>([-1, i64.MAX_VALUE], 16);

let listed = 0;
let faults = 0;
let violation = 0.0;

/** Whether a breach is at most `slight` beside its limit, or its variable's unit if that is below 1. */
function isSlight(v: i32, breach: f64, limit: f64, slight: f64): bool {
  return breach <= slight * max(min(1.0, Lp.unit[v]), abs(limit));
}

function noteBreach(v: i32, z: f64, lower: f64, upper: f64, slight: f64): void {
  const limit = lower - z > z - upper ? lower : upper;
  const breach = max(lower - z, z - upper);
  const relative = breach / max(1.0, abs(limit));
  if (!(relative <= violation)) violation = isNaN(relative) ? Infinity : relative;
  if (!isSlight(v, breach, limit, slight)) Lp.list[listed++] = v;
  faults |= BREACHED;
}

/** The first column from `j` in a pair that is not wholly within its bounds, or in the tail. */
function skipInside(j: i32, x: Reals, lower: Reals, upper: Reals): i32 {
  if (ASC_FEATURE_SIMD) {
    for (const columns = Lp.columns; j + 2 <= columns; j += 2) {
      const inside = v128.and(
        f64x2.ge(pair(x, j), pair(lower, j)),
        f64x2.le(pair(x, j), pair(upper, j)),
      );
      if (i64x2.bitmask(inside) !== 3) break;
    }
  }
  return j;
}

/** The nearer bound for a column that is slightly outside, and else x itself. */
function mend(j: i32, x: f64, lower: f64, upper: f64, slight: f64): f64 {
  if (x >= lower && x <= upper) return x;
  const limit = x < lower ? lower : upper;
  const crossed = lower - upper > min(Tolerance.crossing * abs(limit), Tolerance.loudest);
  if (!crossed && isFinite(limit) && isSlight(j, abs(x - limit), limit, slight)) return limit;
  noteBreach(j, x, lower, upper, slight);
  return x;
}

/** Mends the columns, and reports the objective and the point's size. */
function measureColumns(x: Reals, lower: Reals, upper: Reals, cost: Reals, slight: f64): void {
  const columns = Lp.columns;
  const inverseUnit = Lp.inverseUnit;
  // Each is summed in two interleaved parts. A sum's error is bounded by its partial sums.
  let even = 0.0;
  let odd = 0.0;
  let evenSizes = 0.0;
  let oddSizes = 0.0;
  let largest = 0.0;
  let j = 0;
  for (
    let t = skipInside(0, x, lower, upper);
    t < columns;
    t = skipInside(t + 1, x, lower, upper)
  ) {
    x[t] = mend(t, x[t], lower[t], upper[t], slight);
  }
  if (ASC_FEATURE_SIMD) {
    let sums = f64x2.splat(0);
    let sizes = sums;
    let most = sums;
    for (; j + 2 <= columns; j += 2) {
      const worth = f64x2.mul(pair(cost, j), pair(x, j));
      sums = f64x2.add(sums, worth);
      sizes = f64x2.add(sizes, f64x2.add(f64x2.abs(worth), f64x2.abs(sums)));
      most = f64x2.pmax(most, f64x2.mul(f64x2.abs(pair(x, j)), pair(inverseUnit, j)));
    }
    even = f64x2.extract_lane(sums, 0);
    odd = f64x2.extract_lane(sums, 1);
    evenSizes = f64x2.extract_lane(sizes, 0);
    oddSizes = f64x2.extract_lane(sizes, 1);
    largest = larger(most);
  }
  for (; j < columns; j++) {
    const worth = cost[j] * x[j];
    if ((j & 1) === 0) evenSizes += abs(worth) + abs((even += worth));
    else oddSizes += abs(worth) + abs((odd += worth));
    if (abs(x[j]) * inverseUnit[j] > largest) largest = abs(x[j]) * inverseUnit[j];
  }
  Lp.report[OBJECTIVE] = even + odd;
  Lp.report[OBJECTIVE_ERROR] = ROUNDOFF * (evenSizes + oddSizes + abs(even + odd));
  Lp.report[POINT_SIZE] = largest;
}

/** Adds up `Lp.sums`. */
export function addColumns(x: Reals): void {
  const start = Lp.start;
  const index = Lp.index;
  const value = Lp.value;
  const sums = changetype<usize>(Lp.sums);
  memory.fill(sums, 0, (<usize>Lp.rows) << 4);
  for (let j = 0, columns = Lp.columns; j < columns; j++) {
    const xj = x[j];
    if (xj === 0) continue;
    let p = start[j];
    const end = start[j + 1];
    if (ASC_FEATURE_SIMD) {
      const both = f64x2.splat(xj);
      const signOfFirst = v128.load(SIGN_OF_FIRST);
      for (; p < end; p++) {
        const at = sums + ((<usize>index[p]) << 4);
        const term = f64x2.mul(v128.load64_splat(changetype<usize>(from(value, p))), both);
        v128.store(at, f64x2.add(v128.load(at), v128.and(term, signOfFirst)));
      }
    }
    for (; p < end; p++) {
      const sum = changetype<Reals>(sums + ((<usize>index[p]) << 4));
      sum[0] += value[p] * xj;
      sum[1] += abs(value[p] * xj);
    }
  }
}

/** From `measureRows`: the largest breach over the sizes of its row's terms, and the largest doubt. */
let mostDrift = 0.0;
let mostDoubt = 0.0;

/** Writes s and its errors. A row's doubt is its breach plus its error. */
function measureRows(s: Reals, lower: Reals, upper: Reals): void {
  const rows = Lp.rows;
  const sums = Lp.sums;
  const roundoff = Lp.rowRoundoff;
  const errors = Lp.rowError;
  const inverseUnit = from(Lp.inverseUnit, Lp.columns);
  let worst = 0.0;
  let inUnits = 0.0;
  let drift = 0.0;
  let doubt = 0.0;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const one = f64x2.splat(1);
    let worsts = f64x2.splat(0);
    let allInUnits = worsts;
    let drifts = worsts;
    let doubts = worsts;
    for (; i + 2 <= rows; i += 2) {
      const first = pair(sums, 2 * i);
      const second = pair(sums, 2 * i + 2);
      const sum = v128.shuffle<f64>(first, second, 0, 2);
      const size = v128.shuffle<f64>(first, second, 1, 3);
      const error = f64x2.mul(pair(roundoff, i), size);
      const breach = f64x2.pmax(f64x2.sub(pair(lower, i), sum), f64x2.sub(sum, pair(upper, i)));
      setPair(s, i, sum);
      setPair(errors, i, error);
      drifts = f64x2.pmax(drifts, f64x2.div(breach, size));
      worsts = f64x2.pmax(worsts, f64x2.div(breach, f64x2.pmax(one, f64x2.abs(sum))));
      doubts = f64x2.pmax(doubts, f64x2.add(breach, error));
      allInUnits = f64x2.pmax(
        allInUnits,
        f64x2.mul(f64x2.add(breach, error), pair(inverseUnit, i)),
      );
    }
    worst = larger(worsts);
    inUnits = larger(allInUnits);
    drift = larger(drifts);
    doubt = larger(doubts);
  }
  for (; i < rows; i++) {
    const sum = (s[i] = sums[2 * i]);
    const size = sums[2 * i + 1];
    const error = (errors[i] = roundoff[i] * size);
    const breach = max(lower[i] - sum, sum - upper[i]);
    if (breach / size > drift) drift = breach / size;
    if (breach / max(1.0, abs(sum)) > worst) worst = breach / max(1.0, abs(sum));
    if (breach + error > doubt) doubt = breach + error;
    if ((breach + error) * inverseUnit[i] > inUnits) inUnits = (breach + error) * inverseUnit[i];
  }
  // Only a slight breach leaves the sum near its limit. `weighRows` measures the others.
  if (drift <= Tolerance.drift) violation = max(violation, worst);
  mostDrift = drift;
  mostDoubt = doubt;
  Lp.report[DOUBT] = inUnits;
}

/** The next test only saves time, so after failing it is left out for ever more calls, up to this. */
const LONGEST_PAUSE = 32;
let failures = 0;
let pause = 0;

/** Whether even the largest doubt is tiny beside the least term and limit that any row can have. */
function isPlainlyHeard(x: Reals, lower: Reals, upper: Reals): bool {
  const needed =
    mostDoubt / (mostDrift > Tolerance.residual ? DRIFT_BESIDE_TERM : Tolerance.audible);
  if (pause-- > 0) return false;
  const isHeard =
    mostDoubt <= Tolerance.loudest &&
    needed <= leastSize(Lp.columns, x) * leastSize(Lp.start[Lp.columns], Lp.value) &&
    needed <= min(leastSize(Lp.rows, lower), leastSize(Lp.rows, upper));
  failures = isHeard ? 0 : min(failures + 1, LONGEST_PAUSE);
  pause = failures - 1;
  return isHeard;
}

/**
 * Goes through the rows whose breach is more than a residual, or whose doubt is not negligible.
 * Leaves in `Lp.sums` the least term that each can have without being hidden. Returns whether any
 * has drifted: its breach is beyond a residual, but may yet be tiny beside every one of its terms.
 */
function weighRows(z: Reals, lower: Reals, upper: Reals, slight: f64, negligible: f64): bool {
  const sums = Lp.sums;
  let hasDrifted = false;
  for (let i = 0, v = Lp.columns; i < Lp.rows; i++, v++) {
    const below = lower[v] - z[v];
    const above = z[v] - upper[v];
    const size = sums[2 * i + 1];
    const residual = Tolerance.residual * size;
    const quiet = negligible * Lp.unit[v] - Lp.rowError[i];
    sums[i] = 0;
    const isBelowQuiet = <i32>(below <= residual) & <i32>(below <= quiet);
    if (isBelowQuiet & <i32>(above <= residual) & <i32>(above <= quiet)) continue;
    const breach = below > above ? below : above;
    const doubt = breach + Lp.rowError[i];
    let least = doubt > negligible * Lp.unit[v] ? doubt / Tolerance.audible : 0;
    if (!(breach <= residual)) {
      hasDrifted = true;
      least = max(least, breach / DRIFT_BESIDE_TERM);
      const drift = Tolerance.drift * size;
      const ofLargest = min(INHERITED * Lp.report[POINT_SIZE] * Lp.unit[v], MOST_INHERITED * drift);
      if (!(breach <= max(drift, ofLargest))) noteBreach(v, z[v], lower[v], upper[v], slight);
    }
    const limit = abs(below > above ? lower[v] : upper[v]);
    if (breach > violation * limit && breach > violation)
      violation = breach / (limit > 1 ? limit : 1);
    if (doubt > Tolerance.loudest || (limit < least && limit > 0)) faults |= DROWNED;
    sums[i] = least;
  }
  return hasDrifted;
}

function hidesTerm(x: Reals): bool {
  if (!ByRow.isBuilt) buildRows();
  const start = ByRow.start;
  const column = ByRow.column;
  const entry = ByRow.entry;
  const value = Lp.value;
  for (let i = 0, rows = Lp.rows; i < rows; i++) {
    const least = Lp.sums[i];
    if (least === 0) continue;
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const term = abs(value[entry[p]] * x[column[p]]);
      if (<i32>(term < least) & <i32>(term > 0)) return true;
    }
  }
  return false;
}

/**
 * Moves each x that is slightly outside its bounds onto them, fills in s, and reports the point.
 * Lists the variables whose breach is more than slight, and returns their count. A row's doubt of
 * up to `negligible` units drowns nothing.
 */
export function measurePoint(
  z: Reals,
  lower: Reals,
  upper: Reals,
  cost: Reals,
  slight: f64,
  negligible: f64,
): i32 {
  const columns = Lp.columns;
  listed = faults = 0;
  violation = 0;
  const rowLower = from(lower, columns);
  const rowUpper = from(upper, columns);
  measureColumns(z, lower, upper, cost, slight);
  addColumns(z);
  measureRows(from(z, columns), rowLower, rowUpper);
  const isQuiet = mostDrift <= Tolerance.residual && Lp.report[DOUBT] <= negligible;
  if (!isQuiet && !(mostDrift <= Tolerance.drift && isPlainlyHeard(z, rowLower, rowUpper))) {
    const hasDrifted = weighRows(z, lower, upper, slight, negligible);
    if (faults === 0 && hidesTerm(z)) {
      excuseRows(z, lower, upper, cost);
      if (hidesTerm(z)) faults = DROWNED;
    }
    if (faults !== 0 && (hasDrifted || faults & BREACHED)) faults = BREACHED;
  }
  Lp.report[VIOLATION] = violation;
  Lp.report[FAULTS] = <f64>faults;
  return listed;
}
