// An LP may be infeasible by its own rounding, as a network is whose loads were summed. The breach
// then lands on one basic variable, however small its terms. A nudge spreads it over the rows that
// determine that variable, where it is only rounding. It lasts until the values are computed afresh.
import { addToRow, solve, STEP_OF_VALUES } from "./factors/solves";
import { moveBasics } from "./moves";
import { BASIC, Matrix, spend, State, Var, Work } from "./state";

let share = 0.0;

/** A breach of up to this share of the rounded limits that determine it may be nudged away. At first, none may. */
export function allowNudges(rounding: f64): void {
  share = rounding;
}

/** Whether a number has more than 40 significant bits, so that it may have been rounded. */
function isLong(value: f64): bool {
  return (reinterpret<u64>(value) & 0x1fff) !== 0;
}

/** The summed sizes of a row's terms, or of those alone that rest on a long limit. */
function sizeOfRow(row: i32, ofLimits: bool): f64 {
  const end = Matrix.rowStart[row + 1];
  let size = 0.0;
  for (let p = Matrix.rowStart[row]; p < end; p++) {
    const v = Matrix.rowVariable[p];
    if (ofLimits && (Var.status[v] === BASIC || !isLong(Var.value[v]))) continue;
    size += abs(Matrix.rowValue[p] * Var.value[v]);
  }
  spend(2 * (end - Matrix.rowStart[row]));
  return size;
}

function weighRows(ofLimits: bool): f64 {
  const row = Work.inverseRow;
  let total = 0.0;
  for (let t = 0; t < row.count; t++)
    total += abs(row.value[t]) * sizeOfRow(row.index[t], ofLimits);
  return total;
}

/** Lowers by `excess` the basic variable whose row is in `Work.inverseRow`. False if that is more than rounding. */
export function nudge(excess: f64): bool {
  if (share === 0 || State.nudgesLeft === 0 || !(abs(excess) <= share * weighRows(true)))
    return false;
  const row = Work.inverseRow;
  const total = weighRows(false);
  for (let t = 0; t < row.count; t++) {
    const i = row.index[t];
    const offset = (excess / total) * copysign(sizeOfRow(i, false), row.value[t]);
    Work.offset[i] += offset;
    addToRow(i, offset);
  }
  solve(STEP_OF_VALUES, abs(excess), Work.other);
  moveBasics(Work.other, 1);
  State.nudgesLeft--;
  State.isNudged = true;
  return true;
}
