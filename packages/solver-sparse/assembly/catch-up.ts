// Bringing factors, prices and values in line with changed numbers, by the least work.
import { factorize, nearestRest } from "./factors/factorize";
import { Lu, MOST_UPDATES } from "./factors/factors";
import { prepareReplacement, update } from "./factors/solves";
import { Faults, listGains } from "./faults";
import { BOUNDS, Changed, COST, ENTRIES, MANY_ROWS } from "./journal";
import { carryBasics, mendRow, residualOf, shiftRest } from "./moves";
import { computePrices, computeValues, dotColumn } from "./position";
import { AT_LOWER, AT_UPPER, BASIC, Matrix, Size, spend, State, Var, Work } from "./state";

/** With more changed basic columns than this, new factors are cheaper than updates. */
const MOST_REPLACEMENTS = 8;
/** A replaced column's pivot, which was 1, must stay within this factor of it. */
const MOST_CHANGE = 1e4;

/** Updates the factors for basic columns whose entries have changed, and returns whether it could. */
function replaceColumns(count: i32): bool {
  const journal = Changed.sinceSolve;
  if (count > MOST_REPLACEMENTS || Lu.now.updates + count > MOST_UPDATES) return false;
  for (let t = 0; t < journal.count; t++) {
    const v = journal.variable[t];
    if (!(journal.kinds[v] & ENTRIES) || Var.status[v] !== BASIC) continue;
    const pivot = prepareReplacement(v);
    if (!(abs(pivot) > 1 / MOST_CHANGE && abs(pivot) < MOST_CHANGE)) return false;
    update(v, v, pivot);
  }
  return true;
}

export function payFactors(): void {
  if (State.factorsOwed) factorize();
}

/**
 * Entries of a basic row move nothing but that row's own value. If they are all that has changed,
 * this follows them and leaves the factors owed, as the basis is often still optimal.
 */
function followBasicRows(): bool {
  const journal = Changed.sinceSolve;
  const rows = Changed.rows;
  if (rows === MANY_ROWS || State.factorsStale || State.valuesStale || State.pricesStale)
    return false;
  for (let t = 0; t < rows; t++)
    if (Var.status[Size.columns + Changed.row[t]] !== BASIC) return false;
  for (let t = 0; t < journal.count; t++)
    if (journal.kinds[journal.variable[t]] !== ENTRIES) return false;
  for (let t = 0; t < rows; t++) {
    const v = Size.columns + Changed.row[t];
    Var.value[v] = 0;
    Var.value[v] = residualOf(Changed.row[t]);
    Faults.breaches.add(v);
    State.valuesAreHome = false;
    State.factorsOwed = true;
  }
  journal.erase();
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
    if (Changed.rows === MANY_ROWS && (basic || Var.value[v] !== 0)) State.valuesStale = true;
  }
  spend(3 * journal.count);
  if (State.factorsStale || State.factorsOwed || (replaced > 0 && !replaceColumns(replaced)))
    factorize();
}

/** Where a variable that was fixed should rest now that it may move. */
function restOfReleased(v: i32): u8 {
  const price = Var.price[v];
  if (abs(price) <= State.dualTolerance) return nearestRest(v);
  return price > 0 ? AT_LOWER : AT_UPPER;
}

function catchUpVariables(repriced: bool): void {
  const journal = Changed.sinceSolve;
  for (let t = 0; t < journal.count; t++) {
    const v = journal.variable[t];
    const kinds = journal.kinds[v];
    if (Var.status[v] === BASIC) {
      if (!State.valuesStale) Faults.breaches.add(v);
      continue;
    }
    const wasFixed = Var.move[v] === 0;
    const movable = Var.lower[v] < Var.upper[v];
    if (movable && (wasFixed || (kinds & (COST | ENTRIES) && !repriced))) {
      Var.price[v] = Var.cost[v] - dotColumn(Work.dual, v);
      spend(5 + Matrix.start[v + 1] - Matrix.start[v]);
    }
    if (movable && !repriced) Faults.gains.add(v);
    if (kinds & BOUNDS) shiftRest(v, wasFixed && movable ? restOfReleased(v) : Var.status[v]);
  }
  spend(6 * journal.count);
  journal.erase();
}

/** With `flips`, a variable whose price is wrong goes to its other bound if it has one. */
export function catchUp(flips: bool): void {
  if (followBasicRows()) {
    Changed.rows = 0;
    return;
  }
  catchUpFactors();
  const repriced = State.pricesStale;
  if (repriced) computePrices();
  if (Changed.sinceSolve.count > Size.rows >> 2) State.valuesStale = true;
  if (Changed.rows < MANY_ROWS && !State.valuesStale) {
    for (let t = 0; t < Changed.rows; t++) mendRow(Changed.row[t]);
  }
  Changed.rows = 0;
  catchUpVariables(repriced);
  for (let t = 0, count = flips ? listGains() : 0; t < count; t++) {
    const v = Faults.gains.variable[t];
    const rises = Var.price[v] < 0;
    if (isFinite(rises ? Var.upper[v] : Var.lower[v])) shiftRest(v, rises ? AT_UPPER : AT_LOWER);
  }
  if (State.valuesStale) computeValues();
  else carryBasics();
}
