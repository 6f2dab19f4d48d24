import { catchUp, payFactors } from "./catch-up";
import { dualPhase } from "./dual";
import { Lu } from "./factors/factors";
import { listBreaches, listGains } from "./faults";
import { forgetCostsInUse, sizeCostsInUse } from "./follow";
import { pair, setPair } from "./memory";
import { computePrices, computeValues, forgetNudges } from "./position";
import { primalPhase } from "./primal";
import { refinePrices, refineValues } from "./refine";
import { unshift, unshiftBounds, unshiftCosts } from "./shifts";
import {
  FAILED,
  CROSSED,
  Io,
  OPTIMAL,
  OUT_OF_WORK,
  Size,
  spend,
  State,
  UNBOUNDED,
  Var,
  Work,
} from "./state";
import { DUAL, PRIMAL, SHARPENING } from "./tolerances";

/** Each phase may undo a little of the other's work. From this round on, tolerances loosen. */
const PATIENT_ROUNDS = 4;
const MOST_ROUNDS = 10;
const LOOSENING = 3;
/** Values and prices are computed afresh before they count, once updated more often than this. */
const TRUSTED_UPDATES = 16;

/** Each nudge may cause another breach. */
const MOST_NUDGES = 64;

/** A solve is long after this many pivots, and one for every eight rows. */
const SHORT_SOLVE = 200;

/** The work of factorising a new basis at the start of the last solve, if it had one. */
let basisWork = 0;
/** All its work before the first pivot. */
let settling = 0.0;

/** A long solve may be of an ill-conditioned LP, and refinement adds little to it. */
function refines(): bool {
  return State.sharpness < 1 || State.pivots > State.steepestFrom;
}

function freshenValues(): void {
  if (State.valuesStale || State.valuesOwed || State.valueUpdates > TRUSTED_UPDATES) {
    payFactors();
    computeValues();
  }
  if (refines()) refineValues();
}

function freshenPrices(): void {
  unshiftCosts();
  if (State.pricesStale || State.priceUpdates > TRUSTED_UPDATES) {
    payFactors();
    computePrices();
  }
  if (State.sharpness < 1) refinePrices();
}

/** Alternates the phases until the basis is both primal and dual feasible. */
function optimize(): i32 {
  let breaches = listBreaches();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (breaches > 0) {
      payFactors();
      const outcome = dualPhase();
      if (outcome !== OPTIMAL) return outcome;
    }
    freshenPrices();
    const gains = listGains();
    if (gains > 0) payFactors();
    const outcome = gains > 0 ? primalPhase() : OPTIMAL;
    if (outcome === OUT_OF_WORK || outcome === FAILED) return outcome;
    if (outcome === UNBOUNDED && !State.boundsShifted) return outcome;
    if (breaches + gains === 0) return OPTIMAL;
    unshiftBounds();
    freshenValues();
    breaches = listBreaches();
    if (gains + breaches === 0) return OPTIMAL;
    if (round < PATIENT_ROUNDS) continue;
    State.primalTolerance *= LOOSENING;
    State.dualTolerance *= LOOSENING;
  }
  return FAILED;
}

function writeResult(): void {
  const columns = Size.columns;
  const result = Io.result;
  const value = Var.value;
  const unit = Var.unit;
  const inverse = Var.inverseUnit;
  const dual = Work.dual;
  const sign = State.sign;
  let j = 0;
  if (ASC_FEATURE_SIMD) {
    for (; j + 2 <= columns; j += 2) setPair(result, j, f64x2.mul(pair(value, j), pair(unit, j)));
  }
  for (; j < columns; j++) result[j] = value[j] * unit[j];
  const rows = Size.rows;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    for (const signs = f64x2.splat(sign); i + 2 <= rows; i += 2) {
      const both = f64x2.mul(f64x2.mul(signs, pair(dual, i)), pair(inverse, columns + i));
      setPair(result, columns + i, f64x2.add(both, f64x2.splat(0)));
    }
  }
  for (; i < rows; i++) result[columns + i] = sign * dual[i] * inverse[columns + i] + 0;
  spend(Size.variables >> 1);
}

/** Carries on after OUT_OF_WORK, for at most about this much more work. */
export function resume(work: f64): i32 {
  State.workLimit = State.work + <i64>min(work, 1e18);
  const outcome = optimize();
  if (outcome === OPTIMAL || outcome === UNBOUNDED) writeResult();
  if (outcome === OUT_OF_WORK) return outcome;
  if (outcome === FAILED) forgetCostsInUse();
  if (outcome === OPTIMAL) forgetNudges();
  else abandon();
  return outcome;
}

/** Must follow a solve that is not carried on, before `Io` changes. */
export function abandon(): void {
  unshift();
  forgetNudges();
  State.pricesStale = true;
}

function setTolerances(sharpness: f64): void {
  State.sharpness = sharpness;
  State.nudgesLeft = MOST_NUDGES;
  State.primalTolerance = PRIMAL * State.boundSize * sharpness;
  State.dualTolerance = DUAL * State.costSize * sharpness;
}

/**
 * Solves from the present basis. With `flips`, wrong prices are first mended by a change of sides,
 * which leaves the work to the dual phase.
 */
export function solve(flips: bool, work: f64): i32 {
  basisWork = 0;
  if (State.crossed > 0) return CROSSED;
  setTolerances(1);
  State.steepestFrom = State.isCold ? 0 : State.pivots + SHORT_SOLVE + (Size.rows >> 3);
  State.isCold = false;
  const isNewBasis = State.factorsStale;
  const began = State.work;
  catchUp(flips);
  settling = <f64>(State.work - began);
  basisWork = isNewBasis ? Lu.now.cost : 0;
  return resume(work);
}

/** Solves the same LP again with refined values and prices, and tighter tolerances. */
export function sharpen(work: f64): i32 {
  sizeCostsInUse();
  setTolerances(State.sharpness * SHARPENING);
  payFactors();
  if (State.valueUpdates > 0) State.valuesStale = true;
  if (State.priceUpdates > 0) State.pricesStale = true;
  freshenPrices();
  freshenValues();
  return resume(work);
}

export function workDone(): f64 {
  return <f64>State.work;
}

export function startWork(): f64 {
  return settling;
}

export function factorWork(): i32 {
  return basisWork;
}

export function pivotsDone(): f64 {
  return <f64>State.pivots;
}
