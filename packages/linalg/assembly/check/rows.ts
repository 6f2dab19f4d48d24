// Judges each row by its own terms. A row's doubt is its breach plus the most error of its sum.
import { from, Indices, larger, pair, Reals, setPair } from "../arrays";
import { leastSize } from "../vector";
import { excuseRows } from "./excuses";
import { crosses, Findings, noteBreach } from "./findings";
import {
  BREACHED,
  buildRows,
  ByRow,
  DOUBT,
  Doubtful,
  DROWNED,
  EXCESS,
  Lp,
  POINT_SIZE,
  sizeOfRow,
  Tolerance,
} from "./state";
import { leastWitness, WITNESSES } from "./witnesses";

/** A row that has drifted is met once any one of its entries changes by this share. */
const DRIFT_BESIDE_TERM: f64 = 1e-6;
/** A row of small terms inherits this share of the largest value, up to its own drift for each row, or so many. */
const INHERITED: f64 = 1.5e-14;
const MOST_INHERITED: f64 = 100;
/** A breach that rounding cannot explain is negligible only if it is this much smaller than a doubt. */
const CERTAIN: f64 = 1e-2;
/** A breach of more than this many times its row's error is never negligible, in any units. */
const PLAIN: f64 = 64;

/** From `measureRows`: the largest doubt in the rows' own terms, or Infinity if any has drifted. */
let loudestDoubt = 0.0;

/**
 * Writes s and its errors. Lists the rows whose breach is more than a residual or whose doubt is
 * not negligible, and returns their count.
 */
function measureRows(s: Reals, lower: Reals, upper: Reals, negligible: f64, list: Indices): i32 {
  const rows = Lp.rows;
  const sums = Lp.sums;
  const roundoff = Lp.rowRoundoff;
  const errors = Lp.rowError;
  const inverseUnit = from(Lp.inverseUnit, Lp.columns);
  let count = 0;
  let worst = 0.0;
  let mostDoubt = 0.0;
  let mostExcess = 0.0;
  let loudest = 0.0;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const one = f64x2.splat(1);
    const residual = f64x2.splat(Tolerance.residual);
    const plain = f64x2.splat(PLAIN);
    const quietDoubt = f64x2.splat(negligible);
    const quietExcess = f64x2.splat(CERTAIN * negligible);
    let worsts = f64x2.splat(0);
    let doubts = worsts;
    let excesses = worsts;
    let louds = worsts;
    for (; i + 2 <= rows; i += 2) {
      const first = pair(sums, 2 * i);
      const second = pair(sums, 2 * i + 2);
      const sum = v128.shuffle<f64>(first, second, 0, 2);
      const size = v128.shuffle<f64>(first, second, 1, 3);
      const error = f64x2.mul(pair(roundoff, i), size);
      const breach = f64x2.pmax(f64x2.sub(pair(lower, i), sum), f64x2.sub(sum, pair(upper, i)));
      const doubt = f64x2.mul(f64x2.add(breach, error), pair(inverseUnit, i));
      const excess = f64x2.mul(f64x2.sub(breach, error), pair(inverseUnit, i));
      const isOpen = f64x2.le(pair(lower, i), pair(upper, i));
      const isResidual = v128.and(isOpen, f64x2.le(breach, f64x2.mul(residual, size)));
      const relative = f64x2.div(breach, f64x2.pmax(one, f64x2.abs(sum)));
      setPair(s, i, sum);
      setPair(errors, i, error);
      worsts = f64x2.pmax(worsts, v128.and(relative, isResidual));
      doubts = f64x2.pmax(doubts, doubt);
      excesses = f64x2.pmax(excesses, excess);
      const isQuiet = v128.and(f64x2.le(doubt, quietDoubt), f64x2.le(excess, quietExcess));
      const isRounding = f64x2.le(breach, f64x2.mul(plain, error));
      const passed = i64x2.bitmask(v128.and(v128.and(isResidual, isRounding), isQuiet));
      if (passed === 3) continue;
      louds = f64x2.pmax(
        louds,
        v128.bitselect(f64x2.add(breach, error), f64x2.splat(Infinity), isResidual),
      );
      list[count] = i;
      count += 1 - (passed & 1);
      list[count] = i + 1;
      count += 1 - (passed >> 1);
    }
    worst = larger(worsts);
    mostDoubt = larger(doubts);
    mostExcess = larger(excesses);
    loudest = larger(louds);
  }
  for (; i < rows; i++) {
    const sum = (s[i] = sums[2 * i]);
    const error = (errors[i] = roundoff[i] * sums[2 * i + 1]);
    const breach = max(lower[i] - sum, sum - upper[i]);
    const doubt = (breach + error) * inverseUnit[i];
    const excess = (breach - error) * inverseUnit[i];
    const isResidual = lower[i] <= upper[i] && breach <= Tolerance.residual * sums[2 * i + 1];
    // A residual leaves the sum as good as at its limit.
    if (isResidual) worst = max(worst, breach / max(1.0, abs(sum)));
    if (doubt > mostDoubt) mostDoubt = doubt;
    if (excess > mostExcess) mostExcess = excess;
    const isQuiet = doubt <= negligible && excess <= CERTAIN * negligible;
    if (isResidual && breach <= PLAIN * error && isQuiet) continue;
    list[count++] = i;
    loudest = max(loudest, isResidual ? breach + error : Infinity);
  }
  loudestDoubt = loudest;
  Findings.violation = max(Findings.violation, worst);
  Lp.report[DOUBT] = mostDoubt;
  Lp.report[EXCESS] = mostExcess;
  return count;
}

/** In units: the largest breach beyond a residual, though it may yet be tiny beside all of its terms. */
let mostDrift = 0.0;

function driftsAlone(z: Reals, lower: Reals, upper: Reals): bool {
  const least = leastWitness(mostDrift);
  let missing = WITNESSES;
  for (let v = Lp.columns, end = v + Lp.rows; v < end && missing > 0; v++) {
    missing -= <i32>(max(lower[v] - z[v], z[v] - upper[v]) * Lp.inverseUnit[v] >= least);
  }
  return missing > 0;
}

/** The least term that a listed row can have without its doubt hiding it. */
function weighRow(i: i32, z: f64, lower: f64, upper: f64, slight: f64): f64 {
  const v = Lp.columns + i;
  const size = Lp.sums[2 * i + 1];
  const isBelow = lower - z > z - upper;
  const limit = abs(isBelow ? lower : upper);
  const breach = isBelow ? lower - z : z - upper;
  const doubt = breach + Lp.rowError[i];
  let least = doubt / Tolerance.audible;
  if (crosses(lower, upper)) noteBreach(v, z, lower, upper, slight);
  else if (!(breach <= Tolerance.residual * size)) {
    const drift = Tolerance.drift * size;
    const times = min(MOST_INHERITED, <f64>Lp.rows);
    const inherited = min(INHERITED * Lp.report[POINT_SIZE] * Lp.unit[v], times * drift);
    mostDrift = max(mostDrift, breach * Lp.inverseUnit[v]);
    least = max(least, breach / DRIFT_BESIDE_TERM);
    if (!(breach <= max(drift, inherited))) noteBreach(v, z, lower, upper, slight);
    else Findings.violation = max(Findings.violation, breach / max(1.0, limit));
  }
  if (doubt > Tolerance.loudest || (limit < least && limit > 0)) Findings.faults |= DROWNED;
  return least;
}

function hidesTerm(count: i32, list: Indices, x: Reals): bool {
  if (!ByRow.isBuilt) buildRows();
  const start = ByRow.start;
  const column = ByRow.column;
  const entry = ByRow.entry;
  const value = Lp.value;
  for (let t = 0; t < count; t++) {
    const i = list[t];
    const least = Lp.sums[2 * i + 1];
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const term = abs(value[entry[p]] * x[column[p]]);
      if (<i32>(term < least) & <i32>(term > 0)) return true;
    }
  }
  return false;
}

function isPlainlyHeard(x: Reals, lower: Reals, upper: Reals): bool {
  const needed = loudestDoubt / Tolerance.audible;
  return (
    loudestDoubt <= Tolerance.loudest &&
    needed <= leastSize(Lp.columns, x) * leastSize(Lp.start[Lp.columns], Lp.value) &&
    needed <= min(leastSize(Lp.rows, lower), leastSize(Lp.rows, upper))
  );
}

/** After `addColumns`. A listed row's size in `Lp.sums` gives way to its least term. */
export function judgeRows(
  z: Reals,
  lower: Reals,
  upper: Reals,
  cost: Reals,
  slight: f64,
  negligible: f64,
): void {
  const columns = Lp.columns;
  const list = Doubtful.rows;
  const count = measureRows(
    from(z, columns),
    from(lower, columns),
    from(upper, columns),
    negligible,
    list,
  );
  Doubtful.count = count;
  // With many rows listed, it is quicker to ask first how small any term or limit can be.
  if (4 * count > Lp.rows && isPlainlyHeard(z, from(lower, columns), from(upper, columns))) return;
  mostDrift = 0;
  for (let t = 0; t < count; t++) {
    const i = list[t];
    Lp.sums[2 * i + 1] = weighRow(
      i,
      z[columns + i],
      lower[columns + i],
      upper[columns + i],
      slight,
    );
  }
  const hasDrifted = mostDrift !== 0;
  if (hasDrifted && Findings.faults === 0 && Tolerance.drift > Tolerance.residual) {
    if (driftsAlone(z, lower, upper)) Findings.faults = BREACHED;
  }
  if (count > 0 && Findings.faults === 0 && hidesTerm(count, list, z)) {
    excuseRows(z, lower, upper, cost);
    if (hidesTerm(count, list, z)) Findings.faults = DROWNED;
  }
  // A better solve may mend a breach or a drift, and only then is the rest in question.
  if (Findings.faults & BREACHED || (Findings.faults && hasDrifted)) Findings.faults = BREACHED;
}

/** After `judgeRows`: the violation, once each row is let off this share of the sum of its terms' sizes. It stops beyond `most`. */
export function violationBeyond(z: Reals, lower: Reals, upper: Reals, share: f64, most: f64): f64 {
  let worst = 0.0;
  for (let v = 0, i = -Lp.columns; i < Lp.rows && worst <= most; v++, i++) {
    const isBelow = lower[v] - z[v] > z[v] - upper[v];
    const breach = isBelow ? lower[v] - z[v] : z[v] - upper[v];
    if (!(breach > 0)) continue;
    const size = i >= 0 ? sizeOfRow(i) : 0;
    worst = max(worst, (breach - share * size) / max(1.0, abs(isBelow ? lower[v] : upper[v])));
  }
  return worst;
}
