// Pricing weights: squared norms of the rows of B⁻¹ for the dual phase, and of the edges for the
// primal. The pivot's own is exact at no cost. A short solve only raises the others from it, as
// Devex does. A long one updates them as steepest edges, which takes one more solve for each pivot.
import { addBasic, addRows, EDGES, solve, solveTransposed, WEIGHTS } from "./factors/solves";
import { fill, larger, next, Packed, pair, Reals, setTwo, two } from "./memory";
import { dotColumn } from "./position";
import { Size, spend, State, Var, Work } from "./state";

/** No weight is smaller, however its update cancels. */
const LEAST_WEIGHT = 1e-4;

export function resetWeights(): void {
  if (State.rowsAreWeighed) fill(Var.rowWeight, Size.variables, 1);
  if (State.edgesAreWeighed) fill(Var.edgeWeight, Size.variables, 1);
  spend((<i32>State.rowsAreWeighed + <i32>State.edgesAreWeighed) * (Size.variables >> 2));
  State.rowsAreWeighed = State.edgesAreWeighed = false;
}

/** The caller has written weights of its own. */
export function takeWeights(): void {
  State.rowsAreWeighed = State.edgesAreWeighed = true;
}

function raise(weights: Reals, vector: Packed, gain: f64): void {
  const index = vector.index;
  const value = vector.value;
  const count = vector.count;
  let t = 0;
  if (ASC_FEATURE_SIMD) {
    for (const gains = f64x2.splat(gain); t + 1 < count; t += 2) {
      const a = index[t];
      const b = next(index, t);
      const least = f64x2.mul(f64x2.mul(pair(value, t), pair(value, t)), gains);
      setTwo(weights, a, b, f64x2.pmax(two(weights, a, b), least));
    }
  }
  for (; t < count; t++) weights[index[t]] = larger(weights[index[t]], value[t] * value[t] * gain);
  spend(count);
}

/** Spreads `Work.other` into `Work.sum`, or clears it there. */
function spread(factor: f64): void {
  const other = Work.other;
  for (let t = 0; t < other.count; t++) Work.sum[other.index[t]] = factor * other.value[t];
  spend(other.count);
}

/** w += r²·weight − 2r·τ, with r the column over the pivot, and τ = B⁻¹ times the row of B⁻¹. */
export function updateRowWeights(entering: i32, pivot: f64, weight: f64): void {
  const weights = Var.rowWeight;
  const column = Work.column;
  const inverse = 1 / pivot;
  weights[entering] = max(LEAST_WEIGHT, weight * inverse * inverse);
  if (State.pivots < State.steepestFrom) return raise(weights, column, weight * inverse * inverse);
  addRows(Work.inverseRow);
  solve(WEIGHTS, 1, Work.other);
  spread(1);
  for (let t = 0; t < column.count; t++) {
    const v = column.index[t];
    const ratio = column.value[t] * inverse;
    weights[v] = larger(LEAST_WEIGHT, weights[v] + ratio * (ratio * weight - 2 * Work.sum[v]));
  }
  spread(0);
  spend(2 * column.count);
}

/** γ += r²·weight − 2r·(its column)·B⁻ᵀ·(the entering column), with r the row over the pivot. */
export function updateEdgeWeights(leaving: i32, pivot: f64, weight: f64): void {
  const weights = Var.edgeWeight;
  const row = Work.pivotRow;
  const column = Work.column;
  const inverse = 1 / pivot;
  weights[leaving] = max(1.0, weight * inverse * inverse);
  if (State.pivots < State.steepestFrom) return raise(weights, row, weight * inverse * inverse);
  for (let t = 0; t < column.count; t++) addBasic(column.index[t], column.value[t]);
  solveTransposed(EDGES, 1, Work.other);
  spread(1);
  for (let t = 0; t < row.count; t++) {
    const v = row.index[t];
    const ratio = row.value[t] * inverse;
    const updated = weights[v] + ratio * (ratio * weight - 2 * dotColumn(Work.sum, v));
    weights[v] = larger(1 + ratio * ratio, updated);
  }
  spread(0);
  spend(3 * column.count + 10 * row.count);
}
