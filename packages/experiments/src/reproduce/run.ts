import {
  type LinearProjection,
  type LpData,
  objectiveAt,
  type Solver,
  type Solvers,
} from "@lpfold/core";
import { learnColRand, learnPca, learnSga } from "@lpfold/learners";
import type { ReproductionCell } from "./plan.js";
import { type Prepared, prepare, type ReproductionContext } from "./prepare.js";
import type { ReproductionRecord } from "./record.js";
import { meanOf, pooled, type Score, scoreProjection, spreadOf } from "./score.js";

const COLRAND_TRIALS = 10;
/** The full solver is slow on dense LPs, so it is timed on this many test instances only. */
const TIMED = { dense: 3, projected: 10 } as const;
/** A dense solve that is not done in this time counts as a failure that took this time. */
const DENSE_TIME_LIMIT_MS = 20_000;
/** The dense form has failed if it misses the sparse LP's optimum by this share of the gain. */
const DENSE_AGREEMENT = 1e-5;

type Outcome = Score &
  Pick<ReproductionRecord, "trainMs" | "fullSolverMs"> &
  Partial<ReproductionRecord>;

/**
 * The fastest cold solve that reaches the optimum. The dense form has dependent free columns, on which
 * either of HiGHS's simplex methods can take fifty times as long as the others, so all methods race.
 */
function raceCold(lp: LpData, optimum: number, solver: Solver): { ms: number; failures: number } {
  let best = { ms: DENSE_TIME_LIMIT_MS, failures: 1 };
  for (const algorithm of ["interior", "primal", "dual"] as const) {
    const session = solver.open({ algorithm });
    try {
      const started = performance.now();
      const { status, objective } = session.solve(lp, undefined, best.ms / 1000);
      const ms = performance.now() - started;
      const agrees =
        status === "optimal" &&
        Math.abs(objective - optimum) <= DENSE_AGREEMENT * Math.max(1, optimum);
      if (agrees && ms < best.ms) best = { ms, failures: 0 };
    } finally {
      session.dispose();
    }
  }
  return best;
}

/** The paper's baseline, whose answer is the optimum: a cold solve of the dense inequality form. */
function runFull({ cases, form }: Prepared, solver: Solver): Outcome {
  const scores = cases.slice(0, TIMED.dense).map(({ lp, optimum }) => {
    const started = performance.now();
    const dense = form.rewrite(lp);
    const rewriteMs = performance.now() - started;
    const { ms, failures } = raceCold(
      dense,
      Math.abs(optimum - objectiveAt(lp, form.origin)),
      solver,
    );
    return { ratio: 1, gap: 0, ms, totalMs: rewriteMs + ms, retries: 0, failures };
  });
  const score = pooled(scores);
  return { ...score, trainMs: 0, fullSolverMs: score.ms };
}

function runLearner(cell: ReproductionCell, prepared: Prepared, solvers: Solvers): Outcome {
  const { training, cases, form } = prepared;
  const inTurn = [...new Set([solvers.reduced ?? solvers.full, solvers.full])];
  const options = { solvers, form, k: cell.k, seed: cell.seed };
  const trial = (
    learn: () => LinearProjection,
  ): Score & { trainMs: number; projection: LinearProjection } => {
    const started = performance.now();
    const projection = learn();
    const trainMs = performance.now() - started;
    return {
      ...scoreProjection(cases, form, projection, inTurn),
      trainMs,
      projection,
    };
  };
  const timeFullSolver = ({ projection }: { projection: LinearProjection }): number =>
    scoreProjection(cases.slice(0, TIMED.projected), form, projection, [solvers.full]).ms;

  if (cell.method === "colrand") {
    const trials = Array.from({ length: COLRAND_TRIALS }, (_, t) =>
      trial(() => learnColRand(training, { ...options, seed: COLRAND_TRIALS * cell.seed + t })),
    );
    return {
      ...pooled(trials),
      trainMs: meanOf(trials, ({ trainMs }) => trainMs),
      fullSolverMs: timeFullSolver(trials[0]),
      ratioSpread: spreadOf(trials, ({ ratio }) => ratio),
      msSpread: spreadOf(trials, ({ ms }) => ms),
    };
  }
  if (cell.method === "pca") {
    const pca = trial(() => learnPca(training, { ...options, asPublished: true }));
    return { ...pca, fullSolverMs: timeFullSolver(pca) };
  }
  const [sga, random] = (["pca", "colrand"] as const).map((start) =>
    trial(() => learnSga(training, { ...options, start, asPublished: true })),
  );
  return {
    ...sga,
    fullSolverMs: timeFullSolver(sga),
    retries: sga.retries + random.retries,
    failures: sga.failures + random.failures,
    colRandStartRatio: random.ratio,
    colRandStartGap: random.gap,
    colRandStartMs: random.ms,
    colRandStartTrainMs: random.trainMs,
  };
}

/** Runs cells of `planReproduction`, in any order. */
export interface Reproduction {
  /** Given the same solvers, everything in the record but its times depends on the cell alone. */
  run(cell: ReproductionCell): ReproductionRecord;
}

/** Keep one for each thread: it draws and solves a data set once, for all of its cells in a row. */
export function openReproduction(context: ReproductionContext): Reproduction {
  let last: { key: string; prepared: Prepared } | undefined;
  return {
    run(cell) {
      const { dataset, method, k } = cell;
      const key = [dataset, cell.seed, cell.training, cell.test].join();
      if (last?.key !== key) last = { key, prepared: prepare(cell, context) };
      const { prepared } = last;
      const { solvers } = context;
      const outcome =
        method === "full" ? runFull(prepared, solvers.full) : runLearner(cell, prepared, solvers);
      return {
        dataset,
        method,
        k,
        // For Packing alone, the paper's count leaves out x ≥ 0.
        rows:
          prepared.form.inequalities - (dataset === "packing" ? prepared.form.origin.length : 0),
        columns: prepared.form.origin.length,
        ratio: outcome.ratio,
        gap: outcome.gap,
        ms: outcome.ms,
        trainMs: outcome.trainMs,
        fullSolverMs: outcome.fullSolverMs,
        totalMs: outcome.totalMs,
        retries: outcome.retries,
        failures: outcome.failures,
        ratioSpread: outcome.ratioSpread ?? null,
        msSpread: outcome.msSpread ?? null,
        colRandStartRatio: outcome.colRandStartRatio ?? null,
        colRandStartGap: outcome.colRandStartGap ?? null,
        colRandStartMs: outcome.colRandStartMs ?? null,
        colRandStartTrainMs: outcome.colRandStartTrainMs ?? null,
        ...prepared.baselines,
      };
    },
  };
}
