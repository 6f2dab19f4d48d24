// In a large, dense LP most rows never bind in one solve, yet every pivot would update them all. So
// basic rows sleep: their line of the tableau means nothing and has no bounds. Between rounds of
// pivots their values come from the matrix itself, and those that break their bounds the most are woken.
import { axpy } from "../../linalg/assembly/vector";
import { addFour, dot } from "./lanes";
import { resetBounds } from "./position";
import { Column, Io, matrixRow, paddedColumns, Row, State, tableauRow, Var, Work } from "./state";
import { valueOf } from "./verify";

/** Rows sleep in a dense LP with this many of them, and of columns. */
const MANY_ROWS = 48;
const MANY_COLUMNS = 200;
/** Neighbouring rows are often mended together, so a round wakes only a few, and one in this many. */
const WOKEN_AT_ONCE = 6;
const ROWS_PER_WOKEN = 64;
/** The rows' activities are summed afresh after this many updates. */
const MOST_UPDATES = 32;
/** The work of a cell in a product with a whole row. */
const CELL_WORK: f64 = 0.12;

let updates = 0;

export function maySleep(): bool {
  return State.isDense && Row.count >= MANY_ROWS && Column.count >= MANY_COLUMNS;
}

/** For a line that is not among the awake. */
export function putToSleep(i: i32): void {
  Row.asleep[i] = 1;
  State.sleepers++;
}

/** The matrix has changed. */
export function forgetActivities(): void {
  updates = MOST_UPDATES;
}

export function lullRows(): void {
  if (!maySleep()) return;
  let awake = 0;
  for (let t = 0, count = Row.count - State.sleepers; t < count; t++) {
    const i = Row.awake[t];
    if (Row.variable[i] < Column.room) Row.awake[awake++] = i;
    else {
      putToSleep(i);
      resetBounds(i);
    }
  }
}

/** Brings `Row.activity` up to date, by the columns that have moved or else by whole rows. */
function updateActivities(): void {
  const activity = Row.activity;
  const moved = Work.rowIndex;
  const change = Work.rowValue;
  const counted = Column.counted;
  const start = Io.start;
  let count = 0;
  let entries = 0;
  for (let j = 0, columns = Column.count; j < columns; j++) {
    const value = valueOf(j);
    if (value === counted[j]) continue;
    moved[count] = j;
    change[count++] = value - counted[j];
    counted[j] = value;
    entries += start[j + 1] - start[j];
  }
  const byRows = CELL_WORK * <f64>Row.count * <f64>Column.count;
  State.work += <f64>(2 * Column.count);
  if (++updates > MOST_UPDATES || byRows < <f64>entries) {
    for (let row = 0; row < Row.count; row++) {
      activity[row] = dot(paddedColumns(), matrixRow(row), counted) * Io.unit[Column.room + row];
    }
    updates = 0;
    State.work += byRows;
    return;
  }
  const index = Io.index;
  const value = Io.value;
  for (let t = 0; t < count; t++) {
    const j = moved[t];
    const by = change[t] * Io.unit[j];
    for (let p = start[j], end = start[j + 1]; p < end; p++) activity[index[p]] += value[p] * by;
  }
  State.work += <f64>entries;
}

export function valueSleepers(): void {
  updateActivities();
  for (let i = 0; i < Row.count; i++) {
    const v = Row.variable[i];
    if (Row.asleep[i]) Row.value[i] = Row.activity[v - Column.room] * Var.inverseUnit[v];
  }
}

/** Makes a line from its row of the matrix, in which each basic column gives way to its own line. */
export function wake(i: i32): void {
  const entries = matrixRow(Row.variable[i] - Column.room);
  const line = tableauRow(i);
  const variable = Column.variable;
  const room = Column.room;
  const length = paddedColumns();
  const awake = Row.count - State.sleepers;
  const lines = Work.columnIndex;
  const factors = Work.columnValue;
  for (let j = 0, count = Column.count; j < count; j++) line[j] = entries[min(variable[j], room)];
  let count = 0;
  for (let t = 0; t < awake; t++) {
    lines[count] = Row.awake[t];
    factors[count] = entries[min(Row.variable[Row.awake[t]], room)];
    count += <i32>(factors[count] !== 0);
  }
  let t = 0;
  for (; t + 4 <= count; t += 4) addFour(length, lines, factors, t, line);
  for (; t < count; t++) axpy(length, factors[t], tableauRow(lines[t]), line);
  Row.weight[i] = 1 + dot(length, line, line);
  Row.asleep[i] = 0;
  Row.awake[awake] = i;
  State.sleepers--;
  State.work += <f64>Column.count * (1 + CELL_WORK * <f64>count) + <f64>(2 * awake);
  resetBounds(i);
}

/** Wakes the sleepers with the largest breaches, and returns whether there were any. */
export function wakeBreached(): bool {
  if (State.sleepers === 0) return false;
  valueSleepers();
  const breached = Work.candidate;
  const breach = Work.size;
  let count = 0;
  for (let i = 0; i < Row.count; i++) {
    const v = Row.variable[i];
    breached[count] = i;
    breach[count] = max(Var.lower[v] - Row.value[i], Row.value[i] - Var.upper[v]);
    count += <i32>(breach[count] > Var.tolerance[v]) & <i32>Row.asleep[i];
  }
  for (let left = min(count, WOKEN_AT_ONCE + Row.count / ROWS_PER_WOKEN); left > 0; left--) {
    let worst = 0;
    for (let t = 1; t < count; t++) if (breach[t] > breach[worst]) worst = t;
    breach[worst] = -1;
    wake(breached[worst]);
  }
  State.work += <f64>(4 * Row.count);
  return count > 0;
}

/** The lines' values are left as they were. */
export function wakeAll(): void {
  for (let i = 0; i < Row.count; i++) if (Row.asleep[i]) wake(i);
}
