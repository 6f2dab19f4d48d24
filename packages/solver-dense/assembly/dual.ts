// The dual simplex, with steepest-edge pricing.
import { pair } from "../../linalg/assembly/arrays";
import { flip, gain, resetBounds, rest } from "./position";
import { chooseEntering, Ratio } from "./ratio-test";
import {
  AT_LOWER,
  AT_UPPER,
  Column,
  INFEASIBLE,
  Io,
  jitter,
  mayPivot,
  OPTIMAL,
  OUT_OF_WORK,
  Row,
  State,
  tableauRow,
  Var,
  Work,
} from "./state";
import { addGatheredRow, exchange, gatherColumn, gatherRow, moveAlongColumn } from "./tableau";
import { EXCUSED, PERTURBATION } from "./tolerances";

/** After this many steps of length zero in a row, the costs are perturbed. */
const STALL = 20;

/** The row whose breach is largest beside its norm, or -1 if the basis is primal feasible. */
export function chooseRow(): i32 {
  const value = Row.value;
  const lower = Row.lower;
  const upper = Row.upper;
  const weight = Row.weight;
  let best = -1;
  let bestScore = 0.0;
  for (let i = 0, rows = Row.count; i < rows; i++) {
    if (ASC_FEATURE_SIMD) {
      for (const toBeat = f64x2.splat(bestScore); i + 2 < rows; i += 2) {
        const z = pair(value, i);
        const over = f64x2.pmax(f64x2.sub(pair(lower, i), z), f64x2.sub(z, pair(upper, i)));
        const square = f64x2.mul(over, f64x2.abs(over));
        if (i64x2.bitmask(f64x2.le(square, f64x2.mul(toBeat, pair(weight, i)))) !== 3) break;
      }
    }
    const below = lower[i] - value[i];
    const above = value[i] - upper[i];
    if (below <= 0 && above <= 0) continue;
    const breach = below > 0 ? below : above;
    if (breach * breach <= bestScore * weight[i]) continue;
    bestScore = (breach * breach) / weight[i];
    best = i;
  }
  return best;
}

/** Shifts the costs so that the basis is dual feasible. The primal phase undoes the difference. */
function shiftCosts(): void {
  for (let j = 0; j < Column.count; j++) {
    const price = Column.price[j];
    const wrong = gain(j, price) > State.dualTolerance;
    Column.shifted[j] = wrong ? (isNaN(Column.move[j]) ? 0 : -price) : price;
  }
}

function perturbCosts(): void {
  const size = PERTURBATION * (State.dualTolerance > 0 ? State.dualTolerance : 1);
  for (let j = 0; j < Column.count; j++) {
    if (!isNaN(Column.move[j])) Column.shifted[j] += Column.move[j] * size * jitter();
  }
}

/** Writes the weights of the rows that prove the gathered row p infeasible. */
function writeRay(p: i32, direction: f64): void {
  for (let v = Column.room; v < Column.room + Row.count; v++) Io.result[v] = 0;
  Io.result[Row.variable[p]] = direction * Var.inverseUnit[Row.variable[p]];
  for (let t = 0; t < Work.rowCount; t++) {
    const v = Column.variable[Work.rowIndex[t]];
    Io.result[v] = -direction * Work.rowValue[t] * Var.inverseUnit[v];
  }
}

/** Pivots until the basis is primal feasible. */
export function dualPhase(): i32 {
  shiftCosts();
  let stalled = 0;
  for (let p = chooseRow(); p >= 0; p = chooseRow()) {
    if (!mayPivot()) return OUT_OF_WORK;
    const leaving = Row.variable[p];
    const rises = Row.value[p] < Row.lower[p];
    const direction = rises ? 1.0 : -1.0;
    const target = rises ? Var.lower[leaving] : Var.upper[leaving];
    const tolerance = Var.tolerance[leaving];

    gatherRow(p);
    const q = chooseEntering(direction, abs(target - Row.value[p]), tolerance);
    if (q < 0) {
      if (Ratio.unmended > EXCUSED * tolerance) {
        writeRay(p, direction);
        return INFEASIBLE;
      }
      Var.tolerance[leaving] = Ratio.unmended + tolerance;
      resetBounds(p);
      continue;
    }
    for (let t = 0; t < Ratio.flips; t++) flip(Work.candidate[t]);

    gatherColumn(q);
    const step = (target - Row.value[p]) / tableauRow(p)[q];
    moveAlongColumn(step);
    Row.value[p] = Column.value[q] + step;
    // A reduced cost slightly on the wrong side counts as zero, so that no step goes backwards.
    const price = gain(q, Column.shifted[q]) < 0 ? Column.shifted[q] : 0;
    exchange(p, q);
    resetBounds(p);
    Column.value[q] = rest(q, rises ? AT_LOWER : AT_UPPER);
    Column.shifted[q] = 0;
    if (price !== 0) addGatheredRow(p, price, Column.shifted);

    stalled = abs(price) > State.dualTolerance ? 0 : stalled + 1;
    if (stalled === STALL) {
      perturbCosts();
      stalled = 0;
    }
  }
  return OPTIMAL;
}
