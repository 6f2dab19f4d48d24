// The dual ratio test, with bound flips and Harris's tolerance.
import { indices, Indices, larger, next, none, pair, reals, Reals, setTwo, two } from "./memory";
import { Matrix, spend, State, Var, Work } from "./state";
import { NO_HABIT, PIVOT } from "./tolerances";

/** A pivot is passed over for another if it is below this share of the best. */
const WEAK_SHARE = 0.01;
/** With more candidates than this, those beyond any possible step are set aside first. */
const MANY = 24;

export class Ratio {
  /** The candidates. After a test, the first `flips` of them change sides. */
  static variable: Indices = none<Indices>();
  static flips: i32 = 0;
  /** The size of each one's pivot, and how far its price is from zero. */
  static size: Reals = none<Reals>();
  static slack: Reals = none<Reals>();
  /** Where each group of near ties ends, and its best candidate. */
  static groupEnd: Indices = none<Indices>();
  static groupBest: Indices = none<Indices>();
  /** The breach that is left when every candidate has been flipped. */
  static unmended: f64 = 0;
}

export function reserveRatioTest(variables: i32): void {
  Ratio.variable = indices(variables);
  Ratio.size = reals(variables);
  Ratio.slack = reals(variables);
  Ratio.groupEnd = indices(variables);
  Ratio.groupBest = indices(variables);
}

function swap(a: i32, b: i32): void {
  const variable = Ratio.variable[a];
  const size = Ratio.size[a];
  const slack = Ratio.slack[a];
  Ratio.variable[a] = Ratio.variable[b];
  Ratio.size[a] = Ratio.size[b];
  Ratio.slack[a] = Ratio.slack[b];
  Ratio.variable[b] = variable;
  Ratio.size[b] = size;
  Ratio.slack[b] = slack;
}

/** How much of the breach a candidate mends by changing sides. */
function relief(t: i32): f64 {
  const v = Ratio.variable[t];
  return isNaN(Var.move[v]) ? Infinity : Ratio.size[t] * (Var.upper[v] - Var.lower[v]);
}

function collect(direction: f64): i32 {
  const row = Work.pivotRow;
  const index = row.index;
  const value = row.value;
  const move = Var.move;
  const price = Var.price;
  const variable = Ratio.variable;
  const size = Ratio.size;
  const slack = Ratio.slack;
  const least = PIVOT * max(State.sharpness, 1e-3);
  const end = row.count;
  let count = 0;
  let t = 0;
  if (ASC_FEATURE_SIMD) {
    const directions = f64x2.splat(direction);
    const leasts = f64x2.splat(least);
    for (; t + 1 < end; t += 2) {
      const a = index[t];
      const b = next(index, t);
      const entries = f64x2.mul(directions, pair(value, t));
      const moves = two(move, a, b);
      const signs = v128.or(v128.and(entries, f64x2.splat(-0.0)), f64x2.splat(1));
      const ways = v128.bitselect(moves, signs, f64x2.eq(moves, moves));
      const sizes = f64x2.mul(entries, ways);
      const mask = i64x2.bitmask(f64x2.gt(sizes, leasts));
      const second = count + (mask & 1);
      variable[count] = a;
      variable[second] = b;
      setTwo(size, count, second, sizes);
      setTwo(slack, count, second, f64x2.mul(two(price, a, b), ways));
      count = second + (mask >> 1);
    }
  }
  for (; t < end; t++) {
    const v = index[t];
    const entry = direction * value[t];
    let way = move[v];
    if (isNaN(way)) way = copysign(1.0, entry);
    variable[count] = v;
    size[count] = entry * way;
    slack[count] = price[v] * way;
    count += <i32>(entry * way > least);
  }
  spend(2 * row.count);
  return count;
}

/** The longest step that leaves no price among the candidates more than the tolerance wrong. */
function harrisStep(from: i32, to: i32): f64 {
  const size = Ratio.size;
  const slack = Ratio.slack;
  const tolerance = State.dualTolerance;
  let step = Infinity;
  let t = from;
  if (ASC_FEATURE_SIMD) {
    const tolerances = f64x2.splat(tolerance);
    let steps = f64x2.splat(step);
    for (; t + 1 < to; t += 2) {
      steps = f64x2.pmin(steps, f64x2.div(f64x2.add(pair(slack, t), tolerances), pair(size, t)));
    }
    step = min(f64x2.extract_lane(steps, 0), f64x2.extract_lane(steps, 1));
  }
  for (; t < to; t++)
    if ((slack[t] + tolerance) / size[t] < step) step = (slack[t] + tolerance) / size[t];
  spend(10 + to - from);
  return step > 0 ? step : 0;
}

/** Moves to the front the candidates that a step reaches, and returns where they end. */
function reach(from: i32, to: i32, step: f64): i32 {
  const size = Ratio.size;
  const slack = Ratio.slack;
  let end = from;
  for (let t = from; t < to; t++) if (slack[t] <= step * size[t]) swap(t, end++);
  spend(to - from + 8 * (end - from));
  return end;
}

/** Keeps, by ever longer steps, about as many candidates as it takes to mend the breach. */
function narrow(from: i32, to: i32, breach: f64): i32 {
  let end = from;
  for (let step = 0.0; breach > 0 && end < to; ) {
    step = 4 * max(step, harrisStep(end, to));
    const reached = reach(end, to, step);
    for (; end < reached; end++) breach -= relief(end);
  }
  return end;
}

/**
 * Chooses among ties, of which degenerate LPs have many. A short column disturbs few basic values
 * and keeps the factors sparse, and one that has often ended basic will not have to leave again.
 */
function bestOf(from: i32, to: i32): i32 {
  const size = Ratio.size;
  let largest = 0.0;
  for (let t = from; t < to; t++) largest = larger(largest, size[t]);
  let best = from;
  let bestScore = 0.0;
  for (let t = from; t < to; t++) {
    const v = Ratio.variable[t];
    const length = <f64>(Matrix.start[v + 1] - Matrix.start[v]);
    const habit = NO_HABIT + Var.habit[v];
    const score = size[t] * habit * habit;
    if (!(<i32>(score > bestScore * length * length) & <i32>(size[t] >= WEAK_SHARE * largest)))
      continue;
    bestScore = score / (length * length);
    best = t;
  }
  spend(4 * (to - from));
  return best;
}

/**
 * The variable that enters for a leaving one with this breach, or −1 if none can mend it.
 * `direction` is 1 if the leaving variable is above its bounds, and −1 if it is below.
 */
export function chooseEntering(direction: f64, breach: f64): i32 {
  const size = Ratio.size;
  let count = collect(direction);
  let groups = 0;
  let largest = 0.0;
  for (let from = 0; from < count && breach > State.primalTolerance; groups++) {
    if (groups === 1 && count - from > MANY) count = narrow(from, count, breach);
    const end = max(from + 1, reach(from, count, harrisStep(from, count)));
    const best = end === from + 1 ? from : bestOf(from, end);
    for (; from < end; from++) breach -= relief(from);
    Ratio.groupEnd[groups] = end;
    Ratio.groupBest[groups] = best;
    largest = max(largest, size[best]);
  }
  Ratio.unmended = breach;
  if (groups === 0 || breach > State.primalTolerance) return -1;
  let group = groups - 1;
  while (size[Ratio.groupBest[group]] < WEAK_SHARE * min(1.0, largest)) group--;
  Ratio.flips = group > 0 ? Ratio.groupEnd[group - 1] : 0;
  return Ratio.variable[Ratio.groupBest[group]];
}
