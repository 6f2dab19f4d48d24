// The dual simplex.
import { isWorn, Lu } from "./factors/factors";
import { entryOf, solveColumn, solveRow, update } from "./factors/solves";
import { Faults, listBreaches, listGains } from "./faults";
import { clear, larger } from "./memory";
import { carryBasics, moveBasics, moveDuals, movePrices, shiftRest } from "./moves";
import { nudge } from "./nudges";
import { priceRow } from "./pivot-row";
import { squaredNorm } from "./position";
import { chooseEntering, Ratio } from "./ratio-test";
import { isSound, renew } from "./renew";
import {
  AT_LOWER,
  AT_UPPER,
  FAILED,
  INFEASIBLE,
  Io,
  jitter,
  OPTIMAL,
  OUT_OF_WORK,
  Size,
  spend,
  State,
  Var,
  Work,
} from "./state";
import { shiftCost } from "./shifts";
import { makeBasic, rest } from "./status";
import { NO_HABIT, PERTURBATION, ROUNDING, TINY } from "./tolerances";
import { updateRowWeights } from "./weights";

/** After this many steps of length zero in a row, the costs are perturbed. */
const STALL = 40;
/** A breach that nothing mends is believed at once if it is this many tolerances wide. */
const CLEAR_BREACH = 1e4;
/** A phase fails after this many pivots that had to be refused. */
const MOST_REFUSALS = 50;

function breachOf(v: i32): f64 {
  const value = Var.value[v];
  const below = Var.lower[v] - value;
  const above = value - Var.upper[v];
  return larger(below, above);
}

/**
 * The variable whose breach is largest beside its weight, or −1 if there is no breach. One that is
 * seldom basic goes first, as the others' breaches often vanish with its own.
 */
function chooseLeaving(): i32 {
  const list = Faults.breaches;
  const listing = list.variable;
  const weight = Var.rowWeight;
  const tolerance = State.primalTolerance;
  const count = list.count;
  let best = -1;
  let bestScore = 0.0;
  let kept = 0;
  for (let t = 0; t < count; t++) {
    const v = listing[t];
    const breach = breachOf(v);
    const stays = breach > tolerance + ROUNDING * abs(Var.value[v]);
    listing[kept] = v;
    kept += <i32>stays;
    list.isListed[v] = <u8>stays;
    const urgency = (NO_HABIT + 1 - Var.habit[v]) * breach * breach;
    if (<i32>(urgency > bestScore * weight[v]) & <i32>stays) {
      bestScore = urgency / weight[v];
      best = v;
    }
  }
  list.count = kept;
  spend(10 + 3 * count);
  return best;
}

function perturbation(v: i32): f64 {
  return PERTURBATION * State.dualTolerance * (1 + abs(Var.cost[v]) / State.costSize) * jitter();
}

function perturbCosts(): void {
  for (let v = 0; v < Size.variables; v++) {
    const move = Var.move[v];
    if (abs(move) === 1) shiftCost(v, move * perturbation(v));
  }
  spend(4 * Size.variables);
}

/** Shifts costs until no price is wrong. The primal phase undoes the difference. */
function shiftWrongCosts(): void {
  for (let t = 0, count = listGains(); t < count; t++) {
    const v = Faults.gains.variable[t];
    const move = Var.move[v];
    shiftCost(v, -Var.price[v] + (isNaN(move) ? 0 : move * perturbation(v)));
  }
  Faults.gains.reset(State.dualTolerance);
}

/** After a ratio test, no price goes wrong. */
function updatePrices(step: f64): void {
  const row = Work.pivotRow;
  const index = row.index;
  const value = row.value;
  const price = Var.price;
  for (let t = 0, count = row.count; t < count; t++) price[index[t]] -= step * value[t];
  spend(row.count);
}

export function writeRay(direction: f64): void {
  const row = Work.inverseRow;
  clear(Io.ray, Size.rows);
  for (let t = 0; t < row.count; t++) {
    const i = row.index[t];
    Io.ray[i] = direction * row.value[t] * Var.inverseUnit[Size.columns + i];
  }
}

function restart(): void {
  renew();
  listBreaches();
}

/** Pivots until no basic variable breaks its bounds. The breaches must be listed. */
export function dualPhase(): i32 {
  let stalled = 0;
  let patience = STALL;
  let refusals = 0;
  State.rowsAreWeighed = true;
  for (let leaving = chooseLeaving(); leaving >= 0; leaving = chooseLeaving()) {
    if (State.work > State.workLimit) return OUT_OF_WORK;
    if (isWorn()) {
      restart();
      continue;
    }
    shiftWrongCosts();
    const above = Var.value[leaving] > Var.upper[leaving];
    const direction = above ? 1.0 : -1.0;
    solveRow(leaving, Work.inverseRow);
    priceRow(Work.inverseRow);
    const entering = chooseEntering(direction, breachOf(leaving));
    if (entering < 0) {
      if (nudge(direction * Ratio.unmended)) continue;
      if (
        Ratio.unmended > CLEAR_BREACH * State.primalTolerance ||
        (Lu.now.updates === 0 && State.valueUpdates === 0)
      ) {
        writeRay(direction);
        return INFEASIBLE;
      }
      restart();
      continue;
    }

    solveColumn(entering, Work.column);
    const pivot = entryOf(Work.column, leaving);
    const rowPivot = entryOf(Work.pivotRow, entering);
    if (!isSound(pivot, rowPivot)) {
      if (++refusals > MOST_REFUSALS) return FAILED;
      if (Lu.now.updates === 0) Var.rowWeight[leaving] *= 1e6;
      else restart();
      continue;
    }
    for (let t = 0; t < Ratio.flips; t++) {
      const v = Ratio.variable[t];
      shiftRest(v, Var.move[v] > 0 ? AT_UPPER : AT_LOWER);
    }
    carryBasics();
    updateRowWeights(entering, pivot, squaredNorm(Work.inverseRow));

    // A price slightly on the wrong side counts as zero, so that no step goes backwards.
    if (abs(Var.price[entering]) < TINY * State.sharpness * State.costSize) Var.price[entering] = 0;
    if (Var.price[entering] * direction * rowPivot < 0) shiftCost(entering, -Var.price[entering]);
    // A free variable never leaves again. Giving it its own cost now saves computing all prices anew.
    const unshifts =
      State.costsShifted === 1 && Var.shift[entering] !== 0 && isNaN(Var.move[entering]);
    if (unshifts) shiftCost(entering, -Var.shift[entering]);
    const price = Var.price[entering];
    if (unshifts) movePrices(price / rowPivot);
    else if (price !== 0) updatePrices(price / rowPivot);
    moveDuals(entering, price / rowPivot);
    const step = (Var.value[leaving] - (above ? Var.upper[leaving] : Var.lower[leaving])) / pivot;
    moveBasics(Work.column, step);
    Var.value[entering] += step;
    Faults.breaches.add(entering);
    update(leaving, entering, pivot);
    makeBasic(entering);
    Var.value[leaving] = rest(leaving, above ? AT_UPPER : AT_LOWER);
    Var.price[leaving] = -price / rowPivot;
    if (unshifts) Faults.gains.add(leaving);
    State.pivots++;
    spend(150);

    stalled = abs(price) > State.dualTolerance ? 0 : stalled + 1;
    if (stalled >= patience) {
      perturbCosts();
      stalled = 0;
      patience *= 2;
    }
  }
  return OPTIMAL;
}
