// Moving non-basic variables, and the basic ones with them.
import { addColumn, solve, STEP_OF_VALUES } from "./factors/solves";
import { list } from "./faults";
import { Packed } from "./memory";
import { spend, State, Var, Work } from "./state";
import { rest } from "./status";

let moved = false;

/** Subtracts a multiple of a vector from the basic values, and lists the breaches that result. */
export function moveBasics(vector: Packed, step: f64): void {
  const index = vector.index;
  const rate = vector.value;
  const value = Var.value;
  const lower = Var.lower;
  const upper = Var.upper;
  const tolerance = State.primalTolerance;
  for (let t = 0, count = vector.count; t < count; t++) {
    const v = index[t];
    const z = (value[v] -= step * rate[t]);
    if (<i32>(lower[v] - z > tolerance) | <i32>(z - upper[v] > tolerance)) list(v);
  }
  State.valueUpdates++;
  spend(2 * vector.count);
}

/** Gives a non-basic variable another rest. `carryBasics` must follow, before any other solve. */
export function shiftRest(v: i32, wanted: u8): void {
  const value = rest(v, wanted);
  const change = value - Var.value[v];
  Var.value[v] = value;
  if (change === 0 || State.valuesStale) return;
  addColumn(v, change);
  moved = true;
}

export function carryBasics(): void {
  if (!moved) return;
  moved = false;
  solve(STEP_OF_VALUES, State.boundSize, Work.other);
  moveBasics(Work.other, 1);
}
