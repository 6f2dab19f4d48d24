import { type EdgeProjection, type HullGuard, instantiate, type Scenario } from "@lpfold/core";
import { costDistance } from "@lpfold/engine/internal";
import type { Study } from "./study.js";

/** The usual costs are described from this many instances at most. */
const MOST_INSTANCES = 400;
/** The hull serves costs up to this multiple of the distance within which most instances lie. */
const REACH = 2;
const MOST = 0.9;
/** The guard's edges are widened on this many made-up outliers, this many times as far out. */
const DRILLS = 24;
const STRETCH = 4 * REACH;
/** A rare outlier finds code and caches cold, and takes this many times a drill's work. */
const RARE = 5;

/** The mean of `term` over some vectors, entry by entry. */
function meanOf(
  vectors: readonly Float64Array[],
  term: (value: number, j: number) => number = (value) => value,
): Float64Array {
  return vectors[0].map(
    (_, j) => vectors.reduce((sum, vector) => sum + term(vector[j], j), 0) / vectors.length,
  );
}

/**
 * Outliers are too rare to teach the edges that they need, and widening is slow. So past instances
 * are moved away from the mean until they are outliers, and solved. `work` is the median of the
 * later ones, which is what an outlier that the edges have not seen costs.
 */
async function drill(
  study: Study,
  edges: EdgeProjection,
  usual: readonly Scenario[],
): Promise<{ edges: EdgeProjection; work: number }> {
  const mean = meanOf(usual.map(({ values }) => values));
  const router = study.open(edges, { adaptive: false });
  const works: number[] = [];
  try {
    for (const { id, values } of usual.slice(-DRILLS)) {
      const moved = values.map((value, i) =>
        Number.isFinite(value) ? mean[i] + STRETCH * (value - mean[i]) : value,
      );
      await study.solve(router, { id, values: moved });
      works.push(router.work);
    }
    const later = Float64Array.from(works.slice(works.length >> 1)).sort();
    return { edges: router.plan().projection as EdgeProjection, work: later[later.length >> 1] };
  } finally {
    router.dispose();
  }
}

/**
 * Describes the usual costs: their mean, and each one's mean deviation from it. `addedWork` is what
 * the outliers add to the mean work of a solve, counting one more than the training set had.
 */
export async function learnGuard(
  study: Study,
  edges: EdgeProjection,
): Promise<{ guard: HullGuard; addedWork: number }> {
  const { template, scenarios } = study.solved(study.training.slice(-MOST_INSTANCES)).family;
  const costs = scenarios.map(({ values }) => instantiate(template, values).cost.slice());
  const center = meanOf(costs);
  const scale = meanOf(costs, (cost, j) => Math.abs(cost - center[j])).map((deviation, j) =>
    costs.every((cost) => cost[j] === costs[0][j]) ? 0 : 1 / deviation,
  );
  const distances = costs.map((cost) => costDistance(cost, { center, scale }));
  const most = Float64Array.from(distances).sort()[Math.floor(MOST * distances.length)];
  const radius = REACH * Math.sqrt(most) || 1;
  const usual = scenarios.filter((_, i) => distances[i] <= most);
  const outliers = distances.filter((distance) => distance > radius ** 2).length;
  const drilled = await drill(study, edges, usual);
  return {
    guard: { center, scale: scale.map((each) => each / radius), edges: drilled.edges },
    addedWork: (RARE * drilled.work * (outliers + 1)) / (scenarios.length + 1),
  };
}
