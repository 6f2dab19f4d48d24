// A variable's status, and the order of the rows' entries that goes with it.
import { Changed, STATUS } from "./journal";
import { noteMovable } from "./movable";
import { AT_LOWER, AT_UPPER, BASIC, FREE, Matrix, spend, Var } from "./state";

/** Moves a variable's entries into or out of the movable part of their rows. */
function repartition(v: i32, movable: bool): void {
  const place = Matrix.place;
  const split = Matrix.rowSplit;
  const entry = Matrix.rowEntry;
  const variable = Matrix.rowVariable;
  const value = Matrix.rowValue;
  const first = Matrix.start[v];
  const end = Matrix.start[v + 1];
  for (let p = first; p < end; p++) {
    const i = Matrix.index[p];
    const to = movable ? split[i] : split[i] - 1;
    split[i] = movable ? to + 1 : to;
    const from = place[p];
    const other = entry[to];
    entry[from] = other;
    variable[from] = variable[to];
    value[from] = value[to];
    place[other] = from;
    entry[to] = p;
    variable[to] = v;
    value[to] = Matrix.value[p];
    place[p] = to;
  }
  Matrix.movableEntries += movable ? end - first : first - end;
  noteMovable(v, movable);
  spend(10 + 6 * (end - first));
}

export function setMove(v: i32, move: f64): void {
  if ((move !== 0) !== (Var.move[v] !== 0)) repartition(v, move !== 0);
  Var.move[v] = move;
}

export function makeBasic(v: i32): void {
  Var.status[v] = BASIC;
  Var.price[v] = 0;
  setMove(v, 0);
  Changed.sinceHome.note(v, STATUS);
}

/** Makes a variable non-basic, as near to the wanted status as its bounds allow. Gives its value. */
export function rest(v: i32, wanted: u8): f64 {
  const lower = Var.lower[v];
  const upper = Var.upper[v];
  let status = wanted;
  if (wanted === FREE) status = lower >= 0 ? AT_LOWER : upper <= 0 ? AT_UPPER : FREE;
  else if (lower === -Infinity) status = upper < Infinity ? AT_UPPER : FREE;
  else if (upper === Infinity) status = AT_LOWER;
  Var.status[v] = status;
  setMove(v, lower >= upper ? 0 : status === AT_LOWER ? 1 : status === AT_UPPER ? -1 : NaN);
  Changed.sinceHome.note(v, STATUS);
  return status === AT_LOWER ? lower : status === AT_UPPER ? upper : 0;
}

/** By how much a movable variable's price says that it should move; negative if it should stay. */
export function gain(move: f64, price: f64): f64 {
  return isNaN(move) ? abs(price) : -move * price;
}
