import type { Family, Model } from "@lpfold/core";
import { inspectModel } from "@lpfold/experiments";
import { readFamily, writeModel } from "@lpfold/io";
import type { LearnOptions } from "@lpfold/learners";
import { learnWith } from "@lpfold/learners/internal";
import learnJob from "../jobs/learn.js";
import type { OutputFlags, SolverFlags, SourceFlags, SpreadFlags } from "../options.js";
import { requireWritableFile } from "../out-path.js";
import { HAS_TIERING_FLAGS } from "../precompile.js";
import { renderGuarantees } from "../render/guarantees.js";
import { renderModel } from "../render/model.js";
import { commandLine } from "../render/text.js";
import { uninterrupted } from "../signals.js";
import { loadSolvers } from "../solvers.js";
import { isApproximate, sourceOptions, sourceWords } from "../source.js";
import { type Batches, withBatches } from "../spread.js";
import { print, printJson, showProgress, warn } from "../terminal.js";
import { loadUnoptimised } from "../unoptimised.js";

const PAPER_METHODS = ["pca", "sga", "colrand"];
/** On an LP with more entries than this, optimising HiGHS costs little beside a few of its solves. */
const SMALL_ENTRIES = 25_000;

export interface LearnFlags
  extends OutputFlags,
    SourceFlags,
    SolverFlags,
    SpreadFlags,
    Omit<LearnOptions, "solvers" | "origin" | "spread" | "onProgress"> {
  readonly out: string;
  readonly origin?: string;
}

function warnOfIdleOptions({
  method = "auto",
  origin,
  start,
  learningRate,
  epochs,
}: LearnFlags): void {
  if (origin !== undefined && !PAPER_METHODS.includes(method)) {
    warn("--origin is used only by --method pca, sga and colrand");
  }
  if (method !== "sga" && (start ?? learningRate ?? epochs) !== undefined) {
    warn("--start, --learning-rate and --epochs are used only by --method sga");
  }
}

async function learnModel(family: Family, flags: LearnFlags, batches: Batches): Promise<Model> {
  const origin =
    flags.origin === undefined
      ? undefined
      : await (await import("../origin.js")).readOrigin(flags.origin, family.template.base);
  const { solver, method = "auto" } = flags;
  const needsLittleHighs =
    solver === undefined &&
    !PAPER_METHODS.includes(method) &&
    family.template.base.matrix.value.length <= SMALL_ENTRIES;
  const { solvers, holdBack } =
    needsLittleHighs && HAS_TIERING_FLAGS
      ? await loadUnoptimised()
      : { solvers: await loadSolvers(solver), holdBack: undefined };
  const spread: LearnOptions["spread"] = (plan, instances) =>
    batches.stream(learnJob, { plan, solver }, instances);
  const options = { ...flags, origin, solvers, spread, onProgress: showProgress };
  return learnWith(family, options, holdBack);
}

/** Solves what follows the training range, or else names a source for the user to fill in. */
function nextCommand(paths: string[], flags: LearnFlags, model: Model): string {
  const { first = 1, last = Infinity } = flags.range ?? {};
  const mayHaveMore = first + model.training.instances - 1 === last;
  const table = { ...flags, scenarios: "NEW.csv" };
  const source = mayHaveMore
    ? [...sourceWords(paths, flags), "--range", `${last + 1}:`]
    : flags.scenarios === undefined
      ? sourceWords(["NEW-FILES"], flags)
      : sourceWords(paths, table);
  const loose = isApproximate(model) || model.training.holdOut?.approximate;
  return commandLine("solve", ...source, "--model", flags.out, ...(loose ? ["--approximate"] : []));
}

export async function run(paths: string[], flags: LearnFlags): Promise<void> {
  const { out } = flags;
  requireWritableFile(out, [...paths, flags.scenarios, flags.parameters, flags.origin]);
  warnOfIdleOptions(flags);
  showProgress({ phase: "Reading", done: 0, total: 1 });
  const model = await withBatches(flags, async (batches) =>
    learnModel(await readFamily(sourceOptions(paths, flags)), flags, batches),
  );
  await uninterrupted(() => writeModel(out, model));

  const report = inspectModel(model);
  if (flags.json) {
    for (const note of report.notes) warn(note);
    return printJson({ out, ...report, moving: undefined, enforced: undefined });
  }
  await print([
    `Wrote ${out}.`,
    "",
    ...renderModel(report),
    ...renderGuarantees(report.guarantees),
    "",
    "Next, solve new instances:",
    nextCommand(paths, flags, model),
  ]);
}
