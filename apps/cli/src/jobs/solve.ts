import type { Model, Solvers, Template } from "@lpfold/core";
import type { EngineOptions } from "@lpfold/engine";
import { deferSolver } from "@lpfold/engine/answering";
import type { Job, Session } from "@lpfold/jobs";
import { Interrupted } from "../ctrl-c.js";
import type { SolverName } from "../options.js";
import { Answerer, type Guard } from "../solve/answer.js";
import { AnswerCollector, type Answers, type Wanted } from "../solve/answers.js";
import { entriesOf, HUGE_ENTRIES } from "../solve/size.js";
import type { Task } from "../solve/task.js";
import { loadSolver, loadSolvers } from "../solvers.js";

export interface SolveSetup {
  readonly template: Template;
  readonly settings: Omit<EngineOptions, "solvers">;
  readonly solver?: SolverName;
  /** The file that scenarios come from, for messages. */
  readonly table?: string;
  readonly wanted: Wanted;
}

export interface SolveSession extends Session<Task, Answers> {
  /** The model as the session has learned or widened it. */
  model(): Model | undefined;
}

/** A solver that is named takes the whole LPs too, unless it is the dense one beside a model. */
export async function loadSolversFor({
  template,
  settings,
  solver,
}: Pick<SolveSetup, "template" | "settings" | "solver">): Promise<Solvers> {
  const { model, learn, timeLimit } = settings;
  if (solver !== undefined) return model ? loadSolvers(solver) : { full: await loadSolver(solver) };
  if (!model && !learn) return { full: await loadSolver("highs") };
  // The first instance that needs a deferred solver is begun twice, which must be quick and allowed.
  if (timeLimit !== undefined || entriesOf({ template }) > HUGE_ENTRIES) {
    return loadSolvers();
  }
  const full = deferSolver("highs", () => loadSolver("highs"));
  return { full, reduced: await loadSolver("dense") };
}

/** After Ctrl-C the run ends with the answers that it has. */
function ignoreInterruption(error: unknown): void {
  if (!(error instanceof Interrupted)) throw error;
}

/** The session has no `dispose`: it lasts as long as its thread or process. */
export function openSolveSession(
  { template, settings, table, wanted }: SolveSetup,
  solvers: Solvers,
  guard: Guard = (work) => work(),
): SolveSession {
  const answerer = new Answerer(template, { ...settings, solvers }, table, guard);
  const collector = new AnswerCollector(wanted, template.base);
  return {
    add(task) {
      try {
        const outcome = answerer.answer(task);
        if (!(outcome instanceof Promise)) return collector.add(task, outcome);
        return outcome.then((late) => collector.add(task, late), ignoreInterruption);
      } catch (error) {
        return ignoreInterruption(error);
      }
    },
    take: () => collector.take(),
    model: () => answerer.model(),
  };
}

const job: Job<SolveSetup, Task, Answers> = {
  name: "solve",
  module: import.meta.url,
  open: async (setup) => openSolveSession(setup, await loadSolversFor(setup)),
};

export default job;
