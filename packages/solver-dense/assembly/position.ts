// Where the variables stand: the non-basic ones on bounds, and the basic ones where that puts them.
import { axpy } from "../../linalg/assembly/vector";
import {
  AT_LOWER,
  AT_UPPER,
  Column,
  FREE,
  paddedColumns,
  Row,
  State,
  tableauRow,
  Var,
} from "./state";
import { addGatheredRow, gatherColumn, gatherRow, moveAlongColumn, rowTimes } from "./tableau";

/** Gives column j's variable the wanted status if its bounds allow, and returns its value there. */
export function rest(j: i32, wanted: u8): f64 {
  const v = Column.variable[j];
  const lower = Var.lower[v];
  const upper = Var.upper[v];
  const open = <f64>(upper > lower);
  Column.range[j] = upper - lower;
  if (upper < Infinity && (wanted === AT_UPPER || lower === -Infinity)) {
    Var.status[v] = AT_UPPER;
    Column.move[j] = -open;
    return upper;
  }
  if (lower > -Infinity) {
    Var.status[v] = AT_LOWER;
    Column.move[j] = open;
    return lower;
  }
  Var.status[v] = FREE;
  Column.move[j] = NaN;
  return 0;
}

/** Moves column j's variable to `value`, and the basic variables with it. */
export function moveTo(j: i32, value: f64): void {
  const step = value - Column.value[j];
  Column.value[j] = value;
  if (step === 0 || State.valuesStale) return;
  gatherColumn(j);
  moveAlongColumn(step);
}

export function flip(j: i32): void {
  moveTo(j, rest(j, Column.move[j] > 0 ? AT_UPPER : AT_LOWER));
}

/** Gives row i the bounds of its variable. */
export function resetBounds(i: i32): void {
  const v = Row.variable[i];
  const slack = Row.asleep[i] ? Infinity : Var.tolerance[v];
  Row.lower[i] = Var.lower[v] - slack;
  Row.upper[i] = Var.upper[v] + slack;
}

/** By how much a reduced cost favours a move that column j may make. Negative if it opposes it. */
export function gain(j: i32, price: f64): f64 {
  const move = Column.move[j];
  return isNaN(move) ? abs(price) : -move * price;
}

export function computePrices(): void {
  const price = Column.price;
  for (let j = 0; j < Column.count; j++) price[j] = Var.cost[Column.variable[j]];
  for (let i = 0; i < Row.count; i++) {
    const cost = Var.cost[Row.variable[i]];
    if (cost === 0) continue;
    if (State.isDense) axpy(paddedColumns(), cost, tableauRow(i), price);
    else {
      gatherRow(i);
      addGatheredRow(i, cost, price);
    }
  }
  State.pricesStale = false;
}

/**
 * Puts every non-basic variable on a bound. If no variable that would rather move lacks a bound to
 * move to, they all flip, which makes the basis dual feasible. Then computes the basic values.
 */
export function settle(mayFlip: bool): void {
  const tolerance = State.dualTolerance;
  let flips = 0;
  for (let j = 0, columns = Column.count; j < columns; j++) {
    moveTo(j, rest(j, Var.status[Column.variable[j]]));
    if (gain(j, Column.price[j]) <= tolerance) continue;
    flips++;
    if (Column.range[j] === Infinity) mayFlip = false;
  }
  if (mayFlip && flips > 0) {
    for (let j = 0; j < Column.count; j++) if (gain(j, Column.price[j]) > tolerance) flip(j);
  }
  for (let i = 0; i < Row.count; i++) {
    resetBounds(i);
    if (State.valuesStale && !Row.asleep[i]) Row.value[i] = rowTimes(i, Column.value);
  }
  State.valuesStale = false;
}
