// An LP may be infeasible by its own rounding, as a network is whose loads were summed. The breach
// then lands on one basic variable, however small its terms. A nudge spreads it over the rows that
// determine that variable, where it is only rounding. It lasts until the values are computed afresh.
import { addToRow, solve, STEP_OF_VALUES } from "./factors/solves";
import { moveBasics } from "./moves";
import { Matrix, spend, State, Var, Work } from "./state";

let share = 0.0;

/** A breach of up to this share of the terms that determine it may be nudged away. At first, none may. */
export function allowNudges(rounding: f64): void {
  share = rounding;
}

function sizeOfRow(row: i32): f64 {
  const end = Matrix.rowStart[row + 1];
  let size = 0.0;
  for (let p = Matrix.rowStart[row]; p < end; p++) {
    size += abs(Matrix.rowValue[p] * Var.value[Matrix.rowVariable[p]]);
  }
  spend(2 * (end - Matrix.rowStart[row]));
  return size;
}

/** Lowers by `excess` the basic variable whose row is in `Work.inverseRow`. False if that is more than rounding. */
export function nudge(excess: f64): bool {
  if (share === 0 || State.nudgesLeft === 0) return false;
  const row = Work.inverseRow;
  let total = 0.0;
  for (let t = 0; t < row.count; t++) total += abs(row.value[t]) * sizeOfRow(row.index[t]);
  if (!(abs(excess) <= share * total)) return false;
  for (let t = 0; t < row.count; t++) {
    const i = row.index[t];
    const offset = (excess / total) * copysign(sizeOfRow(i), row.value[t]);
    Work.offset[i] += offset;
    addToRow(i, offset);
  }
  solve(STEP_OF_VALUES, abs(excess), Work.other);
  moveBasics(Work.other, 1);
  State.nudgesLeft--;
  State.isNudged = true;
  return true;
}
