// An LP that has only gained columns at its end keeps its units, its basis and its factors.
import { Lu } from "./factors/factors";
import { Changed } from "./journal";
import { resetWeights, takeWeights } from "./weights";
import { exponentOf, powerOfTwo } from "./scale";
import { AT_LOWER, Io, Matrix, Size, spend, State, Var } from "./state";

/** Whether the LP in `Io` is the one that was factorised, with more columns. */
export function isExtension(rows: i32, columns: i32): bool {
  if (rows !== Size.rows || columns <= Size.columns) return false;
  if (State.factorsStale || State.factorsOwed || Changed.sinceSolve.count > 0) return false;
  const bytes = (<usize>Size.columns + 1) << 2;
  if (memory.compare(changetype<usize>(Io.start), changetype<usize>(Matrix.start), bytes) !== 0) {
    return false;
  }
  let differs = 0;
  for (let p = 0, end = Size.entries; p < end; p++) {
    differs |= <i32>(Io.index[p] !== Matrix.index[p]);
    differs |= <i32>(Io.value[p] * Matrix.gain[p] !== Matrix.value[p]);
  }
  spend(Size.entries);
  return differs === 0;
}

/** Makes room among the variables for new columns, which take the value `blank`. */
function insert<T>(array: StaticArray<T>, old: i32, blank: T): void {
  const first = changetype<usize>(array);
  const size = sizeof<T>();
  memory.copy(first + size * Size.columns, first + size * old, size * Size.rows);
  for (let j = old; j < Size.columns; j++) array[j] = blank;
}

/** The unit that puts a column's largest entry near 1. */
function unitOfColumn(j: i32): f64 {
  let largest = 0.0;
  for (let p = Io.start[j]; p < Io.start[j + 1]; p++) {
    largest = max(largest, abs(Io.value[p]) * Var.inverseUnit[Size.columns + Io.index[p]]);
  }
  return largest > 0 ? powerOfTwo(-exponentOf(largest)) : 1;
}

/** Renumbers the rows' variables after `Size` has grown from `old` columns. */
export function extend(old: i32): void {
  const lu = Lu.now;
  const added = Size.columns - old;
  insert<f64>(Var.unit, old, 1);
  insert<f64>(Var.inverseUnit, old, 1);
  insert<u8>(Var.status, old, AT_LOWER);
  takeWeights();
  resetWeights();
  insert<i32>(lu.slotOfVariable, old, 0);
  for (let j = old; j < Size.columns; j++) Var.inverseUnit[j] = 1 / (Var.unit[j] = unitOfColumn(j));
  for (let slot = 0, end = Lu.firstUpdate + lu.updates; slot < end; slot++) {
    if (slot >= Size.rows && slot < Lu.firstUpdate) continue;
    if (lu.variable[slot] >= old) lu.variable[slot] += added;
  }
  spend(2 * Size.rows);
}
