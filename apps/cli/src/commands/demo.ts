import { dispatch } from "@lpfold/datasets";
import { evaluate, inspectModel } from "@lpfold/experiments";
import { learn } from "@lpfold/learners";
import type { OutputFlags, SolverFlags } from "../options.js";
import { renderEvaluation } from "../render/evaluation.js";
import { renderModel } from "../render/model.js";
import { commandLine, grouped, paragraph } from "../render/text.js";
import { loadBaseline, loadSolvers } from "../solvers.js";
import { print, printJson, showProgress } from "../terminal.js";

export interface DemoFlags extends OutputFlags, Pick<SolverFlags, "solver"> {
  readonly seed: number;
}

/** Four weeks to learn from, and the next eight to test on. */
const HOURS = { past: 4 * 168, all: 12 * 168 } as const;

const INTRODUCTION =
  "A made-up power grid is dispatched every hour: one LP, with new loads, wind and sun each " +
  `time. lpfold solves ${HOURS.past} past hours, and learns what matters and where to start.`;

const TESTING =
  `Now ${grouped(HOURS.all - HOURS.past)} hours that it has not seen. Each is solved from what ` +
  "was learned, and proved optimal for the whole LP. Where the proof fails, lpfold solves on " +
  "until it holds.";

function nextSteps(): string[] {
  const source = ["grid/base.mps", "--scenarios", "grid/scenarios.csv.gz"];
  source.push("--parameters", "grid/parameters.csv");
  return [
    "Try it on files, then on your own MPS or LP files. With no model, solve learns as it goes:",
    commandLine("generate", "dispatch", "--count", `${HOURS.all}`, "--out", "grid"),
    commandLine("solve", ...source, "--out", "answers.csv"),
  ];
}

export async function run({ json, seed, solver }: DemoFlags): Promise<void> {
  const narrate = async (lines: string[]): Promise<void> => (json ? undefined : print(lines));
  const solvers = await loadSolvers(solver);
  await narrate([...paragraph(INTRODUCTION), ""]);
  const { template, scenarios } = dispatch({ count: HOURS.all, seed });
  const past = { template, scenarios: scenarios.slice(0, HOURS.past) };
  const model = await learn(past, { solvers, seed, onProgress: showProgress });
  const report = inspectModel(model);
  await narrate([...renderModel(report), "", ...paragraph(TESTING), ""]);

  const evaluation = await evaluate({ template, scenarios: scenarios.slice(HOURS.past) }, model, {
    solvers,
    baseline: await loadBaseline(),
    primer: past.scenarios.at(-1),
    onProgress: showProgress,
  });
  if (json) return printJson({ ...evaluation, comparisons: undefined, subspace: report.subspace });
  await print([...renderEvaluation(evaluation), "", ...nextSteps()]);
}
