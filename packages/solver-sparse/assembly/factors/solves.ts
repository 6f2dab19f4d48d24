// Solves with B and its transpose, and the update that two of them leave ready.
import { clear, FIRST, none, packed, Packed, Reals, reals } from "../memory";
import { Matrix, Size, spend, State } from "../state";
import { TINY } from "../tolerances";
import { Lu, MOST_UPDATES, replaceSlot, slotsFor } from "./factors";
import { add, at, gather, hasBit, put, scatter, setBit, Vector } from "./steps";
import { backward, forward } from "./triangles";

/** The uses of a solve. Each has its own record of how dense its results are. */
export const COLUMN = 0;
export const ROW = 1;
export const WEIGHTS = 2;
export const VALUES = 3;
export const DUALS = 4;
export const STEP_OF_VALUES = 5;
export const EDGES = 6;
const USES = 7;
/** Results that fill more than this share of the slots are computed densely from the start. */
const DENSE = 0.15;
/** The work of passing one update, beside its steps. */
const UPDATE_WORK = 5;

class Pending {
  /** By slot: the entering column before U, and the leaving row after Uᵀ. */
  static spike: Packed = none<Packed>();
  static rowOperation: Packed = none<Packed>();
  static density: Reals = none<Reals>();
}

export function reserveSolves(rows: i32): void {
  Pending.spike = packed(slotsFor(rows));
  Pending.rowOperation = packed(slotsFor(rows));
  Pending.density = reals(USES);
}

/** Adds a multiple of a variable's column to the right-hand side of the next `solve`. */
export function addColumn(v: i32, factor: f64): void {
  const slotOfRow = Lu.now.slotOfRow;
  const index = Matrix.index;
  const value = Matrix.value;
  const end = Matrix.start[v + 1];
  for (let p = Matrix.start[v]; p < end; p++) add(slotOfRow[index[p]], factor * value[p]);
  spend(5 + 2 * (end - Matrix.start[v]));
}

export function addToRow(row: i32, value: f64): void {
  add(Lu.now.slotOfRow[row], value);
}

/** The same for a vector by row. */
export function addRows(vector: Packed): void {
  const slotOfRow = Lu.now.slotOfRow;
  const index = vector.index;
  const value = vector.value;
  const count = vector.count;
  if (count > Size.rows >> 2) {
    for (let t = 0; t < count; t++) put(slotOfRow[index[t]], value[t]);
    Vector.dense = true;
  } else for (let t = 0; t < count; t++) add(slotOfRow[index[t]], value[t]);
  spend(count);
}

/** Adds to a basic variable's place in the right-hand side of the next `solveTransposed`. */
export function addBasic(v: i32, value: f64): void {
  const slot = Lu.now.slotOfVariable[v];
  add(slot, value * Lu.now.inversePivot[slot]);
}

/** Copies the work vector's non-zeros. */
function keep(out: Packed, tiny: f64): void {
  const index = out.index;
  const value = out.value;
  const end = Lu.firstUpdate + Lu.now.updates;
  const marks = Vector.bits;
  const every: u64 = Vector.dense ? -1 : 0;
  let count = 0;
  for (let w = 0; w << 6 < end; w++) {
    for (let word = marks[w] | every; word !== 0; word &= word - 1) {
      const slot = (w << 6) + <i32>ctz(word);
      index[count] = slot;
      value[count] = at(slot);
      count += <i32>(abs(at(slot)) > tiny);
    }
  }
  out.count = count;
  spend(Vector.dense ? end : 2 * count + (end >> 6));
}

function beforeSecondHalf(use: i32): void {
  if (Pending.density[use] > DENSE) Vector.dense = true;
  for (let w = 0; w < MOST_UPDATES >> 6; w++) Vector.bits[(Lu.firstUpdate >> 6) + w] = 0;
}

function finish(use: i32, out: Packed): void {
  const lu = Lu.now;
  const density = Pending.density;
  density[use] += 0.2 * (<f64>out.count / <f64>(Size.rows + 1) - density[use]);
  const overhead = UPDATE_WORK * lu.updates + (lu.appended.count >> 1);
  lu.overhead += overhead;
  spend(30 + overhead);
}

/** The first half of `solve`: L, and the updates' row operations. */
function solveLower(tiny: f64): void {
  const lu = Lu.now;
  const appended = lu.appended;
  const start = appended.start;
  const first = Lu.firstUpdate;
  const marks = Vector.bits;
  forward(lu.lower, Lu.noneDead, lu.firstLower, tiny);
  for (let k = 0; k < lu.updates; k++) {
    const sum = gather(appended.address(start[2 * k]), appended.address(start[2 * k + 1]));
    put(lu.killed[k], 0);
    put(first + k, sum);
    marks[(first + k) >> 6] |= (<u64>(sum !== 0)) << k;
  }
}

/** B⁻¹ times the right-hand side, by basic variable. `size` is that of its typical entry. */
export function solve(use: i32, size: f64, out: Packed): void {
  const lu = Lu.now;
  const tiny = TINY * State.sharpness * size;
  const appended = lu.appended;
  const start = appended.start;
  const first = Lu.firstUpdate;
  const marks = Vector.bits;
  solveLower(tiny);
  if (use === COLUMN) keep(Pending.spike, tiny);
  let count = 0;
  for (let k = lu.updates - 1; k >= 0; k--) {
    const value = at(first + k);
    put(first + k, 0);
    if (!(abs(value) > tiny) || hasBit(lu.dead, first + k)) continue;
    out.index[count] = lu.variable[first + k];
    out.value[count++] = value * lu.inversePivot[first + k];
    scatter(appended.address(start[2 * k + 1]), appended.address(start[2 * k + 2]), value, marks);
  }
  out.count = count;
  beforeSecondHalf(use);
  backward(lu.upper, lu.dead, tiny, lu.variable, lu.inversePivot, out);
  finish(use, out);
}

/** The first half of `solveTransposed`: Uᵀ, with the updates' columns. */
function solveUpperTransposed(tiny: f64): void {
  const lu = Lu.now;
  const appended = lu.appended;
  const start = appended.start;
  const first = Lu.firstUpdate;
  const marks = Vector.bits;
  forward(lu.upperByRow, lu.dead, 0, tiny);
  for (let k = 0; k < lu.updates; k++) {
    if (hasBit(lu.dead, first + k)) continue;
    const sum = gather(appended.address(start[2 * k + 1]), appended.address(start[2 * k + 2]));
    put(first + k, at(first + k) - sum);
    setBit(marks, first + k);
  }
}

/** B⁻ᵀ times the right-hand side, by row. */
export function solveTransposed(use: i32, size: f64, out: Packed): void {
  const lu = Lu.now;
  const tiny = TINY * State.sharpness * size;
  const appended = lu.appended;
  const start = appended.start;
  const first = Lu.firstUpdate;
  const marks = Vector.bits;
  solveUpperTransposed(tiny);
  if (use === ROW) keep(Pending.rowOperation, tiny);
  for (let k = lu.updates - 1; k >= 0; k--) {
    const value = at(first + k);
    put(first + k, 0);
    if (!(abs(value) > tiny)) continue;
    scatter(appended.address(start[2 * k]), appended.address(start[2 * k + 1]), -value, marks);
  }
  out.count = 0;
  beforeSecondHalf(use);
  backward(lu.lowerByRow, Lu.noneDead, tiny, lu.row, Lu.ones, out);
  finish(use, out);
}

/** A basic variable's row of B⁻¹. */
export function solveRow(v: i32, out: Packed): void {
  addBasic(v, 1);
  solveTransposed(ROW, min(1, abs(Lu.now.inversePivot[Lu.now.slotOfVariable[v]])), out);
}

export function solveColumn(v: i32, out: Packed): void {
  addColumn(v, 1);
  solve(COLUMN, 1, out);
}

function emptyVector(): void {
  const slots = Lu.firstUpdate + MOST_UPDATES;
  memory.fill(FIRST, 0, 8 * slots);
  clear(Vector.bits, slots >> 6);
  Vector.dense = false;
  spend(slots >> 2);
}

/**
 * Makes ready the update that gives a basic variable its present column, and returns the pivot,
 * which is 1 if the column has not changed. That takes only the first half of each solve.
 */
export function prepareReplacement(v: i32): f64 {
  const row = Pending.rowOperation;
  const tiny = TINY * min(1, abs(Lu.now.inversePivot[Lu.now.slotOfVariable[v]]));
  addBasic(v, 1);
  solveUpperTransposed(tiny);
  keep(row, tiny);
  emptyVector();
  addColumn(v, 1);
  solveLower(TINY);
  keep(Pending.spike, TINY);
  let pivot = 0.0;
  for (let t = 0; t < row.count; t++) pivot += row.value[t] * at(row.index[t]);
  emptyVector();
  return pivot;
}

/** Exchanges the variables of the last `solveRow` and `solveColumn`, which meet in `pivot`. */
export function update(leaving: i32, entering: i32, pivot: f64): void {
  const lu = Lu.now;
  const appended = lu.appended;
  const row = Pending.rowOperation;
  const spike = Pending.spike;
  const old = lu.slotOfVariable[leaving];
  const slot = Lu.firstUpdate + lu.updates;
  const oldPivot = 1 / lu.inversePivot[old];
  const inversePivot = 1 / (pivot * oldPivot);
  appended.makeRoom(row.count + spike.count);
  for (let t = 0; t < row.count; t++) appended.push(row.index[t], slot, row.value[t] * oldPivot);
  appended.start[2 * lu.updates + 1] = appended.count;
  for (let t = 0; t < spike.count; t++) {
    if (spike.index[t] !== old) appended.push(spike.index[t], slot, spike.value[t] * inversePivot);
  }
  appended.start[2 * lu.updates + 2] = appended.count;
  replaceSlot(leaving, entering, inversePivot);
  spend(30 + 2 * (row.count + spike.count));
}

/** One entry of a packed vector. */
export function entryOf(vector: Packed, wanted: i32): f64 {
  const index = vector.index;
  for (let t = 0, count = vector.count; t < count; t++) {
    if (index[t] === wanted) return vector.value[t];
  }
  return 0;
}
