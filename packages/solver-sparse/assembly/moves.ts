// Updating values and duals as variables move.
import { addColumn, addToRow, solve, STEP_OF_VALUES } from "./factors/solves";
import { Faults } from "./faults";
import { Packed } from "./memory";
import { Matrix, Size, spend, State, Var, Work } from "./state";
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
    if (<i32>(lower[v] - z > tolerance) | <i32>(z - upper[v] > tolerance)) Faults.breaches.add(v);
  }
  State.valuesAreHome = false;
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

/** The sum of a row's terms, its own variable's included, which is zero at any basis. */
export function residualOf(row: i32): f64 {
  const end = Matrix.rowStart[row + 1];
  let residual = 0.0;
  for (let p = Matrix.rowStart[row]; p < end; p++) {
    residual += Matrix.rowValue[p] * Var.value[Matrix.rowVariable[p]];
  }
  spend(20 + 2 * (end - Matrix.rowStart[row]));
  return residual;
}

/** Has the basic variables make up for a row's new entries. It goes before any `shiftRest`. */
export function mendRow(row: i32): void {
  addToRow(row, residualOf(row));
  moved = true;
}

export function carryBasics(): void {
  if (!moved) return;
  moved = false;
  solve(STEP_OF_VALUES, State.boundSize, Work.other);
  moveBasics(Work.other, 1);
}

/** Subtracts a multiple of the pivot row from the prices, and lists the gains that result. */
export function movePrices(step: f64): void {
  const row = Work.pivotRow;
  const index = row.index;
  const rate = row.value;
  const price = Var.price;
  const moves = Var.move;
  const tolerance = State.dualTolerance;
  for (let t = 0, count = row.count; t < count; t++) {
    const v = index[t];
    if (!((price[v] -= step * rate[t]) * moves[v] >= -tolerance)) Faults.gains.add(v);
  }
  spend(3 * row.count);
}

/** Adds a multiple of the pivot's row of B⁻¹ to the duals, which zeroes the entering price. */
export function moveDuals(entering: i32, step: f64): void {
  const row = Work.inverseRow;
  const dual = Work.dual;
  State.pricesAreHome = false;
  if (step !== 0) {
    const index = row.index;
    const rate = row.value;
    for (let t = 0, count = row.count; t < count; t++) {
      const i = index[t];
      dual[i] = sum(dual[i], step * rate[t]);
    }
    State.priceUpdates++;
    spend(row.count + (row.count >> 1));
  }
  if (entering >= Size.columns)
    dual[entering - Size.columns] = Var.cost[entering] + Var.shift[entering];
}
