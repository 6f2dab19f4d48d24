// What the test of a point has found so far.
import { BREACHED, Lp, Tolerance } from "./state";

export class Findings {
  /** How many variables are in `Lp.list`. */
  static listed: i32 = 0;
  static faults: i32 = 0;
  static violation: f64 = 0;
}

/** Whether a breach is at most `slight` beside its limit, or its variable's unit if that is below 1. */
export function isSlight(v: i32, breach: f64, limit: f64, slight: f64): bool {
  return breach <= slight * max(min(1.0, Lp.unit[v]), abs(limit));
}

/** Whether limits cross by more than their rounding. No residual excuses that. */
export function crosses(lower: f64, upper: f64): bool {
  return lower - upper > min(Tolerance.crossing * abs(lower), Tolerance.loudest);
}

export function noteBreach(v: i32, z: f64, lower: f64, upper: f64, slight: f64): void {
  const limit = lower - z > z - upper ? lower : upper;
  const breach = max(lower - z, z - upper);
  const relative = breach / max(1.0, abs(limit));
  if (!(relative <= Findings.violation)) Findings.violation = isNaN(relative) ? Infinity : relative;
  if (!isSlight(v, breach, limit, slight)) Lp.list[Findings.listed++] = v;
  Findings.faults |= BREACHED;
}
