// Taking a new LP, and a new basis.
import { Lu, reserveFactors, slotsFor } from "./factors/factors";
import { reserveNucleus } from "./factors/nucleus";
import { Active, reserveActive } from "./factors/pivots";
import { reserveSolves } from "./factors/solves";
import { reserveVector } from "./factors/steps";
import { extend, isExtension } from "./extend";
import { reserveFaults } from "./faults";
import { forgetNumbers } from "./follow";
import { forgetHome, reserveHome } from "./home";
import { Changed, reserveJournals } from "./journal";
import { BLOCK } from "./masks";
import { bytes, clear, FIRST, indices, packed, reals, startOver } from "./memory";
import { Movable, reserveMovable } from "./movable";
import { forgetNudges } from "./position";
import { reserveRatioTest } from "./ratio-test";
import { chooseUnits } from "./scale";
import { AT_LOWER, BASIC, Io, LISTED, Matrix, Size, spend, State, Var, Work } from "./state";
import { rest } from "./status";
import { takeWeights } from "./weights";

/** Makes room for any LP up to this size, and forgets all else. */
export function reserve(rows: i32, columns: i32, entries: i32): void {
  if (__heap_base > FIRST) unreachable();
  const variables = columns + rows + BLOCK;
  startOver();
  State.factorsStale = true;
  State.isNudged = false;
  reserveVector(slotsFor(rows));
  Io.start = indices(columns + 1);
  Io.index = indices(entries);
  Io.value = reals(entries + BLOCK);
  Io.cost = reals(columns + BLOCK);
  Io.lower = reals(variables);
  Io.upper = reals(variables);
  Io.basis = bytes(variables);
  Io.shift = indices(variables);
  Io.result = reals(variables);
  Io.ray = reals(variables);
  Io.places = indices(LISTED + 3);
  Io.numbers = reals(LISTED);
  Matrix.start = indices(variables);
  Matrix.index = indices(entries + rows);
  Matrix.value = reals(entries + rows + BLOCK);
  Matrix.gain = reals(entries + BLOCK);
  Matrix.variable = indices(entries);
  Matrix.place = indices(entries + rows);
  Matrix.rowStart = indices(rows + 2);
  Matrix.rowSplit = indices(rows);
  Matrix.rowVariable = indices(entries + rows);
  Matrix.rowValue = reals(entries + rows);
  Matrix.rowEntry = indices(entries + rows);
  Var.unit = reals(variables);
  Var.inverseUnit = reals(variables);
  Var.cost = reals(variables);
  Var.shift = reals(variables);
  Var.lower = reals(variables);
  Var.upper = reals(variables);
  Var.status = bytes(variables);
  Var.move = reals(variables);
  Var.value = reals(variables);
  Var.price = reals(variables);
  Var.rowWeight = reals(variables);
  Var.edgeWeight = reals(variables);
  Var.habit = reals(variables);
  Work.dual = reals(rows);
  Work.offset = reals(rows);
  Work.inverseRow = packed(rows);
  Work.pivotRow = packed(variables);
  Work.column = packed(rows);
  Work.other = packed(rows);
  Work.sum = reals(variables);
  reserveFaults(variables);
  reserveJournals(variables);
  reserveFactors(rows, variables);
  reserveActive(rows, variables);
  reserveNucleus(rows, columns);
  reserveSolves(rows);
  reserveRatioTest(variables);
  reserveMovable(rows, variables);
  reserveHome(rows, variables, entries);
}

/** The address of one of `Io`'s arrays, in their order there, and then of the two weights. */
export function addressOf(array: i32): usize {
  if (array === 0) return changetype<usize>(Io.start);
  if (array === 1) return changetype<usize>(Io.index);
  if (array === 2) return changetype<usize>(Io.value);
  if (array === 3) return changetype<usize>(Io.cost);
  if (array === 4) return changetype<usize>(Io.lower);
  if (array === 5) return changetype<usize>(Io.upper);
  if (array === 6) return changetype<usize>(Io.basis);
  if (array === 7) return changetype<usize>(Io.shift);
  if (array === 8) return changetype<usize>(Io.result);
  if (array === 9) return changetype<usize>(Io.ray);
  if (array === 10) return changetype<usize>(Io.places);
  if (array === 11) return changetype<usize>(Io.numbers);
  return changetype<usize>(array === 12 ? Var.rowWeight : Var.edgeWeight);
}

function storeByColumns(): void {
  const columns = Size.columns;
  const entries = Size.entries;
  for (let j = 0, p = 0; j < columns; j++) {
    Matrix.start[j] = p;
    for (const end = Io.start[j + 1]; p < end; p++) {
      const i = (Matrix.index[p] = Io.index[p]);
      const gain = (Matrix.gain[p] = Var.unit[j] * Var.inverseUnit[columns + i]);
      Matrix.value[p] = gain * Io.value[p];
      Matrix.variable[p] = j;
    }
  }
  for (let i = 0; i < Size.rows; i++) {
    Matrix.start[columns + i] = entries + i;
    Matrix.index[entries + i] = i;
    Matrix.value[entries + i] = -1;
  }
  Matrix.start[Size.variables] = entries + Size.rows;
}

function storeByRows(): void {
  const next = Matrix.rowStart;
  const all = Size.entries + Size.rows;
  clear(next, Size.rows + 2);
  for (let p = 0; p < all; p++) next[Matrix.index[p] + 2]++;
  for (let i = 0; i < Size.rows; i++) {
    next[i + 2] += next[i + 1];
    Matrix.rowSplit[i] = next[i + 1];
  }
  for (let p = 0; p < all; p++) {
    const i = Matrix.index[p];
    const place = next[i + 1]++;
    Matrix.place[p] = place;
    Matrix.rowEntry[place] = p;
    Matrix.rowValue[place] = Matrix.value[p];
    Matrix.rowVariable[place] = p < Size.entries ? Matrix.variable[p] : Size.columns + i;
  }
}

/** Takes the LP in `Io`. A basis must be given before it is solved. */
export function loadLp(rows: i32, columns: i32, sign: f64): void {
  const variables = columns + rows;
  const old = Size.columns;
  const isExtended = isExtension(rows, columns);
  forgetNudges();
  Size.rows = rows;
  Size.columns = columns;
  Size.variables = variables;
  Size.entries = Io.start[columns];
  Lu.firstUpdate = (rows + 63) & ~63;
  if (isExtended) extend(old);
  else chooseUnits(Active.list, Active.columnCount, Active.queue);
  storeByColumns();
  storeByRows();
  for (let v = 0; v < variables; v++) {
    if (!isExtended) Var.status[v] = AT_LOWER;
    Var.move[v] = Var.value[v] = Var.shift[v] = Var.habit[v] = 0;
  }
  State.costsShifted = 0;
  State.boundsShifted = false;
  takeWeights();
  State.factorsStale = !isExtended;
  State.valuesStale = State.pricesStale = true;
  Changed.sinceSolve.erase();
  Matrix.movableEntries = State.habits = 0;
  Movable.isStale = true;
  forgetHome();
  forgetNumbers(sign);
  for (let v = 0; isExtended && v < variables; v++) {
    if (Var.status[v] === BASIC) Var.price[v] = 0;
    else Var.value[v] = rest(v, Var.status[v]);
  }
  spend(8 * (Size.entries + variables));
}
