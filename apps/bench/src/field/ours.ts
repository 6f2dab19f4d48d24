// lpfold's side of a stored family, with default options, on one thread.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Answer, openEngine } from "@lpfold/engine";
import type { Evaluation, ModelReport } from "@lpfold/experiments";
import { readModel } from "@lpfold/io";
import { denseSolver } from "@lpfold/solver-dense";
import { loadHighs } from "@lpfold/solver-highs";
import { timeCli, type Usage } from "../cli-process.js";
import { meanMs } from "../statistics.js";
import { split } from "../suite.js";
import { loadFamily, type StoredFamily, sourceWords } from "./families.js";

/** A fresh process is judged on this many test instances at most. */
export const FRESH_INSTANCES = 500;
/** No further steady round starts once the rounds so far have taken this long. */
const STEADY_BUDGET_MS = 2500;

export type Solved = Pick<Answer, "status" | "objective" | "proved" | "ms">;

export interface OurRuns {
  readonly learning: Usage & Pick<ModelReport, "expected">;
  /** The speed-up that `lpfold evaluate` finds on the test instances, or NaN if it was not run. */
  readonly evaluated: number;
  /** Every test instance, in the round with the median time. */
  readonly steady: readonly Solved[];
  /** The first test instances, as a new `lpfold solve --model` reports them. */
  readonly fresh: readonly Solved[];
  /** Every instance, by `lpfold solve` with no model. */
  readonly whole: Usage & { readonly answers: readonly Solved[] };
}

/** Each round has a new engine, which first solves the last training instance. */
async function solveSteadily(family: StoredFamily, file: string, most: number): Promise<Solved[]> {
  const { test, primer } = split(await loadFamily(family), family.training);
  const solvers = { full: await loadHighs(), reduced: denseSolver };
  const model = await readModel(file);
  const rounds: Solved[][] = [];
  const started = performance.now();
  do {
    const engine = openEngine(test.template, { solvers, model, reuseArrays: true });
    engine.solve(primer.values);
    rounds.push(
      test.scenarios.map(({ values }) => {
        const { status, objective, proved, ms } = engine.solve(values);
        return { status, objective, proved, ms };
      }),
    );
    engine.dispose();
  } while (rounds.length < most && performance.now() - started < STEADY_BUDGET_MS);
  return rounds.sort((a, b) => meanMs(a) - meanMs(b))[(rounds.length - 1) >> 1];
}

export async function runOurs(
  family: StoredFamily,
  rounds: number,
  withPeers: boolean,
): Promise<OurRuns> {
  const folder = mkdtempSync(join(tmpdir(), "lpfold-bench-"));
  const [model, out] = [join(folder, "model.lpfold"), join(folder, "out.jsonl")];
  async function run<Line>(command: string, ...words: string[]): Promise<[Usage, Line[]]> {
    const all = [command, ...sourceWords(family), ...words, "--threads", "1", "--json"];
    const usage = await timeCli(all, out);
    const lines = readFileSync(out, "utf8").trim().split("\n");
    return [usage, lines.map((line) => JSON.parse(line) as Line)];
  }
  const { training } = family;
  const [past, first] = [`1:${training}`, `${training + 1}:${training + FRESH_INSTANCES}`];
  try {
    const [usage, [{ expected }]] = await run<ModelReport>(
      "learn",
      "--range",
      past,
      "--out",
      model,
    );
    const tests = ["--range", `${training + 1}:`, "--model", model, "--dir", folder];
    const evaluated = withPeers ? (await run<Evaluation>("evaluate", ...tests))[1][0].speedup : NaN;
    const [, fresh] = await run<Solved>("solve", "--range", first, "--model", model);
    const [whole, answers] = await run<Solved>("solve");
    const steady = await solveSteadily(family, model, rounds);
    return {
      learning: { ...usage, expected },
      evaluated,
      steady,
      fresh,
      whole: { ...whole, answers },
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
