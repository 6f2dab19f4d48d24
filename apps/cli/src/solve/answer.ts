import type { Lp, Model, Template } from "@lpfold/core";
import { type Answer, type Engine, type EngineOptions, openEngine } from "@lpfold/engine";
import { answerWithRetry, type Refused } from "@lpfold/engine/answering";
import type { SolveRecord } from "@lpfold/io";
import { inOptionWords } from "../wording.js";
import type { Task } from "./task.js";

/** What became of one instance. Its arrays hold until the next instance is solved. */
export interface Outcome {
  readonly record: SolveRecord;
  /** Whether the record is an `error` because of the input, and not of the solver. */
  readonly badInput?: boolean;
  /** An LP that has other rows or columns than the family, and so names its own values. */
  readonly foreign?: Lp;
}

function refusal(id: string, message: string): Outcome {
  return { record: { id, status: "error", message: inOptionWords(message) }, badInput: true };
}

/** Answers every kind of instance that a source gives. Bad input becomes an `error` record. */
export class Answerer {
  private readonly options: EngineOptions;
  private readonly base: Lp;
  private readonly engine: Engine;
  private readonly table: string | undefined;

  /** `table` is the file that scenarios come from. */
  constructor(template: Template, options: EngineOptions, table?: string) {
    this.options = options;
    this.base = template.base;
    this.engine = openEngine(template, { ...options, reuseArrays: true });
    this.table = table;
  }

  /** A promise only if the solver failed, and is being reloaded. */
  answer(task: Task): Outcome | Promise<Outcome> {
    if ("fault" in task) return refusal(task.id, task.fault);
    const outcome = answerWithRetry(() => this.solve(task), this.options.solvers);
    return outcome instanceof Promise
      ? outcome.then((late) => this.describe(task, late))
      : this.describe(task, outcome);
  }

  model(): Model | undefined {
    return this.engine.model();
  }

  dispose(): void {
    this.engine.dispose();
  }

  private describe(task: Task, outcome: Answer | Refused): Outcome {
    const { id } = task;
    if (!("fault" in outcome)) {
      return { record: { id, ...outcome }, foreign: "foreign" in task ? task.foreign : undefined };
    }
    const place = this.table === undefined ? id : `${this.table}, instance "${id}"`;
    return refusal(id, `${place}: ${outcome.message}`);
  }

  private solve(task: Exclude<Task, { fault: string }>): Answer {
    if ("values" in task) return this.engine.solve(task.values);
    if ("numbers" in task) return this.engine.solve({ ...this.base, ...task.numbers });
    const { solvers, timeLimit } = this.options;
    const engine = openEngine(task.foreign, { solvers, timeLimit });
    try {
      return engine.solve();
    } finally {
      engine.dispose();
    }
  }
}
