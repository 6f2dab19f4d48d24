// One basis that is kept whole, with its factors, values and prices, so that going back
// to it costs a few copies.
import { factors, Factors, Lu, rewind } from "./factors/factors";
import { Faults, listBreaches, listGains } from "./faults";
import { areManyCostsNew } from "./follow";
import { BOUNDS, Changed, COST, ENTRIES, MANY_ROWS, noteRow, STATUS } from "./journal";
import { bytes, Bytes, copy, none, reals, Reals } from "./memory";
import { renew } from "./renew";
import { unshift } from "./shifts";
import { Matrix, Size, spend, State, Var, Work } from "./state";
import { setMove } from "./status";
import { resetWeights } from "./weights";

class Home {
  static exists: bool = false;
  /** The sizes to reserve, which happens when a home is first made. */
  static rowRoom: i32 = 0;
  static variableRoom: i32 = 0;
  static entryRoom: i32 = 0;
  static reserved: bool = false;
  static factors: Factors = none<Factors>();
  static cost: Reals = none<Reals>();
  static lower: Reals = none<Reals>();
  static upper: Reals = none<Reals>();
  static entries: Reals = none<Reals>();
  static status: Bytes = none<Bytes>();
  static move: Reals = none<Reals>();
  static value: Reals = none<Reals>();
  static price: Reals = none<Reals>();
  static dual: Reals = none<Reals>();
  /** The tolerances within which it is optimal. */
  static primalTolerance: f64 = 0;
  static dualTolerance: f64 = 0;
}

export function reserveHome(rows: i32, variables: i32, entries: i32): void {
  Home.rowRoom = rows;
  Home.variableRoom = variables;
  Home.entryRoom = entries;
  Home.reserved = false;
}

export function forgetHome(): void {
  Home.exists = false;
  Changed.sinceHome.erase();
}

function takeRoom(): void {
  const variables = Home.variableRoom;
  Home.reserved = true;
  Home.factors = factors(Home.rowRoom, variables);
  Home.cost = reals(variables);
  Home.lower = reals(variables);
  Home.upper = reals(variables);
  Home.entries = reals(Home.entryRoom);
  Home.status = bytes(variables);
  Home.move = reals(variables);
  Home.value = reals(variables);
  Home.price = reals(variables);
  Home.dual = reals(Home.rowRoom);
}

/** Makes the basis of the last solve the home. */
export function saveHome(): void {
  const count = Size.variables;
  if (!Home.reserved) takeRoom();
  unshift();
  renew();
  Lu.spare = Home.factors;
  Home.factors = Lu.now;
  copy(Home.cost, Var.cost, count);
  copy(Home.lower, Var.lower, count);
  copy(Home.upper, Var.upper, count);
  copy(Home.entries, Matrix.value, Size.entries);
  copy(Home.status, Var.status, count);
  copy(Home.move, Var.move, count);
  copy(Home.value, Var.value, count);
  copy(Home.price, Var.price, count);
  copy(Home.dual, Work.dual, Size.rows);
  Changed.sinceHome.erase();
  Changed.allCosts = false;
  Home.exists = true;
  Home.primalTolerance = listBreaches() === 0 ? State.primalTolerance : Infinity;
  Home.dualTolerance = listGains() === 0 ? State.dualTolerance : Infinity;
  spend(4 * count);
}

/** Which of a variable's numbers differ from those at home, among the kinds that may. */
function differences(v: i32, kinds: u8): u8 {
  let found: u8 = 0;
  if (!Changed.allCosts && Var.cost[v] !== Home.cost[v]) found |= COST;
  if (Var.lower[v] !== Home.lower[v] || Var.upper[v] !== Home.upper[v]) found |= BOUNDS;
  if (!(kinds & ENTRIES)) return found;
  for (let p = Matrix.start[v]; p < Matrix.start[v + 1]; p++) {
    if (Matrix.value[p] === Home.entries[p]) continue;
    found |= ENTRIES;
    if (Changed.rows === MANY_ROWS) break;
    noteRow(Matrix.index[p]);
  }
  return found;
}

/** Goes back to the home basis, and returns whether there is one. */
export function goHome(): bool {
  if (!Home.exists) return false;
  const count = Size.variables;
  const away = Changed.sinceHome;
  if (Changed.allCosts && !areManyCostsNew(Home.cost)) {
    for (let j = 0; j < Size.columns; j++) if (Var.cost[j] !== Home.cost[j]) away.note(j, COST);
    Changed.allCosts = false;
  }
  const listed = away.count;
  unshift();
  Changed.sinceSolve.erase();
  away.count = Changed.rows = 0;
  for (let t = 0; t < listed; t++) {
    const v = away.variable[t];
    const kinds = away.kinds[v];
    if (kinds & STATUS) {
      Var.status[v] = Home.status[v];
      setMove(v, Home.move[v]);
    }
    Var.value[v] = Home.value[v];
    Var.price[v] = Home.price[v];
    const found = differences(v, kinds);
    away.kinds[v] = 0;
    if (found === 0) continue;
    away.note(v, found);
    Changed.sinceSolve.note(v, found);
  }
  rewind((Lu.now = Home.factors));
  if (!State.valuesAreHome) copy(Var.value, Home.value, count);
  if (!State.pricesAreHome) {
    copy(Var.price, Home.price, count);
    copy(Work.dual, Home.dual, Size.rows);
  }
  spend(12 * listed + (count >> 1) * (2 - <i32>State.valuesAreHome - <i32>State.pricesAreHome));
  State.valuesAreHome = State.pricesAreHome = true;
  Faults.breaches.reset(Home.primalTolerance);
  Faults.gains.reset(Home.dualTolerance);
  resetWeights();
  State.factorsOwed = State.factorsStale = State.valuesStale = State.valuesOwed = false;
  State.pricesStale = Changed.allCosts;
  State.valueUpdates = State.priceUpdates = 0;
  return true;
}
