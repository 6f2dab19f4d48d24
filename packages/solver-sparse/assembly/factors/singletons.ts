// The triangular part of a basis, which takes no arithmetic and is often all of it.
import { listBasics } from "../masks";
import { clear, unset } from "../memory";
import { Matrix, Size, spend } from "../state";
import { SINGULAR } from "../tolerances";
import { Lu } from "./factors";
import { Active, takePivot } from "./pivots";

/** A row's only entry is no pivot if it is below this share of its column's largest. */
const ROW_THRESHOLD = 1e-4;

/** Gives the basic rows their slots, and lists the basic columns with their counts. */
function takeLogicals(): void {
  const lu = Lu.now;
  const columns = Size.columns;
  const slotOfRow = lu.slotOfRow;
  const row = lu.row;
  const list = Active.list;
  unset(slotOfRow, Size.rows);
  unset(Active.columnCount, Size.variables);
  const slots = listBasics(columns, Size.variables, list);
  for (let slot = 0; slot < slots; slot++) {
    const i = list[slot] - columns;
    row[slot] = i;
    slotOfRow[i] = slot;
    lu.variable[slot] = columns + i;
    lu.slotOfVariable[columns + i] = slot;
    lu.inversePivot[slot] = -1;
  }
  clear(lu.lower.start, slots);
  clear(lu.upper.start, slots);
  Active.slots = slots;
  Active.listed = listBasics(0, columns, list);
  spend((Size.variables >> 2) + Size.rows + 2 * slots);
}

function takeColumnSingletons(): void {
  const slotOfRow = Lu.now.slotOfRow;
  const count = Active.columnCount;
  const queue = Active.queue;
  const start = Matrix.start;
  const index = Matrix.index;
  const rowVariable = Matrix.rowVariable;
  let queued = 0;
  let work = 0;
  for (let t = 0; t < Active.listed; t++) {
    const j = Active.list[t];
    let active = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) active += slotOfRow[index[p]] >>> 31;
    count[j] = active;
    queue[queued] = j;
    queued += <i32>(active === 1);
    work += 5 + start[j + 1] - start[j];
  }
  for (let t = 0; t < queued; t++) {
    const j = queue[t];
    if (count[j] !== 1) continue;
    let p = start[j];
    while (slotOfRow[index[p]] >= 0) p++;
    if (!(abs(Matrix.value[p]) > SINGULAR)) continue;
    const i = index[p];
    takePivot(i, j, Matrix.value[p], Active.slots);
    const end = Matrix.rowStart[i + 1];
    for (let q = Matrix.rowSplit[i]; q < end; q++) {
      const v = rowVariable[q];
      queue[queued] = v;
      queued += <i32>(--count[v] === 1);
    }
    work += 20 + 2 * (start[j + 1] - start[j] + end - Matrix.rowSplit[i]);
  }
  spend(work);
}

/** Shortens the list to the columns that are still active. */
function dropInactive(): void {
  const list = Active.list;
  let listed = 0;
  for (let t = 0; t < Active.listed; t++) {
    const j = list[t];
    list[listed] = j;
    listed += <i32>(Active.columnCount[j] > 0);
  }
  Active.listed = listed;
}

function takeRowSingletons(): void {
  const lu = Lu.now;
  const slotOfRow = lu.slotOfRow;
  const count = Active.rowCount;
  const queue = Active.queue;
  const start = Matrix.start;
  const index = Matrix.index;
  const value = Matrix.value;
  let work = 2 * Size.rows;
  clear(count, Size.rows);
  for (let t = 0; t < Active.listed; t++) {
    const j = Active.list[t];
    for (let p = start[j], end = start[j + 1]; p < end; p++) count[index[p]]++;
    work += 5 + start[j + 1] - start[j];
  }
  let queued = 0;
  for (let i = 0, rows = Size.rows; i < rows; i++) {
    queue[queued] = i;
    queued += <i32>(count[i] === 1) & (slotOfRow[i] >>> 31);
  }
  for (let t = 0; t < queued; t++) {
    const i = queue[t];
    if (count[i] !== 1) continue;
    let q = Matrix.rowSplit[i];
    while (Active.columnCount[Matrix.rowVariable[q]] <= 0) q++;
    const j = Matrix.rowVariable[q];
    const pivot = Matrix.rowValue[q];
    const end = start[j + 1];
    let largest = 0.0;
    for (let p = start[j]; p < end; p++) {
      if (slotOfRow[index[p]] < 0 && abs(value[p]) > largest) largest = abs(value[p]);
    }
    if (!(abs(pivot) > max(SINGULAR, ROW_THRESHOLD * largest))) continue;
    const slot = takePivot(i, j, pivot, Active.slots);
    lu.lower.makeRoom(end - start[j]);
    for (let p = start[j]; p < end; p++) {
      const below = index[p];
      if (slotOfRow[below] >= 0) continue;
      lu.lower.push(below, slot, value[p] / pivot);
      queue[queued] = below;
      queued += <i32>(--count[below] === 1);
    }
    work += 30 + 6 * (end - start[j]);
  }
  spend(work);
}

/** Returns how many variables are basic. */
export function takeSingletons(): i32 {
  takeLogicals();
  const basics = Active.slots + Active.listed;
  takeColumnSingletons();
  dropInactive();
  Lu.now.firstLower = Active.slots;
  if (Active.listed === 0) return basics;
  takeRowSingletons();
  dropInactive();
  return basics;
}
