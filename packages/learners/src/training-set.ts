import type { Solvers } from "@lpfold/core";
import type { Study } from "./study.js";
import {
  openTrainingSolver,
  type TrainingInstance,
  type TrainingPlan,
  type TrainingRun,
} from "./training-solver.js";

/** On the calling thread a run has this many instances, so that progress shows. */
const RUN_LENGTH = 16;

async function* solveHere(
  plan: TrainingPlan,
  instances: readonly TrainingInstance[],
  solvers: Solvers,
): AsyncGenerator<TrainingRun> {
  const solver = openTrainingSolver(plan, solvers);
  try {
    for (const [i, instance] of instances.entries()) {
      await solver.add(instance);
      if ((i + 1) % RUN_LENGTH === 0) yield solver.take();
    }
    yield solver.take();
  } finally {
    solver.dispose();
  }
}

/**
 * Solves the training set from a position on, here or wherever it is spread, and files the outcomes.
 * With a `stride` it does so in a subspace that widens, and samples a basis that often.
 */
export async function* solveTraining(
  study: Study,
  from: number,
  stride?: number,
): AsyncGenerator<TrainingRun> {
  const { training, outcomes, options } = study;
  const instances = training.slice(from).map((scenario, i) => {
    const { id, values } = scenario;
    const sampled = stride !== undefined && i % stride === 0;
    return { id, values, sampled, known: outcomes.has(scenario) };
  });
  if (instances.length === 0) return;
  const plan = study.trainingPlan(stride === undefined);
  const runs = options.spread?.(plan, instances) ?? solveHere(plan, instances, options.solvers);
  let done = from;
  for await (const run of runs) {
    study.recordRun(done, run);
    done += run.outcomes.length;
    yield run;
  }
}
