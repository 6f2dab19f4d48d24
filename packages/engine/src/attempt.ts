import { type Checker, TOLERANCE } from "@lpfold/core/internal";
import type { Draft } from "./answer.js";
import { checkedDraft, type Prices, secondsUntil } from "./prove/drafts.js";
import type { Subspace } from "./project/subspace.js";

/** An instance that needs more rounds of widening is far from anything learned. */
const MOST_ROUNDS = 60;
/** How many variables the first round may add, and by what factor that grows with each round. */
const FIRST_ADDED = 12;
const GROWTH = 1.5;
/** A subspace's answer that cannot be repaired further must be as exact as a solver's. */
const LENIENCY = 1e-7;

/** Whether each of the `count` breaches that the checker found is within the promise. */
export function breachesAreSlight(checker: Checker, count: number): boolean {
  for (let t = 0; t < count; t++) {
    if (!(checker.breach(checker.found[t]) <= TOLERANCE.promised)) return false;
  }
  return checker.violation <= TOLERANCE.promised;
}

/**
 * Project, solve, lift, check, widen. Gives an answer whose proved relative gap is at most
 * `allowedGap` (0 for optimal, Infinity for any feasible point), or undefined to hand over.
 * `sparePrices` are tried where the subspace's own prove too little.
 */
export function attempt(
  subspace: Subspace,
  checker: Checker,
  changed: number,
  allowedGap: number,
  deadline: number,
  sparePrices: () => Prices | undefined,
): Draft | undefined {
  const { widening } = subspace;
  if (!subspace.project(changed)) return undefined;

  for (let round = 0, most = FIRST_ADDED; round < MOST_ROUNDS; round++, most *= GROWTH) {
    const route = round === 0 ? "projected" : "widened";
    const timeLeft = secondsUntil(deadline);
    if (timeLeft <= 0) return undefined;
    const result = subspace.solve(timeLeft);
    if (result.status !== "optimal") {
      if (widening?.byRay(result, most)) continue;
      return undefined;
    }

    subspace.lift(result);
    const breaches = checker.checkPoint();
    if (breaches > 0 && widening?.byBreaches(breaches, most)) continue;
    if (!breachesAreSlight(checker, breaches)) return undefined;

    let prices = subspace.liftPrices(result);
    let gap = Infinity;
    if (prices) {
      const slack = checker.findSlack(prices.all);
      gap = checker.gap(prices.all, slack, 0);
      if (accepts(checker, gap, allowedGap, TOLERANCE.repair)) {
        return checkedDraft(checker, route, gap, prices);
      }
      if (widening?.byPrices(prices, slack, most)) continue;
      gap = checker.gap(prices.all, slack, LENIENCY);
    }
    if (!widening && !accepts(checker, gap, allowedGap, LENIENCY)) {
      prices = sparePrices();
      gap = prices ? checker.gap(prices.all, checker.findSlack(prices.all), LENIENCY) : Infinity;
    }
    if (!accepts(checker, gap, allowedGap, LENIENCY)) return undefined;
    return checkedDraft(checker, route, gap, prices);
  }
  return undefined;
}

/**
 * Goes once through the steps on the base LP, with no widening and no answer. That sets up the
 * reduced solver and compiles the kernels, which would otherwise delay the first instance.
 */
export function rehearse(subspace: Subspace, checker: Checker, timeLimit: number): void {
  if (!subspace.project(0)) return;
  const result = subspace.solve(timeLimit);
  if (result.status !== "optimal") return;
  subspace.lift(result);
  checker.checkPoint();
  const prices = subspace.liftPrices(result);
  if (prices) checker.findSlack(prices.all);
}

function accepts(checker: Checker, gap: number, allowedGap: number, exact: number): boolean {
  if (allowedGap === Infinity) return true;
  // The optimum lies between the objective and the bound, so it is at least this large.
  const optimumSize = Math.min(Math.abs(checker.objective), Math.abs(checker.boundOf(gap) ?? 0));
  return gap <= allowedGap * optimumSize || checker.isClosed(gap, exact);
}
