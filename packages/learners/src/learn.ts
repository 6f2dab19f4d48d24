import { AssumptionError, type Family, InputError, type Model } from "@lpfold/core";
import { requireWhole } from "@lpfold/core/internal";
import { chooseApproximate, chooseExact } from "./auto.js";
import { type Candidate, measureApproximate } from "./candidate.js";
import { learnEdges } from "./edges.js";
import { forecast, type HoldBack } from "./forecast.js";
import { hullObstacle, measureHull, rankOptima } from "./hull.js";
import { type LearnOptions, METHODS, type Method } from "./options.js";
import { learnColRand, learnPca, learnSga } from "./paper/index.js";
import { finishStarts, learnStarts } from "./starts.js";
import { Study } from "./study.js";

const PAPER_LEARNERS = { pca: learnPca, sga: learnSga, colrand: learnColRand };

async function runLearner(method: Method, study: Study): Promise<Candidate> {
  const { approximate } = study.options;
  const chooses = method === "auto" && !approximate;
  const outcome = await learnStarts(
    study,
    chooses ? "both" : method === "starts" ? "starts" : "edges",
  );
  if (method === "starts" || (chooses && !outcome.mayFold)) {
    return finishStarts(study, outcome.solved);
  }
  // The other learners need the training optima, and the edges are the fastest way to them.
  const edges = await learnEdges(study, chooses ? outcome.solved : 0);
  if (method === "edges") return edges;
  if (chooses) return chooseExact(study, edges, outcome);
  if (method === "auto") return chooseApproximate(study, edges);
  if (method === "hull") return measureHull(study, rankOptima(study), true);
  const projection = PAPER_LEARNERS[method](study.solved(study.training), study.options);
  return { method, projection, holdOut: await measureApproximate(study, projection) };
}

/**
 * Learns a model from past instances, which should be in the order in which they arose. The last
 * fifth measures the model. Instances with no optimum are skipped and counted.
 */
export function learn(family: Family, options: LearnOptions): Promise<Model> {
  return learnWith(family, options);
}

/** `learn`, for a caller that can keep the full solver from being optimised. */
export async function learnWith(
  family: Family,
  options: LearnOptions,
  holdBack?: HoldBack,
): Promise<Model> {
  const started = performance.now();
  const { method = "auto", k, approximate = false } = options;
  if (!METHODS.includes(method)) {
    throw new InputError(`there is no method "${method}"; choose from ${METHODS.join(", ")}`);
  }
  if (k !== undefined) requireWhole("k", k, 1);
  const exact = method === "edges" || method === "starts" || (method === "auto" && !approximate);
  const study = new Study(family, options, !exact);
  if (exact && k !== undefined)
    study.notes.push("k was not used: an exact model finds its own size.");
  const obstacle = method === "hull" && hullObstacle(study);
  if (obstacle) throw new AssumptionError(obstacle);

  const chosen = await runLearner(method, study);
  const timed = await forecast(study, chosen.holdOut, performance.now() - started, holdBack);
  const starts = study.startsFor(chosen.projection);
  const skipped = study.skipped();
  if (skipped.count > 0) study.notes.push(`Skipped for want of an optimum: ${skipped.summary}.`);
  const { rowNames, columnNames } = family.template.base;
  return {
    method: chosen.method,
    structure: { rowNames, columnNames },
    projection: chosen.projection,
    warmStart: study.warmStart,
    ...(starts && { starts }),
    mean: study.mean,
    training: {
      instances: family.scenarios.length,
      skipped: skipped.count,
      ms: performance.now() - started,
      ...timed,
      notes: study.notes,
    },
  };
}
