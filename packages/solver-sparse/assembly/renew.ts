// Starting again from fresh factors, when updates have become dear or doubtful.
import { factorize } from "./factors/factorize";
import { Lu } from "./factors/factors";
import { computePrices, computeValues } from "./position";
import { PIVOT_MISMATCH, WEAK_PIVOT } from "./tolerances";

/** Fresh factors cannot be bettered, so their pivots may differ by this many times more. */
const FRESH_LENIENCY = 1e4;

export function renew(): void {
  factorize();
  computePrices();
  computeValues();
}

/** Whether a pivot may be used, given its value in the column and in the row. */
export function isSound(pivot: f64, rowPivot: f64): bool {
  const allowed = PIVOT_MISMATCH * abs(pivot);
  if (Lu.now.updates === 0) return abs(pivot - rowPivot) < FRESH_LENIENCY * allowed;
  return abs(pivot) > WEAK_PIVOT && abs(pivot - rowPivot) < allowed;
}
