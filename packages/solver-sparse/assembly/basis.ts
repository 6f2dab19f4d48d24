// Bases in and out.
import { copy } from "./memory";
import { AT_LOWER, BASIC, FREE, Io, Size, spend, State, Var } from "./state";
import { makeBasic, rest } from "./status";
import { resetWeights } from "./weights";

/** Habits follow about this many bases. They stay above a floor, as denormal numbers are slow. */
const REMEMBERED = 256;
const FLOOR = 1e-30;

export function readBasis(): void {
  copy(Io.basis, Var.status, Size.variables);
}

/** Moves to the statuses in `Io.basis`, which need not be those of a true basis. */
export function takeBasis(): void {
  const wanted = Io.basis;
  const status = Var.status;
  const count = Size.variables;
  // After `loadLp`, no variable has been given its move yet.
  const all = State.factorsStale;
  for (let v = 0; v < count; v++) {
    const same =
      load<u64>(changetype<usize>(wanted) + v) === load<u64>(changetype<usize>(status) + v);
    if (same && !all) {
      v += 7;
      continue;
    }
    if (wanted[v] === status[v] && !all) continue;
    if ((wanted[v] === BASIC) !== (status[v] === BASIC)) State.factorsStale = true;
    if (wanted[v] === BASIC) makeBasic(v);
    else Var.value[v] = rest(v, wanted[v]);
    State.valuesStale = State.pricesStale = true;
  }
  if (State.factorsStale) resetWeights();
  spend(count >> 1);
}

export function shiftBasis(): void {
  for (let v = 0, count = Size.variables; v < count; v++) Io.basis[v] = Var.status[Io.shift[v]];
  spend(Size.variables);
  takeBasis();
}

/**
 * A start from nothing: the rows that are not equalities, the free columns, and columns without
 * cost while there is room. The factorisation picks a basis among them. Most duals are then zero.
 */
export function crash(): void {
  const columns = Size.columns;
  let costless = 0;
  let equalities = 0;
  for (let v = columns; v < Size.variables; v++) {
    const equal = Var.lower[v] === Var.upper[v];
    Io.basis[v] = equal ? AT_LOWER : BASIC;
    equalities += <i32>equal;
  }
  for (let j = 0; j < columns; j++)
    costless += <i32>(Var.cost[j] === 0 && Var.lower[j] < Var.upper[j]);
  for (let j = 0; j < columns; j++) {
    const free = Var.lower[j] === -Infinity && Var.upper[j] === Infinity;
    const spare = costless <= 2 * equalities && Var.cost[j] === 0 && Var.lower[j] < Var.upper[j];
    Io.basis[j] = free || spare ? BASIC : FREE;
    Var.value[j] = 0;
  }
  State.factorsStale = State.isCold = true;
  takeBasis();
}

/** Counts the basis in `Io.basis` towards each variable's habit. */
export function noteHabits(): void {
  const basis = Io.basis;
  const habit = Var.habit;
  const share = 1 / <f64>min(++State.habits, REMEMBERED);
  for (let v = 0, count = Size.variables; v < count; v++) {
    habit[v] += share * (<f64>(basis[v] === BASIC) - habit[v]) + FLOOR;
  }
  spend(Size.variables);
}
