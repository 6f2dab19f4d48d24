// What the phases have yet to mend: breaches for the dual, and gains for the primal. Whoever changes
// a few values or prices lists them, so that only new values or prices need a search of all.
import { bytes, Bytes, indices, Indices, none, pair, take } from "./memory";
import { Size, spend, State, Var } from "./state";
import { gain } from "./status";

@unmanaged
export class FaultList {
  count: i32;
  variable: Indices;
  isListed: Bytes;
  /** Every larger fault is in the list. */
  tolerance: f64;

  add(v: i32): void {
    this.variable[this.count] = v;
    this.count += 1 - this.isListed[v];
    this.isListed[v] = 1;
  }

  /** Empties the list, which is then complete for this tolerance. */
  reset(tolerance: f64): void {
    for (let t = 0; t < this.count; t++) this.isListed[this.variable[t]] = 0;
    this.count = 0;
    this.tolerance = tolerance;
  }
}

export class Faults {
  static breaches: FaultList = none<FaultList>();
  static gains: FaultList = none<FaultList>();
}

function faultList(variables: i32): FaultList {
  const made = changetype<FaultList>(take(offsetof<FaultList>()));
  made.variable = indices(variables);
  made.isListed = bytes(variables);
  made.tolerance = Infinity;
  return made;
}

export function reserveFaults(variables: i32): void {
  Faults.breaches = faultList(variables);
  Faults.gains = faultList(variables);
}

/** Any value may have changed. */
export function forgetBreaches(): void {
  Faults.breaches.reset(Infinity);
  State.valuesAreHome = false;
}

/** Any price may have changed. */
export function forgetGains(): void {
  Faults.gains.reset(Infinity);
  State.pricesAreHome = false;
}

function isBreached(v: i32, tolerance: f64): bool {
  return Var.lower[v] - Var.value[v] > tolerance || Var.value[v] - Var.upper[v] > tolerance;
}

function isGain(v: i32, tolerance: f64): bool {
  return gain(Var.move[v], Var.price[v]) > tolerance;
}

function searchBreaches(tolerance: f64): void {
  const value = Var.value;
  const lower = Var.lower;
  const upper = Var.upper;
  const count = Size.variables;
  for (let v = 0; v < count; v++) {
    if (ASC_FEATURE_SIMD) {
      const allowed = f64x2.splat(tolerance);
      for (; v + 2 < count; v += 2) {
        const z = pair(value, v);
        const breach = f64x2.pmax(f64x2.sub(pair(lower, v), z), f64x2.sub(z, pair(upper, v)));
        if (i64x2.bitmask(f64x2.gt(breach, allowed)) !== 0) break;
      }
    }
    if (isBreached(v, tolerance)) Faults.breaches.add(v);
  }
}

function searchGains(tolerance: f64): void {
  const move = Var.move;
  const price = Var.price;
  const count = Size.variables;
  for (let v = 0; v < count; v++) {
    if (ASC_FEATURE_SIMD) {
      const allowed = f64x2.splat(-tolerance);
      for (; v + 4 < count; v += 4) {
        const first = f64x2.ge(f64x2.mul(pair(move, v), pair(price, v)), allowed);
        const second = f64x2.ge(f64x2.mul(pair(move, v + 2), pair(price, v + 2)), allowed);
        if (i64x2.bitmask(v128.and(first, second)) !== 3) break;
      }
    }
    if (isGain(v, tolerance)) Faults.gains.add(v);
  }
}

function review(list: FaultList, tolerance: f64): i32 {
  const ofGains = list === Faults.gains;
  if (!(list.tolerance <= tolerance)) {
    list.reset(tolerance);
    if (ofGains) searchGains(tolerance);
    else searchBreaches(tolerance);
    spend((Size.variables >> 1) + 8 * list.count);
    return list.count;
  }
  const count = list.count;
  list.reset(tolerance);
  for (let t = 0; t < count; t++) {
    const v = list.variable[t];
    if (ofGains ? isGain(v, tolerance) : isBreached(v, tolerance)) list.add(v);
  }
  spend(5 * count);
  return list.count;
}

/** Lists just the variables outside their bounds, and returns their count. */
export function listBreaches(): i32 {
  return review(Faults.breaches, State.primalTolerance);
}

/** Lists just the movable variables whose price says that they should move, and returns their count. */
export function listGains(): i32 {
  return review(Faults.gains, State.dualTolerance);
}
