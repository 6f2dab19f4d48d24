import { InputError } from "@lpfold/core";
import { passWork } from "@lpfold/engine/internal";
import { type Candidate, measureExact } from "./candidate.js";
import type { Study } from "./study.js";
import { solveTraining } from "./training-set.js";
import { variationOf } from "./variation.js";

/** Starts are learned from this many instances at most, as a pool holds no more. */
const MOST_INSTANCES = 1024;
/** Behind a subspace, this many optima tell enough of what the whole LP costs. */
const FEW_OPTIMA = 6;
/** A subspace that promises this share of the whole LP's work is learned at once. */
const CERTAIN = 0.3;
/** One that promises more is not tried: the estimate is rough, but a trial on dear solves is dear. */
const HOPELESS = { cheap: 6, dear: 0.6 };
const DEAR_WORK = 2e6;
/** From this work on, any subspace that will be tried is learned at once. */
export const DEAREST_WORK = 2e7;
/**
 * Dear solves are broken off for a subspace that so far would take this share of their work. How
 * it will grow cannot be told from a few bases, and finding out in it is the cheaper way.
 */
const TEMPTING = 0.05;
/** That needs this many entries and variables. On a smaller LP, trying the starts costs little. */
const LARGE = 1e5;

/** How far the whole LP was studied, and what should come next. */
export interface StartsOutcome {
  /** How many training instances were solved. */
  readonly solved: number;
  /** Whether a small subspace may hold the optima. */
  readonly mayFold: boolean;
  /** Whether it broke off before the starts were fairly tried. */
  readonly isHasty: boolean;
  /** Whether it broke off at all, so that a pool would be thin. */
  readonly isPartial: boolean;
}

/**
 * Solves the first training instances as whole LPs, which teaches the engine where to start and
 * shows whether a small subspace may hold their optima. `aim` is what the model may come to use.
 */
export async function learnStarts(
  study: Study,
  aim: "starts" | "edges" | "both",
): Promise<StartsOutcome> {
  const { training, options } = study;
  const { costs, limits, matrix } = variationOf(study.family);
  const count = Math.min(training.length, MOST_INSTANCES);
  const brief = aim === "edges" || !options.solvers.reduced;
  study.warmStart = { algorithm: costs && !limits && !matrix ? "primal" : "dual", basis: null };
  study.starts = undefined;
  const isLarge = passWork(study.family.template.base) >= LARGE;
  const router = study.open({ kind: "none" }, {}, count);
  const promise = (): number => (router.prospect?.work ?? NaN) / router.wholeWork;
  const isDear = (): boolean => router.wholeWork >= DEAR_WORK;
  let [solved, optima, isHasty] = [0, 0, false];
  try {
    for (const scenario of training) {
      solved++;
      if (study.record(scenario, await study.solve(router, scenario))) {
        if (optima++ === 0) study.warmStart = { ...study.warmStart, basis: router.basis() };
      }
      if (optima > 0 && solved >= count) break;
      if (brief && optima >= FEW_OPTIMA) break;
      if (brief || aim !== "both") continue;
      const enough = router.wholeWork < DEAREST_WORK ? CERTAIN : HOPELESS.dear;
      if (router.knowsWholeWork && promise() < enough) break;
      isHasty = isLarge && isDear() && router.leastSubspaceWork < TEMPTING * router.wholeWork;
      if (isHasty) break;
    }
    if (optima === 0) {
      const { summary } = study.skipped();
      throw new InputError(`none of the instances to learn from has an optimum (${summary})`);
    }
    const { warmStart, starts } = router.plan();
    if (starts) study.warmStart = warmStart;
    study.starts = starts;
    study.wholeWork = router.wholeWork;
    const isHopeless = promise() > HOPELESS[isDear() ? "dear" : "cheap"];
    return { solved, mayFold: isHasty || !isHopeless, isHasty, isPartial: solved < count };
  } finally {
    router.dispose();
  }
}

export async function measureStarts(study: Study, toBeat?: number): Promise<Candidate> {
  const projection = { kind: "none" } as const;
  const method = study.starts ? "starts" : "none";
  return { method, projection, holdOut: await measureExact(study, projection, { toBeat }) };
}

/** Solves the rest of the training set, for its mean and its counts, and measures the model. */
export async function finishStarts(study: Study, solved: number): Promise<Candidate> {
  const runs = solveTraining(study, solved);
  while (!(await runs.next()).done);
  return measureStarts(study);
}
