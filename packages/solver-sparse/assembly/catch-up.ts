// Bringing factors, prices and values in line with changed numbers, by the least work.
import { factorize, nearestRest } from "./factors/factorize";
import { Lu, MOST_UPDATES } from "./factors/factors";
import { entryOf, solveColumn, solveRow, update } from "./factors/solves";
import { listGains } from "./faults";
import { BOUNDS, Changed, COST, ENTRIES } from "./journal";
import { carryBasics, shiftRest } from "./moves";
import { computePrices, computeValues, dotColumn } from "./position";
import { AT_LOWER, AT_UPPER, BASIC, Matrix, Size, spend, State, Var, Work } from "./state";

/** Replacing a basic column takes about this share of the work of a factorisation. */
const REPLACEMENTS_PER_FACTORISATION = 6;
/** A replaced column's pivot, which was 1, must stay within this factor of it. */
const MOST_CHANGE = 1e4;

/** Updates the factors for basic columns whose entries have changed, and returns whether it could. */
function replaceColumns(count: i32): bool {
  const journal = Changed.sinceSolve;
  if (count > REPLACEMENTS_PER_FACTORISATION || Lu.now.updates + count > MOST_UPDATES) return false;
  for (let t = 0; t < journal.count; t++) {
    const v = journal.variable[t];
    if (!(journal.kinds[v] & ENTRIES) || Var.status[v] !== BASIC) continue;
    solveRow(v, Work.inverseRow);
    solveColumn(v, Work.column);
    const pivot = entryOf(Work.column, v);
    if (!(abs(pivot) > 1 / MOST_CHANGE && abs(pivot) < MOST_CHANGE)) return false;
    update(v, v, pivot);
  }
  return true;
}

function catchUpFactors(): void {
  const journal = Changed.sinceSolve;
  let replaced = 0;
  for (let t = 0; t < journal.count; t++) {
    const v = journal.variable[t];
    const kinds = journal.kinds[v];
    const basic = Var.status[v] === BASIC;
    if (basic && kinds & (COST | ENTRIES)) State.pricesStale = true;
    if (!(kinds & ENTRIES)) continue;
    replaced += <i32>basic;
    if (basic || Var.value[v] !== 0) State.valuesStale = true;
  }
  spend(3 * journal.count);
  if (State.factorsStale || (replaced > 0 && !replaceColumns(replaced))) factorize();
}

/** Where a variable that was fixed should rest now that it may move. */
function restOfReleased(v: i32): u8 {
  const price = Var.price[v];
  if (abs(price) <= State.dualTolerance) return nearestRest(v);
  return price > 0 ? AT_LOWER : AT_UPPER;
}

/** With `flips`, a variable whose price is wrong goes to its other bound if it has one. */
export function catchUp(flips: bool): void {
  const journal = Changed.sinceSolve;
  catchUpFactors();
  if (State.pricesStale) computePrices();
  if (journal.count > Size.rows >> 2) State.valuesStale = true;
  for (let t = 0; t < journal.count; t++) {
    const v = journal.variable[t];
    const kinds = journal.kinds[v];
    if (Var.status[v] === BASIC) continue;
    const wasFixed = Var.move[v] === 0;
    const movable = Var.lower[v] < Var.upper[v];
    if (movable && (wasFixed || kinds & (COST | ENTRIES))) {
      Var.price[v] = Var.cost[v] - dotColumn(Work.dual, v);
      spend(5 + Matrix.start[v + 1] - Matrix.start[v]);
    }
    if (kinds & BOUNDS) shiftRest(v, wasFixed && movable ? restOfReleased(v) : Var.status[v]);
  }
  spend(8 * journal.count);
  journal.erase();
  for (let t = 0, count = flips ? listGains() : 0; t < count; t++) {
    const v = Work.list[t];
    const rises = Var.price[v] < 0;
    if (isFinite(rises ? Var.upper[v] : Var.lower[v])) shiftRest(v, rises ? AT_UPPER : AT_LOWER);
  }
  if (State.valuesStale) computeValues();
  else carryBasics();
}
