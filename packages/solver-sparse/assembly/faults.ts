// The list of variables that a phase has yet to mend: breaches for the dual, gains for the primal.
import { pair } from "./memory";
import { Size, spend, State, Var, Work } from "./state";
import { gain } from "./status";

export function list(v: i32): void {
  Work.list[Work.count] = v;
  Work.count += 1 - Work.listed[v];
  Work.listed[v] = 1;
}

function emptyList(): void {
  for (let t = 0; t < Work.count; t++) Work.listed[Work.list[t]] = 0;
  Work.count = 0;
}

/** Lists the variables outside their bounds, and returns their count. */
export function listBreaches(): i32 {
  const value = Var.value;
  const lower = Var.lower;
  const upper = Var.upper;
  const tolerance = State.primalTolerance;
  const count = Size.variables;
  emptyList();
  for (let v = 0; v < count; v++) {
    if (ASC_FEATURE_SIMD) {
      const allowed = f64x2.splat(tolerance);
      for (; v + 2 < count; v += 2) {
        const z = pair(value, v);
        const breach = f64x2.pmax(f64x2.sub(pair(lower, v), z), f64x2.sub(z, pair(upper, v)));
        if (v128.any_true(f64x2.gt(breach, allowed))) break;
      }
    }
    if (lower[v] - value[v] > tolerance || value[v] - upper[v] > tolerance) list(v);
  }
  spend((count >> 1) + 8 * Work.count);
  return Work.count;
}

/** Lists the movable variables whose price says that they should move, and returns their count. */
export function listGains(): i32 {
  const move = Var.move;
  const price = Var.price;
  const tolerance = State.dualTolerance;
  const count = Size.variables;
  emptyList();
  for (let v = 0; v < count; v++) {
    if (ASC_FEATURE_SIMD) {
      const allowed = f64x2.splat(-tolerance);
      for (; v + 2 < count; v += 2) {
        if (!i64x2.all_true(f64x2.ge(f64x2.mul(pair(move, v), pair(price, v)), allowed))) break;
      }
    }
    if (gain(move[v], price[v]) > tolerance) list(v);
  }
  spend((count >> 1) + 8 * Work.count);
  return Work.count;
}
