import { InputError, type Model, StructureError } from "@lpfold/core";
import { fitModel } from "@lpfold/engine";
import { openSource, readModel, type Source, writeModel } from "@lpfold/io";
import type { Runner } from "@lpfold/jobs";
import solveJob, { loadSolversFor, openSolveSession, type SolveSetup } from "../jobs/solve.js";
import { SignalHold, uninterrupted } from "../signals.js";
import { checkFlags, type SolveFlags } from "../solve/flags.js";
import { AnswerOutput } from "../solve/output.js";
import { entriesOf, LARGE_ENTRIES, TINY_ENTRIES } from "../solve/size.js";
import { solveStream } from "../solve/stream.js";
import type { Tally } from "../solve/tally.js";
import { modelFor, readOptions, sourceOptions, warnIfProofsWillFail } from "../source.js";
import { withBatches } from "../spread.js";
import { outputIsClosed, print } from "../terminal.js";

/** HiGHS presolves, which can halve a large LP's first solve. More instances make up for that. */
const FEW_INSTANCES = 10;

function settingsOf(flags: SolveFlags, source: Source, model?: Model): SolveSetup["settings"] {
  const { gap, approximate, timeLimit, memoryLimit, explain, reducedCosts } = flags;
  const always = { timeLimit, memoryLimit, explain, reducedCosts };
  if (model) return { ...always, model, gap, approximate };
  const pays = (source.count ?? Infinity) > FEW_INSTANCES || entriesOf(source) < LARGE_ENTRIES;
  return { ...always, learn: flags.learn && (pays || flags.saveModel !== undefined) };
}

function adviseToFit(error: unknown): never {
  if (!(error instanceof StructureError)) throw error;
  throw new StructureError(`${error.reason}; if the LP was edited, add --fit-model`, error.place);
}

/** Solves the source and writes its answers. `learned` reads the model off this thread's engine. */
async function solveSource(
  paths: string[],
  flags: SolveFlags,
  given: Model | undefined,
  runner: Runner,
): Promise<{ tally: Tally; learned: () => Model | undefined }> {
  const { out, saveModel, solver, scenarios } = flags;
  const onQueue = flags.redis !== undefined;
  const options = sourceOptions(paths, flags, flags.fitModel ? undefined : given);
  const source = await openSource(options).catch(adviseToFit);
  const model = given && flags.fitModel ? fitModel(given, source.template.base) : given;
  const settings = settingsOf(flags, source, model);
  if (model) warnIfProofsWillFail(model, flags);
  const { template } = source;
  const solvers = onQueue ? undefined : await loadSolversFor({ template, settings, solver });
  const output = new AnswerOutput(source, flags);
  const table = scenarios === "-" ? "standard input" : scenarios;
  const setup = { template, settings, solver, table, wanted: output.wanted };
  const hold = new SignalHold();
  // In a folder, any LP may be large.
  const isTiny = scenarios !== undefined && entriesOf(source) < TINY_ENTRIES;
  const session = solvers && openSolveSession(setup, solvers, isTiny ? undefined : hold.guard);
  const job = session ? { ...solveJob, open: () => session } : solveJob;
  const tally = await solveStream(source, output, hold, {
    solve: (items) => runner.stream(job, setup, items, { signal: hold.signal }),
    mustTidyUp: onQueue || output.needsClosing,
    isDone: () => outputIsClosed() && (out ?? saveModel) === undefined,
  });
  return { tally, learned: () => session?.model() };
}

/** A solver that was named for this run does not overrule the choice that the model records. */
async function saveLearned(file: string, learned: Model | undefined, given?: Model): Promise<void> {
  if (!learned) {
    throw new InputError("not written: no instance had an optimum to learn from", { file });
  }
  const model = given ? { ...learned, reducedSolver: given.reducedSolver } : learned;
  await uninterrupted(() => writeModel(file, model));
}

export async function run(paths: string[], flags: SolveFlags): Promise<void> {
  const { out, saveModel } = flags;
  checkFlags(paths, flags);
  const given =
    flags.model === undefined ? undefined : await readModel(flags.model, readOptions(flags));
  const { tally, learned } = await withBatches(
    saveModel === undefined ? flags : { threads: 1 },
    ({ runner }) => solveSource(paths, flags, given && modelFor(given, flags), runner),
  );
  if (saveModel !== undefined) await saveLearned(saveModel, learned(), given);
  process.exitCode = tally.exitStatus();
  if (flags.json) return;
  const written = [out, saveModel].flatMap((file) => (file === undefined ? [] : `Wrote ${file}.`));
  await print([...(out === undefined ? [""] : []), ...tally.summary(), ...written]);
}
