import { AT_LOWER, AT_UPPER, BASIC, FREE, Size, spend, State, Var } from "../state";
import { makeBasic, rest } from "../status";
import { Lu, rewind } from "./factors";
import { eliminateNucleus } from "./nucleus";
import { Active, takePivot } from "./pivots";
import { takeSingletons } from "./singletons";
import { STEP, targetOf, transpose } from "./steps";

/** The status of rest that is nearest to a variable's value. */
export function nearestRest(v: i32): u8 {
  const value = Var.value[v];
  const below = value - Var.lower[v];
  const above = Var.upper[v] - value;
  if (abs(value) < min(below, above)) return FREE;
  return below <= above ? AT_LOWER : AT_UPPER;
}

/** Columns without a pivot leave the basis, and rows without one enter it. */
function repair(basics: i32): void {
  const lu = Lu.now;
  const pivots = Active.slots;
  if (pivots === basics && pivots === Size.rows) return;
  State.valuesStale = State.pricesStale = true;
  for (let j = 0; j < Size.columns; j++) {
    if (Var.status[j] !== BASIC) continue;
    const slot = lu.slotOfVariable[j];
    if (slot >= pivots || lu.variable[slot] !== j) Var.value[j] = rest(j, nearestRest(j));
  }
  for (let i = 0; i < Size.rows; i++) {
    if (lu.slotOfRow[i] >= 0) continue;
    takePivot(i, Size.columns + i, -1, 0);
    makeBasic(Size.columns + i);
  }
  spend(2 * Size.variables);
}

/** Factorises the basic variables, however many they are, and makes a true basis of them. */
export function factorize(): void {
  const began = State.work;
  const lu = (Lu.now = Lu.spare);
  const rows = Size.rows;
  const lower = lu.lower;
  const upper = lu.upper;
  rewind(lu);
  lower.count = upper.count = 0;
  const basics = takeSingletons();
  if (Active.listed > 0) eliminateNucleus();
  repair(basics);
  lower.start[rows] = lower.count;
  upper.start[rows] = upper.count;
  const slotOfRow = lu.slotOfRow;
  for (let step = lower.data, end = lower.address(lower.count); step < end; step += STEP) {
    store<u32>(step, slotOfRow[targetOf(step)] << 3);
  }
  transpose(lower, lu.lowerByRow, rows);
  transpose(upper, lu.upperByRow, rows);
  spend(200 + 2 * rows + 4 * (lower.count + upper.count));
  lu.cost = <i32>min<i64>(State.work - began, 1 << 29);
  State.factorsStale = State.factorsOwed = false;
}
