// What a caller may ask about the basis of the last optimum.
import { payFactors } from "./catch-up";
import { writeRay } from "./dual";
import { solveRow } from "./factors/solves";
import { BASIC, Var, Work } from "./state";

export function isBasic(v: i32): bool {
  return Var.status[v] === BASIC;
}

/** Writes to `Io.ray` how fast a basic variable moves with each row. */
export function writeRates(v: i32): void {
  payFactors();
  solveRow(v, Work.inverseRow);
  writeRay(Var.unit[v]);
}
