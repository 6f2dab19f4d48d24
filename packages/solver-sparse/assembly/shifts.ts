// What the phases add to costs and bounds, and taking it back.
import { clear } from "./memory";
import { Io, Size, spend, State, Var, BASIC } from "./state";
import { rest } from "./status";

export function shiftCost(v: i32, by: f64): void {
  State.costsShifted -= <i32>(Var.shift[v] !== 0);
  State.costsShifted += <i32>((Var.shift[v] += by) !== 0);
  Var.price[v] += by;
  State.pricesAreHome = false;
}

export function unshiftCosts(): void {
  if (State.costsShifted === 0) return;
  clear(Var.shift, Size.variables);
  State.costsShifted = 0;
  State.pricesStale = true;
}

/** `Io` must still hold the bounds that were last followed. */
export function unshiftBounds(): void {
  if (!State.boundsShifted) return;
  for (let v = 0; v < Size.variables; v++) {
    const lower = Io.lower[v] * Var.inverseUnit[v];
    const upper = Io.upper[v] * Var.inverseUnit[v];
    if (lower === Var.lower[v] && upper === Var.upper[v]) continue;
    Var.lower[v] = lower;
    Var.upper[v] = upper;
    if (Var.status[v] !== BASIC) Var.value[v] = rest(v, Var.status[v]);
  }
  State.boundsShifted = false;
  State.valuesStale = true;
  spend(3 * Size.variables);
}

export function unshift(): void {
  unshiftCosts();
  unshiftBounds();
}
