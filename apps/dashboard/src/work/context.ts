import { type Family, InputError, type Model, type Progress, type Solvers } from "@lpfold/core";
import { writeModel } from "@lpfold/io";
import { freePath, inside, nameWithin } from "../folder/paths.js";
import type { RunRecord } from "../runs/record.js";

/** What a run has to work with, in its thread. */
export interface Context {
  readonly root: string;
  readonly id: string;
  readonly solvers: Solvers;
  readonly onProgress: (progress: Progress) => void;
  /** Saves what the run has so far, which outlives a cancel. */
  readonly update: (change: Partial<Pick<RunRecord, "family" | "model" | "result">>) => void;
}

export { loadSolvers } from "@lpfold/open/internal";

/** Writes a model into its family's folder under a name that is not taken, and gives that name. */
export async function keepModel(
  root: string,
  family: string,
  stem: string,
  model: Model,
): Promise<string | undefined> {
  const path = await freePath(await inside(root, family), stem, ".lpfold");
  await writeModel(path, model);
  return nameWithin(root, path);
}

/** The instances from position `start` up to `end`, which is left out. */
export function sliceOf({ template, scenarios }: Family, start: number, end?: number): Family {
  return { template, scenarios: scenarios.slice(start, end) };
}

export function requireInstances({ scenarios }: Family, needed: number): void {
  if (needed <= scenarios.length) return;
  throw new InputError(`this needs ${needed} instances, but the family has ${scenarios.length}`);
}
