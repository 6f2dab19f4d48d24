// The values and prices of the present basis, computed afresh.
import { addBasic, addColumn, DUALS, solve, solveTransposed, VALUES } from "./factors/solves";
import { forgetBreaches, forgetGains } from "./faults";
import { basics, before, BLOCK, keepOnly, nonZeros } from "./masks";
import { clear, copy, Packed, pair } from "./memory";
import { Movable, multiplyMovable } from "./movable";
import { isQuickerByColumns } from "./pivot-row";
import { Matrix, Size, spend, State, Var, Work } from "./state";

export function forgetNudges(): void {
  if (!State.isNudged) return;
  clear(Work.offset, Size.rows);
  State.isNudged = false;
  State.valuesStale = true;
}

export function computeValues(): void {
  forgetNudges();
  const value = Var.value;
  const count = Size.variables;
  for (let first = 0; first < count; first += BLOCK) {
    const resting = nonZeros(value, first) & ~basics(first) & before(first, count);
    keepOnly(value, first, resting);
    for (let mask = resting; mask !== 0; mask &= mask - 1) {
      const v = first + ctz(mask);
      addColumn(v, -value[v]);
    }
  }
  const found = Work.other;
  const index = found.index;
  const result = found.value;
  solve(VALUES, State.boundSize, found);
  for (let t = 0, end = found.count; t < end; t++) value[index[t]] = result[t];
  State.valuesStale = State.valuesOwed = false;
  State.valueUpdates = 0;
  forgetBreaches();
  spend((count >> 1) + found.count);
}

/** Leaves the duals in `Work.dual`, and their non-zeros in `Work.other`. */
function computeDuals(): void {
  const cost = Var.cost;
  const shift = Var.shift;
  const isShifted = State.costsShifted > 0;
  const count = isShifted ? Size.variables : Size.columns;
  let listed = 0;
  for (let first = 0; first < count; first += BLOCK) {
    const costly = nonZeros(cost, first) | (isShifted ? nonZeros(shift, first) : 0);
    for (let mask = costly & basics(first) & before(first, count); mask !== 0; mask &= mask - 1) {
      const v = first + ctz(mask);
      addBasic(v, isShifted ? cost[v] + shift[v] : cost[v]);
      listed++;
    }
  }
  const duals = Work.other;
  const dual = Work.dual;
  solveTransposed(DUALS, State.costSize, duals);
  clear(dual, Size.rows);
  const index = duals.index;
  const value = duals.value;
  for (let t = 0, end = duals.count; t < end; t++) dual[index[t]] = value[t];
  spend((count >> 2) + 3 * listed + duals.count);
}

function priceByColumns(): void {
  const sum = Work.sum;
  const variable = Movable.variable;
  multiplyMovable(Work.dual);
  for (let t = 0; t < Movable.count; t++) {
    const v = variable[t];
    Var.price[v] = Var.cost[v] - sum[v];
  }
  for (let t = 0; t < Movable.count; t++) sum[variable[t]] = 0;
  spend(2 * Movable.count);
}

function priceByRows(duals: Packed): void {
  const price = Var.price;
  const cost = Var.cost;
  const shift = Var.shift;
  const count = Size.variables;
  if (State.costsShifted > 0) for (let v = 0; v < count; v++) price[v] = cost[v] + shift[v];
  else copy(price, cost, count);
  const start = Matrix.rowStart;
  const split = Matrix.rowSplit;
  const variable = Matrix.rowVariable;
  const value = Matrix.rowValue;
  let work = (count >> 2) + 3 * duals.count;
  for (let t = 0; t < duals.count; t++) {
    const i = duals.index[t];
    const dual = duals.value[t];
    for (let p = start[i], end = split[i]; p < end; p++) price[variable[p]] -= dual * value[p];
    work += split[i] - start[i];
  }
  spend(work);
}

export function computePrices(): void {
  computeDuals();
  const duals = Work.other;
  const reached = <i32>((<i64>Matrix.movableEntries * duals.count) / max(1, Size.rows));
  // One product pays for listing the movable columns only if they are few.
  const isListed = !Movable.isStale || 2 * Matrix.movableEntries < duals.count;
  if (isListed && State.costsShifted === 0 && isQuickerByColumns(duals, reached)) priceByColumns();
  else priceByRows(duals);
  State.pricesStale = false;
  State.priceUpdates = 0;
  forgetGains();
}

/** A vector by row times a variable's column. */
export function dotColumn(byRow: StaticArray<f64>, v: i32): f64 {
  const index = Matrix.index;
  const value = Matrix.value;
  let sum = 0.0;
  for (let p = Matrix.start[v], end = Matrix.start[v + 1]; p < end; p++) {
    sum += byRow[index[p]] * value[p];
  }
  return sum;
}

export function squaredNorm(vector: Packed): f64 {
  const value = vector.value;
  let even = 0.0;
  let odd = 0.0;
  let t = 0;
  if (ASC_FEATURE_SIMD) {
    let sums = f64x2.splat(0);
    for (const count = vector.count; t + 1 < count; t += 2) {
      sums = f64x2.add(sums, f64x2.mul(pair(value, t), pair(value, t)));
    }
    even = f64x2.extract_lane(sums, 0);
    odd = f64x2.extract_lane(sums, 1);
  }
  for (const count = vector.count; t + 1 < count; t += 2) {
    even += value[t] * value[t];
    odd += value[t + 1] * value[t + 1];
  }
  return even + odd + (t < vector.count ? value[t] * value[t] : 0);
}
