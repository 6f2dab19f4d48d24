import type { Model, Solvers, Template } from "@lpfold/core";
import type { EngineOptions } from "@lpfold/engine";
import type { Job, Session } from "@lpfold/jobs";
import type { SolverName } from "../options.js";
import { Answerer } from "../solve/answer.js";
import { AnswerCollector, type Answers, type Wanted } from "../solve/answers.js";
import type { Task } from "../solve/task.js";
import { loadSolversFor } from "../solvers.js";

export interface SolveSetup {
  readonly template: Template;
  readonly settings: Omit<EngineOptions, "solvers">;
  readonly solver?: SolverName;
  /** The file that scenarios come from, for messages. */
  readonly table?: string;
  readonly wanted: Wanted;
}

export type SolveSession = Session<Task, Answers>;

/** `onEnd` is given the model as the session has widened it. */
export function openSolveSession(
  { template, settings, table, wanted }: SolveSetup,
  solvers: Solvers,
  onEnd?: (model: Model | undefined) => void,
): SolveSession {
  const answerer = new Answerer(template, { ...settings, solvers }, table);
  const collector = new AnswerCollector(wanted, template.base);
  return {
    add(task) {
      const outcome = answerer.answer(task);
      if (outcome instanceof Promise) return outcome.then((late) => collector.add(late));
      return collector.add(outcome);
    },
    take: () => collector.take(),
    dispose() {
      onEnd?.(answerer.model());
      answerer.dispose();
    },
  };
}

const job: Job<SolveSetup, Task, Answers> = {
  name: "solve",
  module: import.meta.url,
  open: async (setup) =>
    openSolveSession(setup, await loadSolversFor(setup.settings.model !== undefined, setup.solver)),
};

export default job;
