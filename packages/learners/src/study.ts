import { type Family, InputError, type Model, type Projection, type Scenario } from "@lpfold/core";
import type { Answer, EngineOptions } from "@lpfold/engine";
import type { Router } from "@lpfold/engine/internal";
import type { LearnOptions } from "./options.js";
import {
  openRouter,
  solveScenario,
  type TrainingPlan,
  type TrainingRun,
} from "./training-solver.js";

const DEFAULT_HOLD_OUT = 0.2;

/** What is known of one training instance. */
type Outcome = TrainingRun["outcomes"][number];

/** A training set with its split, and what has been found out about its instances so far. */
export class Study {
  readonly family: Family;
  readonly options: LearnOptions;
  /** The instances to learn from, and those to measure on. */
  readonly training: readonly Scenario[];
  readonly heldOut: readonly Scenario[];
  readonly outcomes: Map<Scenario, Outcome> = new Map();
  readonly notes: string[] = [];
  warmStart: Model["warmStart"] = { algorithm: "dual", basis: null };
  starts: Model["starts"];
  /** The mean work of a solve of the whole LP. */
  wholeWork = 0;
  private readonly keepsOptima: boolean;
  private readonly sum: Float64Array;
  private summed = 0;

  constructor(family: Family, options: LearnOptions, keepsOptima: boolean) {
    const { scenarios } = family;
    const { holdOut = DEFAULT_HOLD_OUT } = options;
    if (scenarios.length === 0) throw new InputError("there are no instances to learn from");
    if (!(holdOut >= 0 && holdOut < 1)) {
      throw new InputError(`holdOut must be at least 0 and below 1, but is ${holdOut}`);
    }
    const split = scenarios.length - Math.floor(holdOut * scenarios.length);
    this.family = family;
    this.options = options;
    // Outcomes are filed by object, so a scenario that is given twice must become two.
    this.training = scenarios.slice(0, split).map((scenario) => ({ ...scenario }));
    this.heldOut = scenarios.slice(split).map((scenario) => ({ ...scenario }));
    this.keepsOptima = keepsOptima;
    this.sum = new Float64Array(family.template.base.matrix.columns);
  }

  /** The mean of the optima found. */
  get mean(): Float64Array {
    return this.sum.map((sum) => sum / Math.max(1, this.summed));
  }

  /** A router that the caller must dispose. */
  open(projection: Projection, overrides: Partial<EngineOptions> = {}, training?: number): Router {
    const { solvers, timeLimit, memoryLimit } = this.options;
    const plan = { projection, warmStart: this.warmStart, starts: this.startsFor(projection) };
    const options = { solvers, timeLimit, memoryLimit, ...overrides };
    return openRouter(this.family.template, plan, options, training);
  }

  /** Behind a subspace the whole LP is seldom solved, so a pool is not worth its size there. */
  startsFor({ kind }: Pick<Projection, "kind">): Model["starts"] {
    const { starts } = this;
    if (kind === "none" || !starts?.pool) return starts;
    const { algorithm, work, varying, usual } = starts;
    return { rule: "usual", algorithm, work, varying, usual };
  }

  /** Solves one instance, again if the solver had to be reloaded. */
  solve(router: Router, scenario: Scenario): Promise<Answer> {
    return solveScenario(router, scenario, this.options.solvers);
  }

  trainingPlan(whole: boolean): TrainingPlan {
    const { warmStart, keepsOptima } = this;
    const starts = this.startsFor({ kind: whole ? "none" : "edges" });
    const { timeLimit, memoryLimit } = this.options;
    const { template } = this.family;
    return {
      template,
      warmStart,
      starts,
      whole,
      warmMs: null,
      keepsOptima,
      timeLimit,
      memoryLimit,
    };
  }

  /** Files an answer that was asked to be exact, and returns whether it is an optimum. */
  record(scenario: Scenario, { status, objective, values }: Answer): boolean {
    const optimum = status === "optimal" ? values : null;
    if (!this.outcomes.has(scenario)) {
      const kept = this.keepsOptima ? optimum?.slice() : undefined;
      this.file(scenario, { status, objective, values: kept });
      if (optimum) this.addToSum(optimum);
    }
    return optimum !== null;
  }

  /** Files a run that began at position `from` of the training set. */
  recordRun(from: number, { outcomes, sum }: TrainingRun): void {
    outcomes.forEach((outcome, i) => {
      const scenario = this.training[from + i];
      if (!this.outcomes.has(scenario)) this.file(scenario, outcome);
    });
    this.addToSum(sum);
  }

  /** The optimal objective of a solved instance, or null if it has none. */
  optimumOf(scenario: Scenario): number | null {
    const outcome = this.outcomes.get(scenario);
    return outcome?.status === "optimal" ? outcome.objective : null;
  }

  /** Those of some solved instances that have an optimum, as a family, and their optima. */
  solved(scenarios: readonly Scenario[]): { family: Family; optima: Float64Array[] } {
    const solved = scenarios.filter((scenario) => this.outcomes.get(scenario)?.values);
    return {
      family: { template: this.family.template, scenarios: solved },
      optima: solved.map((scenario) => this.outcomes.get(scenario)?.values as Float64Array),
    };
  }

  /** How many instances had each status other than optimal, such as "2 infeasible, 1 limit". */
  skipped(): { count: number; summary: string } {
    const statuses = Array.from(this.outcomes.values(), ({ status }) => status).filter(
      (status) => status !== "optimal",
    );
    const words = {
      feasible: "not proved",
      limit: "out of time",
      error: "failed",
      infeasible: "infeasible",
      unbounded: "unbounded",
    };
    const counts = Array.from(new Set(statuses), (status) => {
      return `${statuses.filter((other) => other === status).length} ${words[status]}`;
    });
    return { count: statuses.length, summary: counts.join(", ") };
  }

  private file(scenario: Scenario, outcome: Outcome): void {
    this.outcomes.set(scenario, outcome);
    if (outcome.status === "optimal") this.summed++;
    this.options.onProgress?.({
      phase: "Solving the training set",
      done: this.outcomes.size,
      total: this.family.scenarios.length,
    });
  }

  private addToSum(values: Float64Array): void {
    for (let j = 0; j < values.length; j++) this.sum[j] += values[j];
  }
}
