// Finding what the caller has changed in `Io`, and taking it into the scaled LP.
import { BOUNDS, Changed, COST, ENTRIES, MANY_ROWS, noteNumbers, noteRow } from "./journal";
import { clear, pair, Reals } from "./memory";
import { Movable } from "./movable";
import { exponentOf, powerOfTwo } from "./scale";
import { Io, Matrix, Size, spend, State, Var } from "./state";

/** The sum of the exponents of the non-zero costs, and how many they are. */
let costExponents = 0;
let costCount = 0;

/** The first position from `i` in a pair where `given`·`gain`·`sign` may differ from `held`. */
function skipSame(i: i32, count: i32, given: Reals, gain: Reals, sign: f64, held: Reals): i32 {
  if (ASC_FEATURE_SIMD) {
    const signs = f64x2.splat(sign);
    for (; i + 4 <= count; i += 4) {
      const first = f64x2.mul(f64x2.mul(pair(given, i), pair(gain, i)), signs);
      const second = f64x2.mul(f64x2.mul(pair(given, i + 2), pair(gain, i + 2)), signs);
      const differs = v128.or(f64x2.ne(first, pair(held, i)), f64x2.ne(second, pair(held, i + 2)));
      if (v128.any_true(differs)) break;
    }
  }
  return i;
}

export function followCosts(sign: f64): void {
  const count = Size.columns;
  const given = Io.cost;
  const unit = Var.unit;
  const held = Var.cost;
  let changes = 0;
  State.sign = sign;
  for (let j = 0; j < count; ) {
    j = skipSame(j, count, given, unit, sign, held);
    for (const end = min(count, j + 4); j < end; j++) {
      const cost = given[j] * unit[j] * sign;
      const old = held[j];
      if (cost === old) continue;
      costCount += <i32>(cost !== 0) - <i32>(old !== 0);
      costExponents +=
        select(exponentOf(cost), 0, cost !== 0) - select(exponentOf(old), 0, old !== 0);
      held[j] = cost;
      noteNumbers(j, COST);
      changes++;
    }
  }
  State.costSize = costCount > 0 ? powerOfTwo(costExponents / costCount) : 1;
  spend((count >> 1) + 6 * changes);
}

function crosses(v: i32): i32 {
  return <i32>!(Var.upper[v] - Var.lower[v] >= 0);
}

function followSide(given: Reals, held: Reals): void {
  const count = Size.variables;
  const inverse = Var.inverseUnit;
  let changes = 0;
  let crossed = State.crossed;
  for (let v = 0; v < count; ) {
    v = skipSame(v, count, given, inverse, 1, held);
    for (const end = min(count, v + 4); v < end; v++) {
      const limit = given[v] * inverse[v];
      if (limit === held[v]) continue;
      crossed -= crosses(v);
      held[v] = limit;
      crossed += crosses(v);
      noteNumbers(v, BOUNDS);
      changes++;
    }
  }
  State.crossed = crossed;
  spend((count >> 1) + 6 * changes);
}

export function followBounds(): void {
  followSide(Io.lower, Var.lower);
  followSide(Io.upper, Var.upper);
}

export function followEntries(): void {
  const count = Size.entries;
  const given = Io.value;
  const gain = Matrix.gain;
  const held = Matrix.value;
  const byRow = Matrix.rowValue;
  const place = Matrix.place;
  let work = count;
  for (let p = 0; p < count; ) {
    p = skipSame(p, count, given, gain, 1, held);
    for (const last = min(count, p + 4); p < last; ) {
      if (given[p] * gain[p] === held[p]) {
        p++;
        continue;
      }
      const j = Matrix.variable[p];
      noteNumbers(j, ENTRIES);
      if (Var.move[j] !== 0) Movable.isStale = true;
      // Once many rows have changed, the rest of a changed column is copied unseen.
      if (Changed.rows < MANY_ROWS) noteRow(Matrix.index[p]);
      const end = Changed.rows < MANY_ROWS ? p + 1 : Matrix.start[j + 1];
      work += 15 + end - p;
      for (; p < end; p++) byRow[place[p]] = held[p] = given[p] * gain[p];
    }
  }
  spend(work);
}

/** Takes the costs and bounds of an LP that was just loaded. */
export function forgetNumbers(sign: f64): void {
  const count = Size.variables;
  clear(Var.cost, count);
  costExponents = costCount = State.crossed = 0;
  followCosts(sign);
  let exponents = 0;
  let limits = 0;
  for (let v = 0; v < count; v++) {
    const lower = (Var.lower[v] = Io.lower[v] * Var.inverseUnit[v]);
    const upper = (Var.upper[v] = Io.upper[v] * Var.inverseUnit[v]);
    State.crossed += crosses(v);
    const size = max(
      abs(lower) < Infinity ? abs(lower) : 0,
      abs(upper) < Infinity ? abs(upper) : 0,
    );
    if (size === 0) continue;
    exponents += exponentOf(size);
    limits++;
  }
  State.boundSize = limits > 0 ? powerOfTwo(min(0, exponents / limits)) : 1;
}
