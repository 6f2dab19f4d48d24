import {
  type Family,
  InputError,
  type Model,
  type Progress,
  type Scenario,
  type Solver,
} from "@lpfold/core";
import { Checker, packNumbers, requireWhole, TOLERANCE } from "@lpfold/core/internal";
import type { EngineOptions, Route, Status } from "@lpfold/engine";
import { alignModel } from "@lpfold/engine/internal";
import {
  type BaselineRun,
  instanceMaker,
  isGivenUp,
  runCold,
  runWarm,
} from "@lpfold/learners/internal";
import { compareWarmedUp } from "./compare.js";
import {
  type Comparison,
  disagrees,
  type GapMeasure,
  gapMeasure,
  type Gaps,
  gapsOf,
} from "./comparison.js";
import { type Timing, timingOf } from "./timing.js";

/** Cold solves are slow and alike, so only a sample is timed. */
const COLD_SOLVES = 30;
const COLD_BUDGET_MS = 3000;
/** Who meets stalls would soon start over. So a few, waited out, must not decide the speed-up. */
const STALL_COLD_SOLVES = 3;

/** The options of `evaluate`. */
export interface EvaluateOptions extends Omit<EngineOptions, "model" | "reuseArrays"> {
  /** The solver to compare with. Default `solvers.full`. */
  readonly baseline?: Solver;
  /**
   * A past instance that both sides solve first, untimed. Without one the baseline starts from the
   * first instance's optimum, and the model's first solve includes its set-up.
   */
  readonly primer?: Scenario;
  /** How many cold solves to time at most. Default 30; with 0 their times are NaN. */
  readonly coldSolves?: number;
  /**
   * Has the instances compared elsewhere, in this many runs of neighbours. `evaluateAll` calls
   * `evaluate` for each run, so that both sides are timed on one thread, and keeps their order.
   */
  readonly spread?: {
    readonly runs: number;
    evaluateAll(
      runs: readonly { scenarios: readonly Scenario[]; primer?: Scenario; coldSolves: number }[],
    ): Promise<readonly Evaluation[]>;
  };
  readonly onProgress?: (progress: Progress) => void;
}

/** What `evaluate` finds. Times are in milliseconds. */
export interface Evaluation {
  readonly instances: number;
  /** The name of the solver that the model is compared with. */
  readonly baseline: string;
  readonly model: Timing &
    Gaps & {
      readonly method: string;
      /** The share of the instances that took each route. */
      readonly routes: Readonly<Record<Route, number>>;
      /** How many answers had each status. */
      readonly statuses: Readonly<Partial<Record<Status, number>>>;
      /** Whether proof was asked for, and every point that came back is a proved optimum. */
      readonly exact?: boolean;
      /** How many answers the check does not back. */
      readonly unproved?: number;
      readonly maxViolation: number;
    };
  /** The baseline from its last basis, by the faster simplex. */
  readonly warm: Timing & {
    readonly algorithm: "dual" | "primal";
    /** Instances on which the baseline ran out of time or failed. Each counts as the limit, or three cold solves, at most. */
    readonly givenUp?: number;
  };
  /** The baseline from scratch, on a sample of the instances. */
  readonly cold: Timing;
  /** Answering every instance with the mean training optimum. Gaps count its feasible cases. */
  readonly meanSolution: Gaps & { readonly feasibleShare: number };
  /** The warm start's mean time over the model's. */
  readonly speedup: number;
  /** The solves after which learning has paid for itself, or null if it never does. */
  readonly breakEven: number | null;
  /** Instances where the model's status, or its optimum beyond 1e-6, is not the baseline's. */
  readonly disagreements: number;
  /** Those among them where the model's answer is proved, while the baseline's is unchecked. */
  readonly provedDisagreements?: number;
  /** One for each instance, in the family's order. */
  readonly comparisons: readonly Comparison[];
}

function tryMean(
  family: Family,
  point: Float64Array,
  comparisons: readonly Comparison[],
  gapOf: GapMeasure,
): Evaluation["meanSolution"] {
  const lpOf = instanceMaker(family.template);
  const checker = new Checker(family.template.base);
  checker.values.set(point);
  let feasible = 0;
  const gaps = family.scenarios.map((scenario, i) => {
    packNumbers(lpOf(scenario), checker.slots, checker.numbers);
    checker.refresh();
    checker.checkPoint();
    if (checker.violation > TOLERANCE.promised) return null;
    feasible++;
    const { status, objective, optimum } = comparisons[i];
    return gapOf(checker.objective, status === "optimal" ? objective : optimum);
  });
  return { ...gapsOf(gaps), feasibleShare: feasible / gaps.length };
}

/** What solving the instances on both sides shows. */
interface Findings extends Pick<Evaluation, "comparisons" | "cold"> {
  readonly algorithm: BaselineRun["algorithm"];
}

async function findHere(family: Family, model: Model, options: EvaluateOptions): Promise<Findings> {
  const total = family.scenarios.length;
  const baseline = {
    solver: options.baseline ?? options.solvers.full,
    primer: options.primer ?? family.scenarios[0],
    timeLimit: options.timeLimit,
    onSolved: (done: number): void =>
      options.onProgress?.({ phase: "Solving from a warm start", done, total }),
  };
  const warm = await runWarm(family, baseline);
  const comparisons = await compareWarmedUp(family, model, warm, options);
  const cold = timingOf(
    runCold(family, baseline, options.coldSolves ?? COLD_SOLVES, COLD_BUDGET_MS),
  );
  const stallMs = cold.solves > 0 ? STALL_COLD_SOLVES * cold.meanMs : Infinity;
  return {
    comparisons: comparisons.map((each) =>
      isGivenUp(each.baselineStatus) ? { ...each, warmMs: Math.min(each.warmMs, stallMs) } : each,
    ),
    algorithm: warm.algorithm,
    cold,
  };
}

/** Each run is primed by the instance before it. The simplex is that of most of the runs. */
async function findElsewhere(
  scenarios: readonly Scenario[],
  spread: NonNullable<EvaluateOptions["spread"]>,
  { primer, coldSolves = COLD_SOLVES }: EvaluateOptions,
): Promise<Findings> {
  requireWhole("runs", spread.runs, 1);
  const length = Math.min(spread.runs, scenarios.length);
  const cut = (total: number, run: number): number => Math.ceil((run * total) / length);
  const parts = await spread.evaluateAll(
    Array.from({ length }, (_, run) => {
      const [from, to] = [run, run + 1].map((each) => cut(scenarios.length, each));
      return {
        scenarios: scenarios.slice(from, to),
        primer: scenarios[from - 1] ?? primer,
        coldSolves: cut(coldSolves, run + 1) - cut(coldSolves, run),
      };
    }),
  );
  const colds = parts.map(({ cold }) => cold).filter(({ solves }) => solves > 0);
  const solves = colds.reduce((sum, cold) => sum + cold.solves, 0);
  const primal = parts.filter(({ warm }) => warm.algorithm === "primal").length;
  return {
    comparisons: parts.flatMap(({ comparisons }) => comparisons),
    algorithm: 2 * primal > parts.length ? "primal" : "dual",
    cold: {
      meanMs: colds.reduce((sum, cold) => sum + cold.solves * cold.meanMs, 0) / solves,
      // Of fewer than 100 times, the 99th percentile is the largest.
      p99Ms: solves > 0 ? Math.max(...colds.map(({ p99Ms }) => p99Ms)) : NaN,
      solves,
    },
  };
}

/** Sets a model beside a warm-started and a cold solver and the mean solution, one after another. */
export async function evaluate(
  family: Family,
  model: Model,
  options: EvaluateOptions,
): Promise<Evaluation> {
  const { scenarios, template } = family;
  const total = scenarios.length;
  if (total === 0) throw new InputError("there are no instances to evaluate on");
  const aligned = alignModel(model, template.base);
  const { algorithm, cold, ...found } = options.spread
    ? await findElsewhere(scenarios, options.spread, options)
    : await findHere(family, aligned, options);
  const gapOf = gapMeasure(found.comparisons);
  const comparisons = found.comparisons.map((each) => ({
    ...each,
    gap: each.status === "optimal" ? 0 : gapOf(each.objective, each.optimum),
  }));
  const disputed = comparisons.filter(disagrees);

  const ours = timingOf(comparisons.map(({ ms }) => ms));
  const warm = timingOf(comparisons.map(({ warmMs }) => warmMs));
  const share = (route: Route): number =>
    comparisons.filter((each) => each.route === route).length / total;
  const statuses: Partial<Record<Status, number>> = {};
  for (const { status } of comparisons) statuses[status] = (statuses[status] ?? 0) + 1;
  const savedMs = warm.meanMs - ours.meanMs;
  return {
    instances: total,
    baseline: (options.baseline ?? options.solvers.full).name,
    model: {
      method: model.method,
      ...ours,
      ...gapsOf(comparisons.map(({ gap }) => gap)),
      routes: { projected: share("projected"), widened: share("widened"), full: share("full") },
      statuses,
      exact: !options.approximate && !options.gap && !statuses.feasible,
      unproved: comparisons.filter(({ proved }) => !proved).length,
      maxViolation: comparisons.reduce((most, { violation }) => Math.max(most, violation ?? 0), 0),
    },
    warm: {
      ...warm,
      algorithm,
      givenUp: comparisons.filter(({ baselineStatus }) => isGivenUp(baselineStatus)).length,
    },
    cold,
    meanSolution: tryMean(family, aligned.mean, comparisons, gapOf),
    speedup: warm.meanMs / ours.meanMs,
    breakEven:
      savedMs > 0 && (model.projection.kind !== "none" || model.starts)
        ? Math.ceil(model.training.ms / savedMs)
        : null,
    disagreements: disputed.length,
    provedDisagreements: disputed.filter(({ proved }) => proved).length,
    comparisons,
  };
}
