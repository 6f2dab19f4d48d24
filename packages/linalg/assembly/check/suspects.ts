// A basic variable has no price, so the gap says nothing of its breach. However small, that can take
// a dear step to mend, or have no remedy. These are the variables to ask a solver's basis about.
import { Reals } from "../arrays";
import { isSettledCheaply } from "./excuses";
import { buildRows, ByRow, Doubtful, Lp, MOVE, POINT_SIZE, sizeOfRow, Tolerance } from "./state";

function leastTermOf(i: i32, x: Reals): f64 {
  if (!ByRow.isBuilt) buildRows();
  let least = Infinity;
  for (let p = ByRow.start[i], end = ByRow.start[i + 1]; p < end; p++) {
    const term = abs(Lp.value[ByRow.entry[p]] * x[ByRow.column[p]]);
    least = select(term, least, <i32>(term < least) & <i32>(term > 0));
  }
  return least;
}

function hasCheapRemedy(i: i32, z: Reals, lower: Reals, upper: Reals, cost: Reals): bool {
  for (let p = ByRow.start[i], end = ByRow.start[i + 1]; p < end; p++) {
    if (isSettledCheaply(ByRow.column[p], z, lower, upper, cost)) return true;
  }
  return false;
}

/** Whether moving column j that far changes some row by more than a residual. */
function shiftsRow(j: i32, move: f64): bool {
  for (let p = Lp.start[j], end = Lp.start[j + 1]; p < end; p++) {
    if (abs(Lp.value[p]) * move > Tolerance.residual * sizeOfRow(Lp.index[p])) return true;
  }
  return false;
}

/**
 * After `measurePoint`: lists the suspects and gives their count. One that was beyond its limit by
 * more than a residual is listed as v, unless it is a column within `noise` times the largest value.
 * A row at its limit, whose rounding is more than `hair` of that limit or of one of its terms, is
 * listed as ~v. Rows that have a price are passed over; `prices` may be null.
 */
export function findSuspects(
  z: Reals,
  lower: Reals,
  upper: Reals,
  cost: Reals,
  prices: Reals,
  hair: f64,
  noise: f64,
): i32 {
  const list = Lp.list;
  let count = 0;
  for (let t = 0; t < Doubtful.count; t++) {
    const i = Doubtful.rows[t];
    const v = Lp.columns + i;
    if (changetype<usize>(prices) !== 0 && prices[v] !== 0) continue;
    const isBelow = lower[v] - z[v] > z[v] - upper[v];
    const limit = abs(isBelow ? lower[v] : upper[v]);
    const breach = isBelow ? lower[v] - z[v] : z[v] - upper[v];
    if (breach > Tolerance.residual * sizeOfRow(i)) {
      list[count++] = v;
      continue;
    }
    const least = min(limit > 0 ? limit : Infinity, leastTermOf(i, z));
    const hidesHair = breach + Lp.rowError[i] > hair * least;
    if (hidesHair && !hasCheapRemedy(i, z, lower, upper, cost)) list[count++] = ~v;
  }
  const j = Doubtful.movedColumn;
  const move = Lp.report[MOVE];
  if (move > noise * Lp.report[POINT_SIZE] && shiftsRow(j, move * Lp.unit[j])) {
    list[count++] = j;
  }
  return count;
}

function doubtOf(i: i32, z: Reals, lower: Reals, upper: Reals): f64 {
  const v = Lp.columns + i;
  return (max(lower[v] - z[v], z[v] - upper[v]) + Lp.countedError[i]) * Lp.inverseUnit[v];
}

/** Lists each variable with no price in which rounding may hide a breach of `most` units. Gives their count. */
export function findHiddenBreaches(
  z: Reals,
  lower: Reals,
  upper: Reals,
  prices: Reals,
  most: f64,
): i32 {
  let count = 0;
  for (let i = 0; i < Lp.rows; i++) {
    const v = Lp.columns + i;
    if (prices[v] === 0 && doubtOf(i, z, lower, upper) > most) Lp.list[count++] = v;
  }
  for (let j = 0; j < Lp.columns; j++) {
    if (prices[j] !== 0) continue;
    const least = most + min(z[j] - lower[j], upper[j] - z[j]) * Lp.inverseUnit[j];
    const end = Lp.start[j + 1];
    let p = Lp.start[j];
    while (p < end && !(doubtOf(Lp.index[p], z, lower, upper) > least)) p++;
    if (p < end) Lp.list[count++] = j;
  }
  return count;
}
