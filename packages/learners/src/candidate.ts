import type { HoldOut, Projection } from "@lpfold/core";
import { relativeGap } from "@lpfold/core/internal";
import type { Answer } from "@lpfold/engine";
import { checkWork, type Router } from "@lpfold/engine/internal";
import { CoreWatch } from "./baseline/core-watch.js";
import type { Study } from "./study.js";

/** These solves go uncounted, as they pay for setting up and for leaving the first basis. */
export const PRIMERS = 2;

/** A learned projection, and how it did on the held-out instances if there were any. */
export interface Candidate {
  readonly method: string;
  readonly projection: Projection;
  readonly holdOut: Measured | null;
}

/** A hold-out, with the mean counted work of a solve and its check. Choices rest on that alone. */
export interface Measured extends HoldOut {
  readonly work: number;
  /** What was measured, if that was with proof. */
  readonly exactly?: Projection;
}

/** Collects a `HoldOut` from the answers to held-out instances. */
export class Tally {
  readonly watch: CoreWatch = new CoreWatch();
  private totalMs = 0;
  work = 0;
  private readonly gaps: number[] = [];
  private handOvers = 0;
  private solves = 0;

  add(answer: Answer, optimum: number | null, router: Router): void {
    this.work += router.work + checkWork(router.checker.lp);
    this.solves++;
    this.totalMs += answer.ms;
    if (optimum === null) return;
    if (answer.route === "full") this.handOvers++;
    this.gaps.push(
      answer.status === "optimal" ? 0 : relativeGap(answer.objective ?? Infinity, optimum),
    );
  }

  result(approximate: boolean): Measured | null {
    const { gaps, handOvers, solves, totalMs } = this;
    if (gaps.length === 0) return null;
    const ms = (this.watch.share * totalMs) / solves;
    return { gaps, handOvers, ms, approximate, work: this.work / solves };
  }
}

/**
 * Answers the held-out instances, which must have been solved, without asking for proof. Some of
 * the training instances go first and count towards the time, which makes it steadier.
 */
export async function measureApproximate(
  study: Study,
  projection: Projection,
  alsoTimed: number = 0,
): Promise<Measured | null> {
  const tally = new Tally();
  const router = study.open(projection, { approximate: true });
  try {
    // One solve goes untimed, as it pays for setting up the reduced LP.
    const [first, ...timed] = study.solved(study.training).family.scenarios.slice(-1 - alsoTimed);
    await study.solve(router, first);
    tally.watch.start();
    for (const scenario of timed) tally.add(await study.solve(router, scenario), null, router);
    for (const scenario of study.solved(study.heldOut).family.scenarios) {
      tally.add(await study.solve(router, scenario), study.optimumOf(scenario), router);
    }
    tally.watch.stop();
  } finally {
    router.dispose();
  }
  return tally.result(true);
}

/**
 * Answers the held-out instances with proof. `onOptimum` sees the router after each optimum. It
 * gives up, with null, once the mean work is sure to be above `toBeat`.
 */
export async function measureExact(
  study: Study,
  projection: Projection,
  { onOptimum, toBeat = Infinity }: { onOptimum?: (router: Router) => void; toBeat?: number } = {},
): Promise<Measured | null> {
  const { training, heldOut } = study;
  if (heldOut.length === 0) return null;
  const tally = new Tally();
  const router = study.open(projection);
  try {
    for (const scenario of training.slice(-PRIMERS)) await study.solve(router, scenario);
    tally.watch.start();
    for (const scenario of heldOut) {
      const answer = await study.solve(router, scenario);
      const optimal = study.record(scenario, answer);
      tally.add(answer, optimal ? answer.objective : null, router);
      if (optimal) onOptimum?.(router);
      if (tally.work > toBeat * heldOut.length) return null;
    }
    tally.watch.stop();
  } finally {
    router.dispose();
  }
  const measured = tally.result(false);
  return measured && { ...measured, exactly: projection };
}

export function meanGap({ gaps }: HoldOut): number {
  return gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
}
