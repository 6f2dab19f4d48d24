// Finding what the caller has changed in `Io`, and taking it into the scaled LP.
import { BOUNDS, Changed, COST, ENTRIES, MANY_ROWS, noteNumbers, noteRow } from "./journal";
import { before, BLOCK, differences } from "./masks";
import { clear, Reals } from "./memory";
import { Movable } from "./movable";
import { exponentOf, powerOfTwo } from "./scale";
import { BASIC, Io, Matrix, Size, spend, State, Var } from "./state";

/** Changed costs are many from one in this number. */
const MANY_COSTS = 8;
/** Once the mean exponent of the costs has moved by more, those in use are no longer known. */
const SAME_COSTS = 2;

/** The sum of the exponents of the non-zero costs, and how many they are. */
let costExponents = 0;
let costCount = 0;
/** The exponent of the dearest cost in use, if that is known, and the mean of all when it was found. */
let dearestInUse = i32.MAX_VALUE;
let meanThen = 0;

function followCost(j: i32): void {
  const cost = Io.cost[j] * Var.unit[j] * State.sign;
  const old = Var.cost[j];
  if (cost === old) return;
  costCount += <i32>(cost !== 0) - <i32>(old !== 0);
  costExponents += select(exponentOf(cost), 0, cost !== 0) - select(exponentOf(old), 0, old !== 0);
  Var.cost[j] = cost;
  noteNumbers(j, COST);
}

function sizeCosts(): void {
  const mean = costCount > 0 ? costExponents / costCount : 0;
  State.costSize = powerOfTwo(abs(mean - meanThen) > SAME_COSTS ? mean : min(mean, dearestInUse));
}

export function forgetCostsInUse(): void {
  dearestInUse = i32.MAX_VALUE;
  sizeCosts();
}

/**
 * Many penalties that nobody pays would make the tolerances too coarse for the other costs. So the
 * typical cost is at most the dearest in this basis, from now on.
 */
export function sizeCostsInUse(): void {
  let dearest = 0.0;
  for (let j = 0; j < Size.columns; j++) {
    if (Var.status[j] === BASIC) dearest = max(dearest, abs(Var.cost[j]));
  }
  spend(Size.columns);
  if (dearest === 0) return;
  dearestInUse = exponentOf(dearest);
  meanThen = costExponents / costCount;
  sizeCosts();
}

/** Whether so many costs differ from some others that following each would cost more than all. */
export function areManyCostsNew(others: Reals): bool {
  const count = Size.columns;
  let left = count / MANY_COSTS;
  for (let first = 0; first < count && left >= 0; first += BLOCK) {
    left -= popcnt(
      differences(Io.cost, Var.unit, State.sign, others, first) & before(first, count),
    );
  }
  return left < 0;
}

function followAllCosts(): void {
  const given = Io.cost;
  const unit = Var.unit;
  const held = Var.cost;
  const sign = State.sign;
  let exponents = 0;
  let nonZeros = 0;
  for (let j = 0, count = Size.columns; j < count; j++) {
    const cost = (held[j] = given[j] * unit[j] * sign);
    const counts = <i32>(abs(cost) > 0);
    exponents += exponentOf(cost) & -counts;
    nonZeros += counts;
  }
  costExponents = exponents;
  costCount = nonZeros;
  State.pricesStale = Changed.allCosts = true;
  spend(Size.columns);
}

function followSomeCosts(): void {
  const count = Size.columns;
  let changes = 0;
  for (let first = 0; first < count; first += BLOCK) {
    let mask = differences(Io.cost, Var.unit, State.sign, Var.cost, first) & before(first, count);
    for (changes += popcnt(mask); mask !== 0; mask &= mask - 1) followCost(first + ctz(mask));
  }
  spend((count >> 1) + 6 * changes);
}

export function followCosts(sign: f64): void {
  State.sign = sign;
  if (areManyCostsNew(Var.cost)) followAllCosts();
  else followSomeCosts();
  sizeCosts();
}

function crosses(v: i32): i32 {
  return <i32>!(Var.upper[v] - Var.lower[v] >= 0);
}

function followLimit(v: i32, given: Reals, held: Reals): void {
  const limit = given[v] * Var.inverseUnit[v];
  if (limit === held[v]) return;
  const crossed = crosses(v);
  held[v] = limit;
  State.crossed += crosses(v) - crossed;
  noteNumbers(v, BOUNDS);
}

function followSide(given: Reals, held: Reals): void {
  const count = Size.variables;
  let changes = 0;
  for (let first = 0; first < count; first += BLOCK) {
    let mask = differences(given, Var.inverseUnit, 1, held, first) & before(first, count);
    changes += popcnt(mask);
    for (; mask !== 0; mask &= mask - 1) followLimit(first + ctz(mask), given, held);
  }
  spend((count >> 1) + 6 * changes);
}

export function followBounds(): void {
  followSide(Io.lower, Var.lower);
  followSide(Io.upper, Var.upper);
}

/** Once many rows have changed, the rest of a changed column is copied unseen. Returns its end. */
function copyColumn(from: i32): i32 {
  const given = Io.value;
  const gain = Matrix.gain;
  const held = Matrix.value;
  const byRow = Matrix.rowValue;
  const place = Matrix.place;
  const end = Matrix.start[Matrix.variable[from] + 1];
  for (let p = from; p < end; p++) byRow[place[p]] = held[p] = given[p] * gain[p];
  spend(end - from);
  return end;
}

export function followEntries(): void {
  const count = Size.entries;
  for (let first = 0; first < count; ) {
    const mask = differences(Io.value, Matrix.gain, 1, Matrix.value, first) & before(first, count);
    if (mask === 0) {
      first += BLOCK;
      continue;
    }
    const p = first + ctz(mask);
    followEntry(p);
    first = Changed.rows < MANY_ROWS ? p + 1 : copyColumn(p);
    spend(15);
  }
  spend(count >> 1);
}

function followEntry(p: i32): void {
  const entry = Io.value[p] * Matrix.gain[p];
  if (entry === Matrix.value[p]) return;
  Matrix.rowValue[Matrix.place[p]] = Matrix.value[p] = entry;
  const j = Matrix.variable[p];
  noteNumbers(j, ENTRIES);
  if (Var.move[j] !== 0) Movable.isStale = true;
  if (Changed.rows < MANY_ROWS) noteRow(Matrix.index[p]);
}

/** Takes `Io.numbers`. Places count the costs, the lower and upper limits, a constant and the entries. */
export function followListed(): void {
  const count = Io.places[0];
  const lower = Size.columns;
  const upper = lower + Size.variables;
  const entries = upper + Size.variables + 1;
  for (let t = 0; t < count; t++) {
    const place = Io.places[t + 1];
    const number = Io.numbers[t];
    if (place >= entries) {
      Io.value[place - entries] = number;
      followEntry(place - entries);
    } else if (place < lower) {
      Io.cost[place] = number;
      followCost(place);
    } else if (place < upper) {
      Io.lower[place - lower] = number;
      followLimit(place - lower, Io.lower, Var.lower);
    } else if (place < entries - 1) {
      Io.upper[place - upper] = number;
      followLimit(place - upper, Io.upper, Var.upper);
    }
  }
  sizeCosts();
  spend(20 + 10 * count);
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
