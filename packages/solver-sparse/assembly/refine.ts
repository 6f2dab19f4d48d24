// Iterative refinement of the values and the duals, with residuals in twice the precision.
import { addBasic, addRows, DUALS, solve, solveTransposed, VALUES } from "./factors/solves";
import { forgetBreaches, forgetGains } from "./faults";
import { Reals } from "./memory";
import { dotColumn } from "./position";
import { BASIC, Matrix, Size, spend, State, Var, Work } from "./state";

/** 2²⁷ + 1, which splits a number into halves whose products are exact. */
const SPLITTER = 134217729.0;
/** A correction that cancels a number to this share of itself shows that the number is zero. */
const CANCELLED = 1e-7;
/** Residuals are about this share of the numbers that they come from. */
const RESIDUAL_SIZE = 1e-9;

/** The rounding error of the last `addProduct`. */
let lost = 0.0;

/** sum + a·b, rounded, by Dekker's product and Knuth's sum. */
function addProduct(sum: f64, a: f64, b: f64): f64 {
  const product = a * b;
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  const productError = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  const total = sum + product;
  const taken = total - sum;
  lost = productError + (sum - (total - taken) + (product - taken));
  return total;
}

function correct(numbers: Reals, size: f64): void {
  const change = Work.other;
  for (let t = 0; t < change.count; t++) {
    const k = change.index[t];
    const corrected = numbers[k] + change.value[t];
    const noise = max(CANCELLED * abs(change.value[t]), size);
    numbers[k] = abs(corrected) > noise ? corrected : 0;
  }
  spend(3 * change.count);
}

/** Leaves in `Work.other` what the basic values lack. */
export function findCorrection(): void {
  const residual = Work.inverseRow;
  const high = Work.sum;
  const low = Work.column.value;
  const index = Matrix.index;
  const entry = Matrix.value;
  let work = 2 * Size.variables;
  for (let i = 0; i < Size.rows; i++) low[i] = -Work.offset[i];
  for (let v = 0; v < Size.variables; v++) {
    const value = Var.value[v];
    if (value === 0) continue;
    for (let p = Matrix.start[v], end = Matrix.start[v + 1]; p < end; p++) {
      high[index[p]] = addProduct(high[index[p]], entry[p], -value);
      low[index[p]] += lost;
    }
    work += 6 + 5 * (Matrix.start[v + 1] - Matrix.start[v]);
  }
  let count = 0;
  for (let i = 0; i < Size.rows; i++) {
    residual.index[count] = i;
    count += <i32>((residual.value[count] = high[i] + low[i]) !== 0);
    high[i] = 0;
  }
  residual.count = count;
  addRows(residual);
  solve(VALUES, RESIDUAL_SIZE * State.boundSize, Work.other);
  spend(work);
}

export function refineValues(): void {
  findCorrection();
  correct(Var.value, 1e-22 * State.boundSize);
  forgetBreaches();
}

function exactPrice(v: i32): f64 {
  let high = Var.cost[v] + Var.shift[v];
  let low = 0.0;
  for (let p = Matrix.start[v], end = Matrix.start[v + 1]; p < end; p++) {
    const dual = Work.dual[Matrix.index[p]];
    if (dual === 0) continue;
    high = addProduct(high, Matrix.value[p], -dual);
    low += lost;
  }
  return high + low;
}

/** Refines the duals, and prices the movable variables with them. */
export function refinePrices(): void {
  for (let v = 0; v < Size.variables; v++) {
    if (Var.status[v] !== BASIC) continue;
    const residual = exactPrice(v);
    if (residual !== 0) addBasic(v, residual);
  }
  solveTransposed(DUALS, RESIDUAL_SIZE * State.costSize, Work.other);
  correct(Work.dual, 1e-22 * State.costSize);
  for (let v = 0; v < Size.variables; v++) {
    if (Var.move[v] !== 0) Var.price[v] = Var.cost[v] + Var.shift[v] - dotColumn(Work.dual, v);
  }
  forgetGains();
  spend(8 * Size.variables + 3 * Size.entries);
}
