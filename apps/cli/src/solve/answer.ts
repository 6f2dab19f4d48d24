import type { Lp, Model, Template } from "@lpfold/core";
import { type Answer, type Engine, type EngineOptions, openEngine } from "@lpfold/engine";
import { answerWithRetry, type Refused } from "@lpfold/engine/answering";
import { inOptionWords } from "../wording.js";
import type { Task } from "./task.js";

/** What became of one instance. Its arrays hold until the next instance is solved. */
export type Outcome = Answer | BadInput;

/** The message names the place. */
export interface BadInput {
  readonly status: "error";
  readonly badInput: true;
  readonly message: string;
}

/** Runs a solve in such a way that Ctrl-C can break it off. */
export type Guard = <Result>(work: () => Result) => Result;

function refusal(cause: string): BadInput {
  return { status: "error", badInput: true, message: inOptionWords(cause) };
}

/** Answers every kind of instance that a source gives. */
export class Answerer {
  private readonly template: Template;
  private readonly options: EngineOptions;
  private readonly table: string | undefined;
  private readonly guard: Guard;
  private engine: Engine | undefined;

  /** `table` is the file that scenarios come from. */
  constructor(template: Template, options: EngineOptions, table: string | undefined, guard: Guard) {
    this.template = template;
    this.options = { ...options, reuseArrays: true };
    this.table = table;
    this.guard = guard;
  }

  /** A promise only if it must wait for a solver to load. */
  answer(task: Task): Outcome | Promise<Outcome> {
    if ("fault" in task) return refusal(task.fault);
    const outcome = answerWithRetry(() => this.guard(() => this.solve(task)), this.options.solvers);
    return outcome instanceof Promise
      ? outcome.then((late) => this.describe(task, late))
      : this.describe(task, outcome);
  }

  model(): Model | undefined {
    return this.engine ? this.engine.model() : this.options.model;
  }

  private describe({ id }: Task, outcome: Answer | Refused): Outcome {
    if (!("fault" in outcome)) return outcome;
    const place = this.table === undefined ? id : `${this.table}, instance "${id}"`;
    return refusal(`${place}: ${outcome.message}`);
  }

  private solve(task: Exclude<Task, { fault: string }>): Answer {
    if ("foreign" in task) return this.solveAlone(task.foreign);
    // Opening may solve the base LP, so it too needs the guard, and perhaps a solver to be loaded.
    const engine = (this.engine ??= openEngine(this.template, this.options));
    if ("values" in task) return engine.solve(task.values);
    if ("changes" in task) return engine.solve(task.changes);
    return engine.solve({ ...this.template.base, ...task.numbers });
  }

  private solveAlone(lp: Lp): Answer {
    const { solvers, timeLimit, explain, reducedCosts } = this.options;
    const engine = openEngine(lp, { solvers, timeLimit, explain, reducedCosts });
    try {
      return engine.solve();
    } finally {
      engine.dispose();
    }
  }
}
