import type { Family, Model, Scenario } from "@lpfold/core";
import { type Evaluation, evaluate } from "@lpfold/experiments";
import { learn } from "@lpfold/learners";
import { multiply } from "@lpfold/linalg";
import { denseSolver } from "@lpfold/solver-dense";
import { runClp } from "./clp.js";
import { agrees, verdictOf } from "./field/families.js";
import { meanMs } from "./statistics.js";
import { type Context, type Entry, split } from "./suite.js";

export interface Measurement {
  readonly entry: Entry;
  readonly model: Model;
  /** The round with the median speed-up. */
  readonly evaluation: Evaluation;
  /** The speed-up of each round, ascending. */
  readonly speedups: readonly number[];
  /** Null without CLP, and NaN if CLP's answers were not the baseline's. */
  readonly clpMs: number | null;
  readonly passMs: number;
}

export interface MeasureOptions extends Context {
  readonly rounds: number;
}

/** The time of one A·x in plain JavaScript, at a point with no zeros. */
function timeOnePass({ template }: Family): number {
  const { matrix } = template.base;
  const x = new Float64Array(matrix.columns).fill(1);
  const out = new Float64Array(matrix.rows);
  const passes = Math.ceil(2e7 / (matrix.value.length + matrix.columns));
  const started = performance.now();
  for (let pass = 0; pass < passes; pass++) multiply(matrix, x, out);
  return (performance.now() - started) / passes;
}

async function timeClp(
  test: Family,
  primer: Scenario,
  { comparisons }: Evaluation,
): Promise<number | null> {
  const run = await runClp(test, primer);
  if (!run) return null;
  const isRight = comparisons.every(
    ({ optimum }, i) => optimum === null || agrees(verdictOf(run.outcomes[i]), optimum),
  );
  return isRight ? meanMs(run.outcomes) : NaN;
}

/** Learns with the defaults, then evaluates in several rounds, each with a fresh engine and baseline. */
export async function measure(entry: Entry, options: MeasureOptions): Promise<Measurement> {
  const { past, test, primer } = split(await entry.load(options), entry.training);
  const solvers = { full: options.highs, reduced: denseSolver };
  const { approximate } = entry;
  const model = await learn(past, { solvers, approximate });
  const rounds: Evaluation[] = [];
  while (rounds.length < options.rounds) {
    const round = await evaluate(test, model, { solvers, approximate, primer });
    const unproved = approximate ? 0 : (round.model.statuses.feasible ?? 0);
    if (round.disagreements + unproved > 0 || round.model.maxViolation > 1e-6) {
      throw new Error(
        `${entry.name}: ${round.disagreements} answers differ from the baseline's, ${unproved} are not proved, and the largest violation is ${round.model.maxViolation}`,
      );
    }
    rounds.push(round);
  }
  rounds.sort((a, b) => a.speedup - b.speedup);
  const evaluation = rounds[Math.floor((rounds.length - 1) / 2)];
  return {
    entry,
    model,
    evaluation,
    speedups: rounds.map(({ speedup }) => speedup),
    clpMs: await timeClp(test, primer, evaluation),
    passMs: timeOnePass(test),
  };
}
