// The primal simplex, with Harris's ratio test.
import { isWorn, Lu } from "./factors/factors";
import { entryOf, solveColumn, solveRow, update } from "./factors/solves";
import { Faults, forgetBreaches, listBreaches, listGains } from "./faults";
import { clear, next, pair, two } from "./memory";
import { addMultiple, moveDuals, movePrices } from "./moves";
import { priceRow } from "./pivot-row";
import { squaredNorm } from "./position";
import { Ratio } from "./ratio-test";
import { isSound, renew } from "./renew";
import {
  AT_LOWER,
  AT_UPPER,
  BASIC,
  FAILED,
  INTERRUPTED,
  Io,
  jitter,
  OPTIMAL,
  OUT_OF_WORK,
  Size,
  spend,
  State,
  UNBOUNDED,
  Var,
  Work,
} from "./state";
import { gain, makeBasic, rest } from "./status";
import { NO_HABIT, PERTURBATION, PIVOT } from "./tolerances";
import { updateEdgeWeights } from "./weights";

/** After this many steps of length zero in a row, the bounds are perturbed. */
const STALL = 40;
/** A phase fails after this many pivots that had to be refused. */
const MOST_REFUSALS = 50;
/** Fresh values may break their bounds by this many tolerances before the dual phase must act. */
const DRIFT = 1e3;

/** The variable whose gain is largest beside its weight and its habit, or −1 if none gains. */
function chooseEntering(): i32 {
  const list = Faults.gains;
  const listing = list.variable;
  const isListed = list.isListed;
  const moves = Var.move;
  const price = Var.price;
  const weight = Var.edgeWeight;
  const habit = Var.habit;
  const tolerance = State.dualTolerance;
  let count = list.count;
  let best = -1;
  let bestScore = 0.0;
  spend(10 + 2 * count);
  for (let t = 0; t < count; ) {
    if (ASC_FEATURE_SIMD) {
      const least = f64x2.splat(-tolerance);
      for (const toBeat = f64x2.splat(bestScore); t + 2 < count; t += 2) {
        const a = listing[t];
        const b = next(listing, t);
        const rates = f64x2.mul(two(moves, a, b), two(price, a, b));
        const habits = f64x2.add(f64x2.splat(NO_HABIT), two(habit, a, b));
        const urgencies = f64x2.mul(f64x2.mul(habits, rates), rates);
        const isLess = f64x2.le(urgencies, f64x2.mul(toBeat, two(weight, a, b)));
        if (i64x2.bitmask(v128.and(isLess, f64x2.lt(rates, least))) !== 3) break;
      }
    }
    const v = listing[t];
    const rate = gain(moves[v], price[v]);
    if (!(rate > tolerance)) {
      isListed[v] = 0;
      listing[t] = listing[--count];
      continue;
    }
    t++;
    const urgency = (NO_HABIT + habit[v]) * rate * rate;
    if (!(urgency > bestScore * weight[v])) continue;
    bestScore = urgency / weight[v];
    best = v;
  }
  list.count = count;
  return best;
}

/**
 * The place in the column of the variable that stops a move in this direction, or −1 if the
 * entering one reaches the end of its own `range` first.
 */
function chooseLeaving(direction: f64, range: f64): i32 {
  const column = Work.column;
  const index = column.index;
  const rate = column.value;
  const value = Var.value;
  const lower = Var.lower;
  const upper = Var.upper;
  const tolerance = State.primalTolerance;
  const least = PIVOT * max(State.sharpness, 1e-3);
  const place = Ratio.variable;
  const slack = Ratio.slack;
  let step = range;
  let count = 0;
  for (let t = 0, end = column.count; t < end; t++) {
    if (ASC_FEATURE_SIMD) {
      const directions = f64x2.splat(direction);
      for (const steps = f64x2.splat(step); t + 2 < end; t += 2) {
        const a = index[t];
        const b = next(index, t);
        const rates = f64x2.mul(directions, pair(rate, t));
        const z = two(value, a, b);
        const below = f64x2.sub(z, two(lower, a, b));
        const above = f64x2.sub(two(upper, a, b), z);
        const rooms = v128.bitselect(below, above, f64x2.gt(rates, f64x2.splat(0)));
        if (i64x2.bitmask(f64x2.le(rooms, f64x2.mul(steps, f64x2.abs(rates)))) !== 0) break;
      }
    }
    const v = index[t];
    const size = abs(rate[t]);
    const falls = direction * rate[t] > 0;
    const limit = changetype<StaticArray<f64>>(
      select(changetype<usize>(lower), changetype<usize>(upper), falls),
    )[v];
    const room = (value[v] - limit) * copysign(1.0, direction * rate[t]);
    if (!(<i32>(room <= step * size) & <i32>(size > least))) continue;
    place[count] = t;
    slack[count++] = room;
    if (room + tolerance < step * size) step = max(0.0, room + tolerance) / size;
  }
  spend(2 * column.count + 8 * count);
  if (step === range) return -1;
  let best = -1;
  let largest = 0.0;
  for (let c = 0; c < count; c++) {
    const size = abs(rate[place[c]]);
    if (slack[c] > step * size || size <= largest) continue;
    largest = size;
    best = place[c];
  }
  return best;
}

function move(entering: i32, step: f64): void {
  if (step === 0) return;
  addMultiple(Work.column, -step, Var.value);
  Var.value[entering] += step;
  State.valueUpdates++;
}

/** Widens the bounds that basic variables lie on. The dual phase undoes the difference. */
function perturbBounds(): void {
  const size = PERTURBATION * State.primalTolerance;
  for (let v = 0; v < Size.variables; v++) {
    if (Var.status[v] !== BASIC) continue;
    const value = Var.value[v];
    if (value - Var.lower[v] < size) Var.lower[v] -= size * (1 + abs(value)) * jitter();
    if (Var.upper[v] - value < size) Var.upper[v] += size * (1 + abs(value)) * jitter();
  }
  State.boundsShifted = true;
  spend(4 * Size.variables);
}

function writeRay(entering: i32, direction: f64): void {
  const column = Work.column;
  clear(Io.ray, Size.variables);
  Io.ray[entering] = direction * Var.unit[entering];
  for (let t = 0; t < column.count; t++) {
    Io.ray[column.index[t]] = -direction * column.value[t] * Var.unit[column.index[t]];
  }
}

/** Renews the factors, and returns whether the basis is still about feasible. */
function restart(): bool {
  const tolerance = State.primalTolerance;
  renew();
  State.primalTolerance *= DRIFT;
  const breaches = listBreaches();
  State.primalTolerance = tolerance;
  listGains();
  return breaches === 0;
}

/** Pivots from a feasible basis until no variable gains by moving. */
export function primalPhase(): i32 {
  let stalled = 0;
  let patience = STALL;
  let refusals = 0;
  State.edgesAreWeighed = true;
  forgetBreaches();
  for (let entering = chooseEntering(); entering >= 0; entering = chooseEntering()) {
    if (State.work > State.workLimit) return OUT_OF_WORK;
    if (isWorn()) {
      if (!restart()) return INTERRUPTED;
      continue;
    }
    const price = Var.price[entering];
    const direction = price < 0 ? 1.0 : -1.0;
    const range = abs(
      (price < 0 ? Var.upper[entering] : Var.lower[entering]) - Var.value[entering],
    );
    solveColumn(entering, Work.column);
    const place = chooseLeaving(direction, range);
    if (place < 0 && range < Infinity) {
      move(entering, direction * range);
      Var.value[entering] = rest(entering, price < 0 ? AT_UPPER : AT_LOWER);
      continue;
    }
    if (place < 0) {
      if (Lu.now.updates > 0 || State.priceUpdates > 0) {
        if (!restart()) return INTERRUPTED;
        continue;
      }
      writeRay(entering, direction);
      return UNBOUNDED;
    }

    const leaving = Work.column.index[place];
    const pivot = Work.column.value[place];
    solveRow(leaving, Work.inverseRow);
    priceRow(Work.inverseRow);
    if (!isSound(pivot, entryOf(Work.pivotRow, entering))) {
      if (++refusals > MOST_REFUSALS) return FAILED;
      if (Lu.now.updates === 0) Var.edgeWeight[entering] *= 1e6;
      else if (!restart()) return INTERRUPTED;
      continue;
    }
    const falls = direction * pivot > 0;
    const room = (Var.value[leaving] - (falls ? Var.lower[leaving] : Var.upper[leaving])) / pivot;
    // A variable slightly beyond its bound makes no step backwards, and values are then owed.
    if (room * direction > 0) move(entering, room);
    else if (room !== 0) State.valuesOwed = true;
    updateEdgeWeights(leaving, pivot, 1 + squaredNorm(Work.column));
    movePrices(price / pivot);
    moveDuals(entering, price / pivot);
    update(leaving, entering, pivot);
    makeBasic(entering);
    Var.value[leaving] = rest(leaving, falls ? AT_LOWER : AT_UPPER);
    Var.price[leaving] = -price / pivot;
    State.pivots++;
    spend(150);

    stalled = room * direction * abs(pivot) > State.primalTolerance ? 0 : stalled + 1;
    if (stalled >= patience) {
      perturbBounds();
      stalled = 0;
      patience *= 2;
    }
  }
  return OPTIMAL;
}
