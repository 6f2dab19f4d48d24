// Updating values and duals as variables move.
import { addColumn, addToRow, solve, STEP_OF_VALUES } from "./factors/solves";
import { Faults } from "./faults";
import { next, Packed, pair, Reals, setTwo, two } from "./memory";
import { Matrix, Size, spend, State, Var, Work } from "./state";
import { rest } from "./status";
import { CANCELLATION } from "./tolerances";

let moved = false;

/** a + b, or zero where they cancel but for rounding. */
function sum(a: f64, b: f64): f64 {
  return abs(a + b) <= CANCELLATION * abs(a) ? 0 : a + b;
}

function sums(a: v128, b: v128): v128 {
  const both = f64x2.add(a, b);
  const rounding = f64x2.mul(f64x2.splat(CANCELLATION), f64x2.abs(a));
  return v128.andnot(both, f64x2.le(f64x2.abs(both), rounding));
}

/** Adds a multiple of a vector to `target`, with zeros where that cancels. */
export function addMultiple(vector: Packed, factor: f64, target: Reals): void {
  const index = vector.index;
  const rate = vector.value;
  const count = vector.count;
  let t = 0;
  if (ASC_FEATURE_SIMD) {
    for (const factors = f64x2.splat(factor); t + 1 < count; t += 2) {
      const a = index[t];
      const b = next(index, t);
      setTwo(target, a, b, sums(two(target, a, b), f64x2.mul(factors, pair(rate, t))));
    }
  }
  for (; t < count; t++) target[index[t]] = sum(target[index[t]], factor * rate[t]);
  spend(count);
}

/** Subtracts a multiple of a vector from the basic values, and lists the breaches that result. */
export function moveBasics(vector: Packed, step: f64): void {
  const index = vector.index;
  const rate = vector.value;
  const count = vector.count;
  const value = Var.value;
  const lower = Var.lower;
  const upper = Var.upper;
  const tolerance = State.primalTolerance;
  let t = 0;
  if (ASC_FEATURE_SIMD) {
    const allowed = f64x2.splat(tolerance);
    for (const factors = f64x2.splat(-step); t + 1 < count; t += 2) {
      const a = index[t];
      const b = next(index, t);
      const z = sums(two(value, a, b), f64x2.mul(factors, pair(rate, t)));
      const below = f64x2.gt(f64x2.sub(two(lower, a, b), z), allowed);
      const mask = i64x2.bitmask(v128.or(below, f64x2.gt(f64x2.sub(z, two(upper, a, b)), allowed)));
      setTwo(value, a, b, z);
      if (mask === 0) continue;
      if (mask & 1) Faults.breaches.add(a);
      if (mask & 2) Faults.breaches.add(b);
    }
  }
  for (; t < count; t++) {
    const v = index[t];
    const z = (value[v] = sum(value[v], -step * rate[t]));
    if (lower[v] - z > tolerance || z - upper[v] > tolerance) Faults.breaches.add(v);
  }
  State.valuesAreHome = false;
  State.valueUpdates++;
  spend(count + (count >> 1));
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
  const dual = Work.dual;
  State.pricesAreHome = false;
  if (step !== 0) {
    addMultiple(Work.inverseRow, step, dual);
    State.priceUpdates++;
  }
  if (entering >= Size.columns)
    dual[entering - Size.columns] = Var.cost[entering] + Var.shift[entering];
}
