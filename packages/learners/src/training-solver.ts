// Solving the training set, in runs of neighbouring instances that may be done on other threads.
import {
  type Basis,
  InputError,
  type Model,
  type Scenario,
  type Solvers,
  type Template,
} from "@lpfold/core";
import type { Answer, EngineOptions } from "@lpfold/engine";
import { type Plan, Router, settingsOf, StatusSets } from "@lpfold/engine/internal";

/** What every solver of one training set starts from. Pass it on as it is. */
export interface TrainingPlan {
  readonly template: Template;
  readonly warmStart: Model["warmStart"];
  readonly starts?: Model["starts"];
  /** Whether to solve the whole LP, and not in a subspace that widens. */
  readonly whole?: boolean;
  /** Always null. */
  readonly warmMs: number | null;
  /** Whether a run's outcomes hold the optima's values. */
  readonly keepsOptima: boolean;
  readonly timeLimit?: number;
  readonly memoryLimit?: number;
}

/** A training instance, with what `learn` wants of it. Pass it on as it is. */
export interface TrainingInstance extends Scenario {
  /** Its basis, or else the next optimal one, is a candidate for the reference basis. */
  readonly sampled: boolean;
  /** It has been solved before, so its optimum is part of the mean already. */
  readonly known: boolean;
}

/** What a run of training instances showed. Pass it back as it is. */
export interface TrainingRun {
  /** One for each instance, with the optimum if optima are kept. */
  readonly outcomes: readonly {
    readonly status: Answer["status"];
    readonly objective: number | null;
    readonly values?: Float64Array;
  }[];
  /** The sum of the optima that were not known. */
  readonly sum: Float64Array;
  /** By variable, a bit for each status that it has had in an optimum so far. */
  readonly statuses: Uint8Array;
  /** Those of the sampled instances. */
  readonly bases: readonly Basis[];
}

/** Solves training instances in a subspace that starts empty and widens as they demand. */
export interface TrainingSolver {
  add(instance: TrainingInstance): Promise<void>;
  /** The run of the instances that were added since the last call. */
  take(): TrainingRun;
  dispose(): void;
}

/** Solves one instance, again if the solver had to be reloaded. */
export async function solveScenario(
  router: Router,
  scenario: Scenario,
  solvers: Solvers,
): Promise<Answer> {
  const once = (): Answer => {
    const started = performance.now();
    try {
      router.loader.loadInputs(scenario.values);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`instance "${scenario.id}": ${error.reason}`, error.place, {
        cause: error,
      });
    }
    return router.solve(started);
  };
  const answer = once();
  if (answer.status !== "error") return answer;
  await solvers.full.ready();
  return once();
}

/** A router as a model's user would have it. In `training`, that many solves teach its starts. */
export function openRouter(
  template: Template,
  plan: Plan,
  options: EngineOptions,
  training?: number,
): Router {
  const sparse = options.solvers.reduced !== undefined;
  const scouts = sparse && training !== undefined;
  return new Router(template, plan, { ...settingsOf(options), sparse, scouts, training });
}

/** Opens one thread's solver for the option `spread` of `learn`. */
export function openTrainingSolver(plan: TrainingPlan, solvers: Solvers): TrainingSolver {
  const { template, warmStart, starts, keepsOptima, timeLimit, memoryLimit } = plan;
  const first = warmStart.basis as Basis;
  const projection: Plan["projection"] = plan.whole
    ? { kind: "none" }
    : { kind: "edges", basis: first, kept: new Int32Array(0) };
  const options = { solvers, timeLimit, memoryLimit };
  const router = openRouter(template, { projection, warmStart, starts }, options);
  const seen = new StatusSets(first.length);
  const sum = new Float64Array(template.base.matrix.columns);
  const outcomes: TrainingRun["outcomes"][number][] = [];
  const bases: Basis[] = [];
  let sampleIsDue = false;

  return {
    async add(instance) {
      const { status, objective, values } = await solveScenario(router, instance, solvers);
      const optimum = status === "optimal" ? values : null;
      outcomes.push({ status, objective, values: keepsOptima ? optimum?.slice() : undefined });
      sampleIsDue ||= instance.sampled;
      if (!optimum) return;
      if (!instance.known) for (let j = 0; j < sum.length; j++) sum[j] += optimum[j];
      if (plan.whole) return;
      const basis = router.basis();
      seen.add(basis, router.checker);
      if (sampleIsDue) bases.push(basis);
      sampleIsDue = false;
    },
    take() {
      const totals = { sum: sum.slice(), statuses: seen.bits.slice() };
      sum.fill(0);
      return { outcomes: outcomes.splice(0), bases: bases.splice(0), ...totals };
    },
    dispose: () => router.dispose(),
  };
}
