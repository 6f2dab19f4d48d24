import { runWarm } from "./baseline/baseline.js";
import type { Study } from "./study.js";
import { variationOf } from "./variation.js";

/** From this many rows, the full solver's cold start takes far longer than all of learning. */
const LARGE = 20_000;
const MOST_TIMED = 400;

/**
 * The mean time of the full solver's warm start on held-out instances, measured as `evaluate` does.
 * It serves the forecast alone: nothing that the model does depends on it.
 */
export async function timeWarmStart(study: Study): Promise<number | null> {
  const { family, training, heldOut, options } = study;
  const { template } = family;
  if (template.base.matrix.rows >= LARGE) {
    study.notes.push("The warm start was not timed, as that would take far longer than learning.");
    return null;
  }
  const { costs, matrix } = variationOf(family);
  const { outcomes } = await runWarm(
    { template, scenarios: heldOut.slice(0, MOST_TIMED) },
    {
      solver: options.solvers.full,
      primer: training[training.length - 1],
      timeLimit: options.timeLimit,
      basis: study.warmStart.basis,
      // While only limits change, the last basis stays dual feasible.
      algorithm: costs || matrix ? undefined : "dual",
    },
  );
  return outcomes.reduce((sum, { ms }) => sum + ms, 0) / outcomes.length;
}
