import type { SolverResult } from "@lpfold/core";
import { type Checker, findDoubt } from "@lpfold/core/internal";
import type { Draft, Route } from "./answer.js";
import type { Subspace } from "./project/subspace.js";
import {
  breachesAreSlight,
  crossingDraft,
  pointDraft,
  type Prices,
  preciseDraft,
  rayDraft,
  secondsUntil,
} from "./prove/drafts.js";
import { strayWork } from "./route/work.js";

/** An instance that needs more rounds of widening is far from anything learned. */
const MOST_ROUNDS = 60;
/** How many variables the first round may add, and by what factor that grows with each round. */
const FIRST_ADDED = 12;
const GROWTH = 1.5;
const MOST_SHARPENINGS = 3;

/** Why a round gave no answer: the subspace has grown, the result is inexact, or doubles are. */
type Setback = "widened" | "inexact" | "rounding";

/**
 * Project, solve, lift, check, widen. Gives a proved `infeasible` or `unbounded`, or a point whose
 * proved relative gap is at most `allowedGap` (0 for optimal, Infinity for any feasible point), or
 * undefined to hand over. `sparePrices` are tried where the subspace's own prove too little. It
 * gives up soon after the subspace has done `mostWork`.
 */
export function attempt(
  subspace: Subspace,
  checker: Checker,
  changed: number,
  allowedGap: number,
  deadline: number,
  sparePrices: () => Prices | undefined,
  mostWork: number = Infinity,
): Draft | undefined {
  const lastWork = (subspace.work ?? 0) + mostWork;
  if (!subspace.project(changed)) return undefined;
  const draft = iterate(subspace, checker, allowedGap, deadline, sparePrices, lastWork);
  if (!draft?.values) subspace.widening?.regret();
  return draft;
}

function iterate(
  subspace: Subspace,
  checker: Checker,
  allowedGap: number,
  deadline: number,
  sparePrices: () => Prices | undefined,
  lastWork: number,
): Draft | undefined {
  let route: Route = "projected";
  let sharpenings = 0;
  let workAtOptimum: number | undefined;
  for (let round = 0, most = FIRST_ADDED; round < MOST_ROUNDS; round++, most *= GROWTH) {
    const timeLeft = secondsUntil(deadline);
    const workLeft = lastWork - (subspace.work ?? 0);
    if (timeLeft <= 0 || workLeft <= 0) return undefined;
    const result = subspace.solve(timeLeft, workLeft);
    if (result.status === "limit") return undefined;
    if (result.status === "failed") {
      return workAtOptimum === undefined ? undefined : solveOn(subspace, checker, route, deadline);
    }

    const outcome: Draft | Setback =
      result.status === "optimal"
        ? checkOptimum(subspace, checker, result, route, most, allowedGap, sparePrices)
        : checkRay(subspace, checker, result, route, most);
    if (typeof outcome === "object") return outcome;
    if (result.status === "optimal") workAtOptimum = subspace.work ?? 0;
    if (outcome === "widened") route = outcome;
    else if (isFutile(outcome, sharpenings++) || !subspace.sharpen?.()) {
      const strayed = (subspace.work ?? 0) - (workAtOptimum ?? Infinity);
      const isAstray = strayed > strayWork(checker.lp);
      return isAstray ? undefined : solveOn(subspace, checker, route, deadline);
    }
  }
  return undefined;
}

/** The precise simplex goes on from the subspace's basis, unless a solver of the whole LP is quicker. */
function solveOn(
  subspace: Subspace,
  checker: Checker,
  route: Route,
  deadline: number,
): Draft | undefined {
  const isDue = checker.rigour.isSmall || !subspace.widening;
  const basis = isDue && !subspace.isFull ? subspace.basis() : undefined;
  return basis && preciseDraft(checker, route, basis, deadline).draft;
}

/** Refinement clears a result's noise, which may be all that looks like rounding. */
function isFutile(setback: Setback, sharpenings: number): boolean {
  return sharpenings >= (setback === "rounding" ? 1 : MOST_SHARPENINGS);
}

/** Gives the checker a result's point, and returns how many breaches it finds. */
export function liftAndCheck(subspace: Subspace, checker: Checker, result: SolverResult): number {
  subspace.lift(result);
  checker.forgetMoves();
  return checker.checkWithoutDust(subspace.dust ?? 0);
}

function checkOptimum(
  subspace: Subspace,
  checker: Checker,
  result: SolverResult,
  route: Route,
  most: number,
  allowedGap: number,
  sparePrices: () => Prices | undefined,
): Draft | Setback {
  const { widening } = subspace;
  const breaches = liftAndCheck(subspace, checker, result);
  if (breaches > 0 && widening?.byBreaches(breaches, most)) return "widened";
  if (!checker.isFirm) {
    if (!breachesAreSlight(checker, breaches)) return "inexact";
    checker.tidyPoint();
  }

  let prices = subspace.liftPrices(result);
  if (prices) {
    const slack = checker.findSlack(prices);
    const isSettled = checker.isSettled();
    if (isSettled && checker.isOptimal())
      return conclude(subspace, checker, route, prices, allowedGap);
    const mayWiden = !isSettled && !isWithin(checker, allowedGap);
    if (mayWiden && widening?.byPrices(prices, slack, most)) return "widened";
    checker.retry(prices, slack);
  }
  if (!subspace.liftRay && !checker.isOptimal() && !isWithin(checker, allowedGap)) {
    prices = sparePrices();
    if (prices) checker.findSlack(prices);
  }
  if (prices && checker.isOptimal()) return conclude(subspace, checker, route, prices, allowedGap);
  if (isWithin(checker, allowedGap)) return pointDraft(checker, route, false, prices);
  return prices && checker.needsPrecision(prices) ? "rounding" : "inexact";
}

/** The gap is closed, which leaves the breaches that have no price. */
function conclude(
  { reader }: Subspace,
  checker: Checker,
  route: Route,
  prices: Prices,
  allowedGap: number,
): Draft | Setback {
  const doubt = findDoubt(checker, prices, reader);
  return doubt && !isWithin(checker, allowedGap)
    ? doubt
    : pointDraft(checker, route, !doubt, prices);
}

function checkRay(
  subspace: Subspace,
  checker: Checker,
  result: SolverResult,
  route: Route,
  most: number,
): Draft | Setback {
  const { widening } = subspace;
  if (result.status === "infeasible") {
    const crossing = result.ray ? undefined : crossingDraft(checker, route);
    const draft = crossing ?? rayDraft(checker, route, result.status, subspace.liftRay?.(result));
    return draft ?? (widening?.byRay(result, most) ? "widened" : "inexact");
  }
  const hasPoint = subspace.liftRay !== undefined && result.values.length > 0;
  const breaches = hasPoint ? liftAndCheck(subspace, checker, result) : 0;
  // A subspace that is unbounded mostly lacks the row that would stop it.
  if (breaches > 0 && widening?.byBreaches(breaches, most)) return "widened";
  if (widening?.byRay(result, most)) return "widened";
  if (!hasPoint) return "inexact";
  if (breaches === 0 && !checker.isFirm) checker.tidyPoint();
  const doubt = checker.isFirm ? findDoubt(checker, undefined, subspace.reader) : undefined;
  return doubt ?? rayDraft(checker, route, result.status, subspace.liftRay?.(result)) ?? "inexact";
}

/**
 * Goes once through the steps on the base LP, with no widening and no answer. That sets up the
 * reduced solver and compiles the kernels, which would otherwise delay the first instance.
 */
export function rehearse(subspace: Subspace, checker: Checker, timeLimit: number): void {
  if (!subspace.project(0)) return;
  const result = subspace.solve(timeLimit);
  if (result.status !== "optimal") return;
  liftAndCheck(subspace, checker, result);
  const prices = subspace.liftPrices(result);
  if (prices) checker.findSlack(prices);
}

/** Whether the checker's feasible point will do as an answer that need not be optimal. */
function isWithin(checker: Checker, allowedGap: number): boolean {
  if (allowedGap === Infinity || allowedGap === 0) return allowedGap > 0;
  // The optimum lies between the objective and the bound, so it is at least this large.
  const optimumSize = Math.min(Math.abs(checker.objective), Math.abs(checker.bound() ?? 0));
  return checker.gap <= allowedGap * optimumSize;
}
