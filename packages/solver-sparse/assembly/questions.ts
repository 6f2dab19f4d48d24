// What a caller may ask about the basis of the last optimum.
import { payFactors } from "./catch-up";
import { writeRay } from "./dual";
import { solveRow } from "./factors/solves";
import { clear } from "./memory";
import { findCorrection } from "./refine";
import { BASIC, Io, Size, spend, Var, Work } from "./state";

export function isBasic(v: i32): bool {
  return Var.status[v] === BASIC;
}

/** Writes to `Io.ray` how fast a basic variable moves with each row. */
export function writeRates(v: i32): void {
  payFactors();
  solveRow(v, Work.inverseRow);
  writeRay(Var.unit[v]);
}

/** Writes to `Io.ray` how far each variable is beyond its bounds at the exact vertex, to far below its last digit. */
export function writeBreaches(): void {
  payFactors();
  findCorrection();
  const change = Work.other;
  const breach = Io.ray;
  clear(breach, Size.variables);
  for (let t = 0; t < change.count; t++) breach[change.index[t]] = change.value[t];
  for (let v = 0; v < Size.variables; v++) {
    const below = Var.lower[v] - Var.value[v] - breach[v];
    breach[v] = max(below, Var.value[v] - Var.upper[v] + breach[v]) * Var.unit[v];
  }
  spend(2 * Size.variables);
}
