// The values and prices of the present basis, computed afresh, and the row that updates prices.
import { addBasic, addColumn, DUALS, solve, solveTransposed, VALUES } from "./factors/solves";
import { forgetBreaches, forgetGains } from "./faults";
import { basics, before, BLOCK, keepOnly, nonZeros } from "./masks";
import { clear, copy, Indices, Packed } from "./memory";
import { Movable, multiplyMovable, multiplyPacked } from "./movable";
import { Matrix, Size, spend, State, Var, Work } from "./state";
import { TINY } from "./tolerances";

/** The work of visiting a row, whose length is hard to predict. */
const ROW_WORK = 5;

export function computeValues(): void {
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

/** Whether a vector by row is so dense that its product is quicker by the movable columns. */
function isQuickerByColumns(row: Packed): bool {
  // The rows that a row of B⁻¹ reaches tend to be the long ones, about twice the mean.
  const entries = <i64>Matrix.movableEntries;
  const byRows = <i64>row.count * (ROW_WORK * Size.rows + 4 * entries);
  return byRows > (entries + (entries >> 1) + row.count) * Size.rows && 8 * row.count > Size.rows;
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
  // One product pays for listing the movable columns only if they are few.
  const isListed = !Movable.isStale || 2 * Matrix.movableEntries < duals.count;
  if (isListed && State.costsShifted === 0 && isQuickerByColumns(duals)) priceByColumns();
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

/** Adds a sparse vector by row times the movable columns to `Work.sum`, and lists where. */
function multiplyRows(row: Packed, index: Indices): i32 {
  const start = Matrix.rowStart;
  const split = Matrix.rowSplit;
  const variable = Matrix.rowVariable;
  const value = Matrix.rowValue;
  const sum = Work.sum;
  const marked = Work.marked;
  let listed = 0;
  let entries = 0;
  for (let t = 0, count = row.count; t < count; t++) {
    const i = row.index[t];
    const weight = row.value[t];
    const end = split[i];
    entries += end - start[i];
    for (let p = start[i]; p < end; p++) {
      const v = variable[p];
      sum[v] += weight * value[p];
      index[listed] = v;
      listed += 1 - marked[v];
      marked[v] = 1;
    }
  }
  for (let t = 0; t < listed; t++) marked[index[t]] = 0;
  spend(ROW_WORK * row.count + 2 * entries);
  return listed;
}

/** `Work.pivotRow`: a vector by row times the columns of the movable variables. */
export function priceRow(row: Packed): void {
  const sum = Work.sum;
  const index = Work.pivotRow.index;
  const result = Work.pivotRow.value;
  const flat = isQuickerByColumns(row);
  if (flat) multiplyPacked(row);
  const listed = flat ? Movable.count : multiplyRows(row, index);
  const listing = flat ? Movable.variable : index;
  const tiny = TINY * State.sharpness;
  let kept = 0;
  for (let t = 0; t < listed; t++) {
    const v = listing[t];
    const entry = sum[v];
    sum[v] = 0;
    index[kept] = v;
    result[kept] = entry;
    kept += <i32>(abs(entry) > tiny);
  }
  Work.pivotRow.count = kept;
  spend(2 * listed);
}

export function squaredNorm(vector: Packed): f64 {
  const value = vector.value;
  let even = 0.0;
  let odd = 0.0;
  let t = 0;
  for (const count = vector.count; t + 1 < count; t += 2) {
    even += value[t] * value[t];
    odd += value[t + 1] * value[t + 1];
  }
  return even + odd + (t < vector.count ? value[t] * value[t] : 0);
}
