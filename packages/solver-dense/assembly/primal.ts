// The primal simplex, with Devex pricing and Harris's ratio test.
import { pair } from "../../linalg/assembly/arrays";
import { resetBounds, rest } from "./position";
import {
  AT_LOWER,
  AT_UPPER,
  Column,
  Io,
  jitter,
  mayPivot,
  OPTIMAL,
  OUT_OF_WORK,
  Row,
  State,
  tableauRow,
  UNBOUNDED,
  Var,
  Work,
} from "./state";
import { exchange, gatherColumn, gatherRow, moveAlongColumn } from "./tableau";
import { PERTURBATION, PIVOT } from "./tolerances";

/** After this many steps of length zero in a row, the bounds are perturbed. */
const STALL = 20;

/** The column whose gain is largest beside its weight, or -1 if the basis is dual feasible. */
export function chooseColumn(): i32 {
  const price = Column.price;
  const moves = Column.move;
  const weight = Column.weight;
  const tolerance = State.dualTolerance;
  let best = -1;
  let bestScore = 0.0;
  for (let j = 0, columns = Column.count; j < columns; j++) {
    if (ASC_FEATURE_SIMD) {
      const allowed = f64x2.splat(-tolerance);
      for (const toBeat = f64x2.splat(bestScore); j + 2 < columns; j += 2) {
        const both = pair(price, j);
        const isRight = f64x2.ge(f64x2.mul(both, pair(moves, j)), allowed);
        const isLess = f64x2.le(f64x2.mul(both, both), f64x2.mul(toBeat, pair(weight, j)));
        if (i64x2.bitmask(v128.or(isRight, isLess)) !== 3) break;
      }
    }
    const d = price[j];
    // A free column's NaN fails the first comparison.
    if (d * moves[j] >= -tolerance || abs(d) <= tolerance) continue;
    if (d * d <= bestScore * weight[j]) continue;
    bestScore = (d * d) / weight[j];
    best = j;
  }
  return best;
}

let perturbed = false;

function perturbBounds(): void {
  perturbed = true;
  for (let i = 0; i < Row.count; i++) {
    const size = PERTURBATION * Var.tolerance[Row.variable[i]];
    Row.lower[i] -= size * jitter();
    Row.upper[i] += size * jitter();
  }
}

/** How far row i's variable can go at the given rate before it leaves its working bounds. */
function room(i: i32, rate: f64): f64 {
  return rate > 0 ? Row.upper[i] - Row.value[i] : Row.value[i] - Row.lower[i];
}

/** The same without the tolerance, and without the rounding of taking it off where that can be. */
function exactRoom(i: i32, rate: f64): f64 {
  const v = Row.variable[i];
  if (perturbed) return room(i, rate) - Var.tolerance[v];
  return rate > 0 ? Var.upper[v] - Row.value[i] : Row.value[i] - Var.lower[v];
}

/** From `chooseRow`: the length of the step. */
let length = 0.0;

/** The row that stops the gathered column's move, or -1 if none does within `range`. */
function chooseRow(direction: f64, range: f64): i32 {
  const index = Work.columnIndex;
  const values = Work.columnValue;
  const count = Work.columnCount;
  let limit = Infinity;
  for (let t = 0; t < count; t++) {
    const size = abs(values[t]);
    if (size <= PIVOT) continue;
    const distance = room(index[t], direction * values[t]);
    if (distance < limit * size) limit = max(distance, 0.0) / size;
  }
  length = range;
  if (range <= limit) return -1;
  let best = -1;
  let bestSize = PIVOT;
  for (let t = 0; t < count; t++) {
    const size = abs(values[t]);
    if (size <= bestSize) continue;
    const i = index[t];
    const reach = exactRoom(i, direction * values[t]) / size;
    if (reach > limit) continue;
    best = i;
    bestSize = size;
    length = max(reach, 0.0);
  }
  return best;
}

/** Writes the direction of the gathered column q, by the LP's columns. */
function writeRay(q: i32, direction: f64): void {
  for (let j = 0; j < Column.count; j++) Io.result[j] = 0;
  Io.result[Column.variable[q]] = direction * Io.unit[Column.variable[q]];
  for (let t = 0; t < Work.columnCount; t++) {
    const v = Row.variable[Work.columnIndex[t]];
    Io.result[v] = direction * Work.columnValue[t] * Io.unit[v];
  }
}

/** After an exchange in column q, with the new pivot row gathered. */
function updateWeights(q: i32, entering: f64): void {
  const weight = Column.weight;
  weight[q] = 1;
  for (let t = 0, count = Work.rowCount; t < count; t++) {
    const j = Work.rowIndex[t];
    const estimate = Work.rowValue[t] * Work.rowValue[t] * entering;
    if (estimate > weight[j]) weight[j] = estimate;
  }
}

/**
 * Pivots until the basis is dual feasible. A variable leaves where it stands, which may be off its
 * bound by a tolerance or a perturbation; the next `settle` puts it back.
 */
export function primalPhase(): i32 {
  perturbed = false;
  let stalled = 0;
  for (let q = chooseColumn(); q >= 0; q = chooseColumn()) {
    if (!mayPivot()) return OUT_OF_WORK;
    const direction = Column.price[q] < 0 ? 1.0 : -1.0;
    gatherColumn(q);
    const p = chooseRow(direction, Column.range[q]);
    if (length === Infinity) {
      writeRay(q, direction);
      return UNBOUNDED;
    }
    moveAlongColumn(direction * length);
    const value = Column.value[q] + direction * length;
    if (p < 0) {
      rest(q, direction > 0 ? AT_UPPER : AT_LOWER);
      Column.value[q] = value;
      continue;
    }

    const rises = direction * tableauRow(p)[q] > 0;
    stalled = length > Var.tolerance[Column.variable[q]] ? 0 : stalled + 1;
    gatherRow(p);
    exchange(p, q);
    updateWeights(q, Column.weight[q]);
    rest(q, rises ? AT_UPPER : AT_LOWER);
    Column.value[q] = Row.value[p];
    Row.value[p] = value;
    resetBounds(p);
    if (stalled === STALL) {
      perturbBounds();
      stalled = 0;
    }
  }
  return OPTIMAL;
}

export function resetWeights(): void {
  for (let j = 0; j < Column.count; j++) Column.weight[j] = 1;
}
