// Takes in the caller's LP from `Io`, and builds the tableau for a basis.
import { forgetActivities, maySleep, putToSleep, wake, wakeAll } from "./sleep";
import {
  AT_LOWER,
  BASIC,
  Column,
  Io,
  matrixRow,
  Row,
  scaledEntry,
  State,
  tableauRow,
  Var,
  Work,
} from "./state";
import {
  addEntry,
  addGatheredRow,
  clearTableau,
  exchange,
  gatherColumn,
  gatherRow,
  rowTimes,
} from "./tableau";
import { CROSSING, DUAL, PIVOT, PRIMAL, ROUNDING } from "./tolerances";

/** In building, a pivot is at least this share of the largest that its column offers. */
const PIVOT_SHARE: f64 = 0.5;

/** An LP is dense with more than one non-zero in this many places. */
const DENSE = 4;

export function setCosts(sign: f64): void {
  const cost = Var.cost;
  let largest = 0.0;
  let changed = false;
  for (let j = 0; j < Column.count; j++) {
    const scaled = sign * Io.cost[j] * Io.unit[j];
    if (scaled !== cost[j]) changed = true;
    cost[j] = scaled;
    if (abs(scaled) > largest) largest = abs(scaled);
  }
  State.sign = sign;
  State.dualTolerance = DUAL * min(1.0, largest) + ROUNDING * largest;
  if (changed) State.pricesStale = true;
}

function scaleBounds(first: i32, count: i32): bool {
  const given = Io.lower;
  const givenUpper = Io.upper;
  const inverseUnit = Var.inverseUnit;
  const lowers = Var.lower;
  const uppers = Var.upper;
  const tolerance = Var.tolerance;
  let consistent = true;
  for (let v = first; v < first + count; v++) {
    const scale = inverseUnit[v];
    const lower = given[v] * scale;
    const upper = givenUpper[v] * scale;
    lowers[v] = lower;
    uppers[v] = upper;
    // The tolerance holds both in the scaled LP and in the caller's.
    const size = abs(lower) < abs(upper) ? abs(lower) : abs(upper);
    tolerance[v] = PRIMAL * (scale < 1 ? scale : 1) + (size < Infinity ? ROUNDING * size : 0);
    if (upper - lower >= 0) continue;
    if (lower - upper <= CROSSING * size && size < Infinity) uppers[v] = lower;
    else consistent = false;
  }
  return consistent;
}

/** Returns false if some variable's bounds cross. */
export function setBounds(): bool {
  State.valuesStale = true;
  const columns = scaleBounds(0, Column.count);
  return scaleBounds(Column.room, Row.count) && columns;
}

function placeColumn(j: i32): void {
  Column.variable[j] = j;
  Var.position[j] = j;
  Var.inverseUnit[j] = 1 / Io.unit[j];
}

function placeRow(i: i32): void {
  const v = Column.room + i;
  Row.variable[i] = v;
  Var.position[v] = i;
  Var.inverseUnit[v] = 1 / Io.unit[v];
}

/** Among the rows whose variable should leave, the one in which to pivot on the gathered column. */
function chooseBuildRow(): i32 {
  let largest = 0.0;
  for (let t = 0; t < Work.columnCount; t++) {
    if (Var.status[Row.variable[Work.columnIndex[t]]] === BASIC) continue;
    largest = max(largest, abs(Work.columnValue[t]));
  }
  if (largest < PIVOT) return -1;
  let best = -1;
  let fewest = i32.MAX_VALUE;
  for (let t = 0; t < Work.columnCount; t++) {
    const i = Work.columnIndex[t];
    if (Var.status[Row.variable[i]] === BASIC) continue;
    if (abs(Work.columnValue[t]) < PIVOT_SHARE * largest) continue;
    let entries = 0;
    for (let w = 0; w < Row.words; w++) entries += <i32>popcnt(Row.bits[i * Row.words + w]);
    if (entries >= fewest) continue;
    fewest = entries;
    best = i;
  }
  return best;
}

/** Copies the entries of the rows from `first` on, which end column j, to the scaled matrix. */
function copyEntries(j: i32, first: i32, end: i32): void {
  for (let p = end - 1; p >= Io.start[j] && Io.index[p] >= first; p--) {
    matrixRow(Io.index[p])[j] = scaledEntry(p, j);
  }
}

/** Makes the tableau the matrix itself. In a dense LP, the rows that will stay basic sleep. */
function layOut(): void {
  for (let i = 0; i < Row.count; i++) placeRow(i);
  for (let j = 0; j < Column.count; j++) {
    placeColumn(j);
    Column.price[j] = 0;
  }
  if (State.isDense) {
    State.sleepers = 0;
    for (let i = 0; i < Row.count; i++) putToSleep(i);
    for (let i = 0; i < Row.count; i++) if (Var.status[Column.room + i] !== BASIC) wake(i);
    return;
  }
  clearTableau();
  for (let j = 0; j < Column.count; j++) {
    for (let p = Io.start[j]; p < Io.start[j + 1]; p++) addEntry(Io.index[p], j, scaledEntry(p, j));
  }
  State.work += <f64>(4 * Io.start[Column.count]);
}

/** Builds the tableau afresh for `Var.status`. Rows fill in for columns that prove dependent. */
export function build(): void {
  layOut();
  State.pivotsSinceBuild = 0;
  for (let j = 0; j < Column.count; j++) {
    if (Var.status[j] !== BASIC) continue;
    gatherColumn(j);
    const i = chooseBuildRow();
    if (i < 0) {
      Var.status[j] = AT_LOWER;
      continue;
    }
    gatherRow(i);
    exchange(i, j);
  }
  for (let i = 0; i < Row.count; i++) {
    Var.status[Row.variable[i]] = BASIC;
    if (!Row.asleep[i]) Row.weight[i] = 1 + rowTimes(i, tableauRow(i));
  }
  if (!maySleep()) wakeAll();
  // Without a pivot, the tableau is the matrix itself.
  State.doubt = State.pivotsSinceBuild > 0 ? Infinity : 0;
  State.pivotsSinceBuild = 0;
  State.work += <f64>(10 * (Row.count + Column.count));
  State.pricesStale = true;
  State.valuesStale = true;
}

/** Builds the tableau for the basis in `Io`. */
export function startFrom(): void {
  for (let j = 0; j < Column.count; j++) Var.status[j] = Io.basis[j];
  for (let i = 0; i < Row.count; i++) Var.status[Column.room + i] = Io.basis[Column.count + i];
  build();
}

export function readBasis(): void {
  for (let j = 0; j < Column.count; j++) Io.basis[j] = Var.status[j];
  for (let i = 0; i < Row.count; i++) Io.basis[Column.count + i] = Var.status[Column.room + i];
}

/** Takes a new matrix of the given size, and the basis in `Io`. */
export function load(rows: i32, columns: i32): void {
  clearTableau();
  if (State.isDense) memory.fill(State.matrix, 0, 8 * Row.count * (Column.room + 8));
  memory.fill(changetype<usize>(Row.asleep), 0, Row.count);
  for (let j = columns; j < Column.count; j++) {
    Column.value[j] = Column.price[j] = Column.counted[j] = 0;
  }
  Row.count = rows;
  Column.count = columns;
  State.sleepers = 0;
  State.isDense = State.matrix !== 0 && DENSE * Io.start[columns] > rows * columns;
  if (State.isDense) {
    for (let i = 0; i < rows; i++) placeRow(i);
    for (let j = 0; j < columns; j++) copyEntries(j, 0, Io.start[j + 1]);
    State.work += <f64>(3 * Io.start[columns]);
    forgetActivities();
  }
  startFrom();
}

/** The power of two nearest below a size, or 1 for zero. */
function unitOf(size: f64): f64 {
  return size > 0 ? reinterpret<f64>(reinterpret<u64>(size) & 0x7ff0000000000000) : 1;
}

/** Appends column j, as far as it lies in the present rows, as a non-basic variable. */
function appendColumn(j: i32): void {
  let end = Io.start[j + 1];
  while (end > Io.start[j] && Io.index[end - 1] >= Row.count) end--;
  let largest = 0.0;
  for (let p = Io.start[j]; p < end; p++) {
    largest = max(largest, abs(Io.value[p]) * Var.inverseUnit[Column.room + Io.index[p]]);
  }
  Io.unit[j] = 1 / unitOf(largest);
  placeColumn(j);
  Var.status[j] = AT_LOWER;
  Column.count++;
  if (State.isDense) copyEntries(j, 0, end);

  // The old relations hold for s − a·x in place of s.
  for (let p = Io.start[j]; p < end; p++) {
    const v = Column.room + Io.index[p];
    const a = scaledEntry(p, j);
    if (Var.status[v] === BASIC) {
      if (!Row.asleep[Var.position[v]]) addEntry(Var.position[v], j, a);
      continue;
    }
    gatherColumn(Var.position[v]);
    for (let t = 0; t < Work.columnCount; t++) {
      addEntry(Work.columnIndex[t], j, -a * Work.columnValue[t]);
    }
  }

  let price = (Var.cost[j] = State.sign * Io.cost[j] * Io.unit[j]);
  gatherColumn(j);
  for (let t = 0; t < Work.columnCount; t++) {
    const i = Work.columnIndex[t];
    const entry = Work.columnValue[t];
    Row.weight[i] += entry * entry;
    price += Var.cost[Row.variable[i]] * entry;
  }
  Column.price[j] = price;
}

/** Appends the rows up to `rows` as basic variables. Their entries end the matrix's columns. */
function appendRows(rows: i32): void {
  const first = Row.count;
  const largest = Var.scratch;
  for (let i = first; i < rows; i++) largest[i] = 0;
  for (let j = 0; j < Column.count; j++) {
    for (let p = Io.start[j + 1] - 1; p >= Io.start[j] && Io.index[p] >= first; p--) {
      largest[Io.index[p]] = max(largest[Io.index[p]], abs(Io.value[p]) * Io.unit[j]);
    }
  }
  for (let i = first; i < rows; i++) {
    Io.unit[Column.room + i] = unitOf(largest[i]);
    placeRow(i);
    Var.status[Column.room + i] = BASIC;
  }
  Row.count = rows;
  if (State.isDense) {
    for (let j = 0; j < Column.count; j++) copyEntries(j, first, Io.start[j + 1]);
    for (let i = first; i < rows; i++) putToSleep(i);
    if (!maySleep()) wakeAll();
    return forgetActivities();
  }

  for (let j = 0; j < Column.count; j++) {
    for (let p = Io.start[j + 1] - 1; p >= Io.start[j] && Io.index[p] >= first; p--) {
      const i = Io.index[p];
      if (Var.status[j] !== BASIC) {
        addEntry(i, Var.position[j], scaledEntry(p, j));
        continue;
      }
      gatherRow(Var.position[j]);
      addGatheredRow(Var.position[j], scaledEntry(p, j), tableauRow(i));
      for (let t = 0; t < Work.rowCount; t++) addEntry(i, Work.rowIndex[t], 0);
    }
  }
  for (let i = first; i < rows; i++) Row.weight[i] = 1 + rowTimes(i, tableauRow(i));
}

/** Takes a matrix that has gained rows and columns at its ends, and keeps the tableau. */
export function grow(rows: i32, columns: i32): void {
  while (Column.count < columns) appendColumn(Column.count);
  if (Row.count < rows) appendRows(rows);
  State.doubt++;
}
