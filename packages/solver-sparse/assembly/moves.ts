// Updating values and duals as variables move.
import { addColumn, solve, STEP_OF_VALUES } from "./factors/solves";
import { list } from "./faults";
import { Packed } from "./memory";
import { Size, spend, State, Var, Work } from "./state";
import { rest } from "./status";
import { CANCELLATION } from "./tolerances";

let moved = false;

/** a + b, or zero where they cancel but for rounding. */
export function sum(a: f64, b: f64): f64 {
  const keep = <i64>(abs(a + b) <= CANCELLATION * abs(a)) - 1;
  return reinterpret<f64>(reinterpret<i64>(a + b) & keep);
}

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
    const z = (value[v] = sum(value[v], -step * rate[t]));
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

/** Adds a multiple of the pivot's row of B⁻¹ to the duals, which zeroes the entering price. */
export function moveDuals(entering: i32, step: f64): void {
  const row = Work.inverseRow;
  const dual = Work.dual;
  if (step !== 0) {
    for (let t = 0, count = row.count; t < count; t++) {
      const i = row.index[t];
      dual[i] = sum(dual[i], step * row.value[t]);
    }
    State.priceUpdates++;
    spend(row.count + (row.count >> 1));
  }
  if (entering >= Size.columns)
    dual[entering - Size.columns] = Var.cost[entering] + Var.shift[entering];
}
