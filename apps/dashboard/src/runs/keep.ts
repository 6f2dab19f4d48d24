// Writes run records. The command line loads this file, so it imports nothing heavy.
import { randomBytes } from "node:crypto";
import { mkdir, realpath } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { Model } from "@lpfold/core";
import { type Evaluation, evaluationGuarantees, inspectModel } from "@lpfold/experiments";
import { describeGuarantees } from "@lpfold/theory";
import { exists, HOME, homeFolder, nameWithin, replaceFile } from "../folder/paths.js";
import { LIMITS } from "../limits.js";
import type { RunRecord, RunResult } from "./record.js";

/** A record names this many of the variables that a subspace keeps. The model file has them all. */
const MOST_NAMES = 2000;

type Settings = Readonly<Record<string, string | number | boolean | undefined>>;

export function newRecord(
  kind: RunRecord["kind"],
  origin: RunRecord["origin"],
  settings: Settings,
): RunRecord {
  const created = new Date().toISOString();
  const time = created.slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
  const id = `${time}-${randomBytes(3).toString("hex")}`;
  const given = Object.entries(settings).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value] as const],
  );
  const start = { format: "lpfold-run", version: 1, id, kind, origin, state: "queued" } as const;
  return { ...start, created, settings: Object.fromEntries(given), result: {} };
}

/** Gives the record's path. */
export async function saveRecord(root: string, record: RunRecord): Promise<string> {
  const path = join(await homeFolder(root, "runs"), `${record.id}.json`);
  await replaceFile(path, `${JSON.stringify(record)}\n`);
  return path;
}

export function resultOf(given: Model, evaluation?: Evaluation): RunResult {
  const { method, kind, rows, columns, subspace, start, training, notes, ...names } =
    inspectModel(given);
  const [moving, enforced] = [names.moving, names.enforced].map((all) => all.slice(0, MOST_NAMES));
  const guarantees = evaluation && evaluationGuarantees(evaluation);
  return {
    model: { method, kind, rows, columns, subspace, moving, enforced, start, training, notes },
    evaluation,
    guarantees: guarantees ? describeGuarantees(guarantees) : undefined,
  };
}

/** The nearest folder that a dashboard has used and in which it would list this model. */
export async function findDashboardFolder(model: string): Promise<string | undefined> {
  let folder = dirname(resolve(model));
  for (let depth = 0; depth <= LIMITS.depth; depth++, folder = dirname(folder)) {
    if (await exists(join(folder, HOME, "runs"))) return folder;
  }
  return undefined;
}

/** An evaluation that was made at the command line. Paths are as the user gave them. */
export interface KeptEvaluation {
  readonly modelPath: string;
  readonly familyFolder: string;
  readonly model: Model;
  readonly evaluation: Evaluation;
  readonly settings: Settings;
}

/** Writes the record of a finished evaluation for the dashboard over `dir`, and gives its path. */
export async function keepEvaluation(dir: string, kept: KeptEvaluation): Promise<string> {
  await mkdir(dir, { recursive: true });
  const root = await realpath(dir);
  const nameOf = async (path: string): Promise<string> =>
    nameWithin(root, await realpath(path).catch(() => resolve(path))) ?? path;
  const record = newRecord("evaluate", "cli", kept.settings);
  return saveRecord(root, {
    ...record,
    state: "done",
    finished: record.created,
    family: await nameOf(kept.familyFolder),
    model: await nameOf(kept.modelPath),
    result: resultOf(kept.model, kept.evaluation),
  });
}
