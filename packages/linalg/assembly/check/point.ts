// Tests a point, or a direction, against the limits.
import { pair, Reals, setPair } from "../arrays";
import {
  BREACHED,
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

/** For a column outside its bounds: the nearer bound if the breach is slight, and else x itself. */
function mend(j: i32, x: f64, lower: f64, upper: f64, slight: f64): f64 {
  const limit = x < lower ? lower : upper;
  const crossed = lower - upper > min(Tolerance.crossing * abs(limit), Tolerance.loudest);
  if (!crossed && isFinite(limit) && isSlight(j, abs(x - limit), limit, slight)) return limit;
  noteBreach(j, x, lower, upper, slight);
  return x;
}

/** Mends the columns, and adds up the objective and `Lp.sums`. */
function addColumns(z: Reals, lower: Reals, upper: Reals, cost: Reals, slight: f64): void {
  const start = Lp.start;
  const index = Lp.index;
  const value = Lp.value;
  const sums = Lp.sums;
  const inverseUnit = Lp.inverseUnit;
  let objective = 0.0;
  let partials = 0.0;
  let largest = 0.0;
  memory.fill(changetype<usize>(sums), 0, (<usize>Lp.rows) << 4);
  for (let j = 0, columns = Lp.columns; j < columns; j++) {
    let x = z[j];
    if (!(x >= lower[j] && x <= upper[j])) z[j] = x = mend(j, x, lower[j], upper[j], slight);
    if (x === 0) continue;
    const worth = cost[j] * x;
    objective += worth;
    partials += abs(worth) + abs(objective);
    const size = abs(x) * inverseUnit[j];
    if (size > largest) largest = size;
    if (ASC_FEATURE_SIMD) {
      const both = f64x2.splat(x);
      const signOfFirst = i64x2(-1, i64.MAX_VALUE);
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const i = index[p] << 1;
        const term = f64x2.mul(v128.load64_splat(changetype<usize>(from(value, p))), both);
        setPair(sums, i, f64x2.add(pair(sums, i), v128.and(term, signOfFirst)));
      }
    } else {
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const i = index[p] << 1;
        sums[i] += value[p] * x;
        sums[i + 1] += abs(value[p] * x);
      }
    }
  }
  Lp.report[OBJECTIVE] = objective;
  Lp.report[OBJECTIVE_ERROR] = ROUNDOFF * partials;
  Lp.report[POINT_SIZE] = largest;
}

/** Writes s and its errors. Returns whether every row's breach is a residual of its own terms. */
function measureRows(s: Reals, lower: Reals, upper: Reals): bool {
  const rows = Lp.rows;
  const sums = Lp.sums;
  const roundoff = Lp.rowRoundoff;
  const errors = Lp.rowError;
  const inverseUnit = from(Lp.inverseUnit, Lp.columns);
  let tight = true;
  let worst = 0.0;
  let doubt = 0.0;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const one = f64x2.splat(1);
    const residual = f64x2.splat(Tolerance.residual);
    let tights = i64x2.splat(-1);
    let worsts = f64x2.splat(0);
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
      tights = v128.and(tights, f64x2.le(breach, f64x2.mul(residual, size)));
      const limit = f64x2.pmax(one, f64x2.add(f64x2.abs(sum), breach));
      worsts = f64x2.pmax(worsts, f64x2.div(breach, limit));
      doubts = f64x2.pmax(doubts, f64x2.mul(f64x2.add(breach, error), pair(inverseUnit, i)));
    }
    tight = i64x2.all_true(tights);
    worst = max(f64x2.extract_lane(worsts, 0), f64x2.extract_lane(worsts, 1));
    doubt = max(f64x2.extract_lane(doubts, 0), f64x2.extract_lane(doubts, 1));
  }
  for (; i < rows; i++) {
    const sum = (s[i] = sums[2 * i]);
    const size = sums[2 * i + 1];
    const error = (errors[i] = roundoff[i] * size);
    const breach = max(lower[i] - sum, sum - upper[i]);
    if (!(breach <= Tolerance.residual * size)) tight = false;
    // |sum| + breach is |limit| or, for a breach away from zero, a little more.
    const relative = breach / max(1.0, abs(sum) + breach);
    if (relative > worst) worst = relative;
    if ((breach + error) * inverseUnit[i] > doubt) doubt = (breach + error) * inverseUnit[i];
  }
  violation = max(violation, worst);
  Lp.report[DOUBT] = doubt;
  return tight;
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
    const breach = below > above ? below : above;
    const size = sums[2 * i + 1];
    const doubt = breach + Lp.rowError[i];
    let least = doubt > negligible * Lp.unit[v] ? doubt / Tolerance.audible : 0;
    if (!(breach <= Tolerance.residual * size)) {
      hasDrifted = true;
      least = max(least, breach / DRIFT_BESIDE_TERM);
      if (!(breach <= Tolerance.drift * size)) noteBreach(v, z[v], lower[v], upper[v], slight);
    }
    const limit = abs(below > above ? lower[v] : upper[v]);
    if (doubt > Tolerance.loudest || (limit < least && limit > 0)) faults |= DROWNED;
    sums[i] = least;
  }
  return hasDrifted;
}

function hidesTerm(x: Reals): bool {
  const start = Lp.start;
  const index = Lp.index;
  const value = Lp.value;
  const least = Lp.sums;
  for (let j = 0, columns = Lp.columns; j < columns; j++) {
    const xj = x[j];
    if (xj === 0) continue;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const term = abs(value[p] * xj);
      if (term < least[index[p]] && term > 0) return true;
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
  addColumns(z, lower, upper, cost, slight);
  const isTight = measureRows(from(z, columns), from(lower, columns), from(upper, columns));
  if (!isTight || Lp.report[DOUBT] > negligible) {
    const hasDrifted = weighRows(z, lower, upper, slight, negligible);
    if (faults === 0 && hidesTerm(z)) faults = DROWNED;
    if (faults !== 0 && (hasDrifted || faults & BREACHED)) faults = BREACHED;
  }
  Lp.report[VIOLATION] = violation;
  Lp.report[FAULTS] = <f64>faults;
  return listed;
}
