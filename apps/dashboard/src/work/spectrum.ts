import type { Family, Model, Solvers } from "@lpfold/core";
import { seededRandom } from "@lpfold/core/internal";
import { openEngine } from "@lpfold/engine";
import { dot, principalAxes } from "@lpfold/linalg/dense";
import type { RunResult } from "../runs/record.js";

const MOST_OPTIMA = 200;
/** Fewer optima of a large LP are taken, so that they fit in 80 MB. */
const MOST_NUMBERS = 10_000_000;
const MOST_AXES = 50;

/** The share of the variance of evenly spaced optima that lies along each principal axis. */
export async function spectrumOf(
  { template, scenarios }: Family,
  model: Model | undefined,
  solvers: Solvers,
): Promise<RunResult["spectrum"]> {
  // The spectrum says what a subspace can hold, and so nothing about a model that has none.
  if (model?.projection.kind === "none") return undefined;
  const most = Math.min(MOST_OPTIMA, Math.ceil(MOST_NUMBERS / template.base.matrix.columns));
  const count = Math.min(most, scenarios.length);
  const engine = openEngine(template, { solvers, model });
  const optima: Float64Array[] = [];
  try {
    for (let i = 0; i < count; i++) {
      const scenario = scenarios[Math.floor((i * scenarios.length) / count)];
      const { status, values } = engine.solve(scenario.values);
      if (status === "optimal" && values) optima.push(values);
      if (status === "error") await solvers.full.ready();
    }
  } finally {
    engine.dispose();
  }
  if (optima.length < 2) return undefined;

  // Differences from the first optimum are exactly zero where nothing moves, and the mean's are not.
  const moves = optima.map((x) => x.map((value, j) => value - optima[0][j]));
  const mean = moves[0].map((_, j) => moves.reduce((sum, x) => sum + x[j], 0) / moves.length);
  const centred = moves.map((x) => x.map((value, j) => value - mean[j]));
  const total = centred.reduce((sum, x) => sum + dot(x, x), 0);
  const random = seededRandom(0);
  const axes = total > 0 ? principalAxes(centred, MOST_AXES, () => random.normal()) : [];
  const shares = axes.map((axis) => centred.reduce((sum, x) => sum + dot(x, axis) ** 2, 0) / total);
  return { optima: optima.length, shares };
}
