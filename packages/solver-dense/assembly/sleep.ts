// In a large, dense LP most rows never bind in one solve, yet every pivot would update them all. So
// basic rows sleep: their line of the tableau is zero and has no bounds. Between rounds of pivots
// their values come from the matrix itself, and those that break their bounds the most are woken.
import { scaledEntry } from "./model";
import { resetBounds } from "./position";
import { BASIC, Column, Io, Row, State, tableauRow, Var } from "./state";
import { addRow, clearRow, markRow, rowTimes } from "./tableau";
import { valueOf } from "./verify";

/** Rows sleep in an LP with this many of them, and of entries in all and in each. */
const MANY_ROWS = 128;
const MANY_ENTRIES = 100_000;
const LONG_ROW = 256;
/** Neighbouring rows are often mended together, so a round wakes only this many. */
const WOKEN_AT_ONCE = 16;

export function lullRows(): void {
  const entries = Io.start[Column.count];
  if (Row.count < MANY_ROWS || entries < max(MANY_ENTRIES, LONG_ROW * Row.count)) return;
  for (let i = 0; i < Row.count; i++) {
    Row.activity[i] = 0;
    if (Row.variable[i] < Column.room || Row.asleep[i]) continue;
    clearRow(i);
    Row.asleep[i] = 1;
    State.sleepers++;
    State.work += <f64>Column.count;
  }
  for (let j = 0; j < Column.count; j++) Column.counted[j] = 0;
}

/** Gives the sleeping rows their values, by the columns that have moved since the last call. */
export function valueSleepers(): void {
  const activity = Row.activity;
  const index = Io.index;
  const value = Io.value;
  for (let j = 0; j < Column.count; j++) {
    const change = (valueOf(j) - Column.counted[j]) * Io.unit[j];
    if (change === 0) continue;
    Column.counted[j] = valueOf(j);
    const end = Io.start[j + 1];
    for (let p = Io.start[j]; p < end; p++) activity[index[p]] += value[p] * change;
    State.work += <f64>(end - Io.start[j]);
  }
  for (let i = 0; i < Row.count; i++) {
    const v = Row.variable[i];
    if (Row.asleep[i]) Row.value[i] = activity[v - Column.room] * Var.inverseUnit[v];
  }
}

/** The place of a row's entry in column j, or −1. In a full column there is only one to try. */
function findEntry(row: i32, j: i32): i32 {
  let low = max(Io.start[j], Io.start[j + 1] - (Row.count - row));
  let high = min(Io.start[j + 1] - 1, Io.start[j] + row);
  while (low < high) {
    const middle = (low + high) >> 1;
    if (Io.index[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low === high && Io.index[low] === row ? low : -1;
}

function wake(i: i32): void {
  const row = Row.variable[i] - Column.room;
  const line = tableauRow(i);
  for (let j = 0; j < Column.count; j++) {
    const p = findEntry(row, j);
    if (p < 0) continue;
    if (Var.status[j] === BASIC) addRow(Var.position[j], scaledEntry(p, j), line);
    else line[Var.position[j]] += scaledEntry(p, j);
  }
  markRow(i);
  Row.weight[i] = 1 + rowTimes(i, line);
  Row.asleep[i] = 0;
  State.sleepers--;
  State.work += <f64>(15 * Column.count);
  resetBounds(i);
}

/** Wakes the sleepers with the largest breaches, and returns whether there were any. */
export function wakeBreached(): bool {
  if (State.sleepers === 0) return false;
  valueSleepers();
  for (let woken = 0; woken < WOKEN_AT_ONCE; woken++) {
    let worst = -1;
    let largest = 0.0;
    for (let i = 0; i < Row.count; i++) {
      if (!Row.asleep[i]) continue;
      const v = Row.variable[i];
      const below = Var.lower[v] - Var.tolerance[v] - Row.value[i];
      const above = Row.value[i] - Var.upper[v] - Var.tolerance[v];
      if (below <= largest && above <= largest) continue;
      largest = max(below, above);
      worst = i;
    }
    if (worst < 0) return woken > 0;
    wake(worst);
  }
  return true;
}

export function wakeAll(): void {
  valueSleepers();
  for (let i = 0; i < Row.count; i++) if (Row.asleep[i]) wake(i);
}
