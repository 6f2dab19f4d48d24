import type { Model } from "@lpfold/core";
import { type ReadOptions, readModel, type SourceOptions } from "@lpfold/io";
import type { QualityFlags, ReadFlags, SolverFlags, SourceFlags } from "./options.js";
import { warn } from "./terminal.js";

export function readOptions({ relax, limit }: ReadFlags): ReadOptions {
  return { relax, limits: limit, onWarning: warn };
}

/** A solver that the user names overrules the model's choice. */
export function modelFor(model: Model, { solver }: SolverFlags): Model {
  return solver === undefined ? model : { ...model, reducedSolver: undefined };
}

export async function readModelFor(path: string, flags: ReadFlags & SolverFlags): Promise<Model> {
  return modelFor(await readModel(path, readOptions(flags)), flags);
}

/** With a model, a source of another structure is refused. */
export function sourceOptions(paths: string[], flags: SourceFlags, model?: Model): SourceOptions {
  const { scenarios, parameters, range, decimal, label: labels, sheet, step } = flags;
  const structure = model?.structure;
  const tables = { scenarios, parameters, decimal, labels, sheet, step };
  return { ...readOptions(flags), ...tables, paths, range, structure };
}

/** The source as it is written on a command line, without its range. */
export function sourceWords(paths: readonly string[], flags: SourceFlags): string[] {
  const options = (
    ["scenarios", "parameters", "decimal", "label", "sheet", "step"] as const
  ).flatMap((name) => [flags[name] ?? []].flat().flatMap((value) => [`--${name}`, String(value)]));
  const limits = Object.entries(flags.limit ?? {}).flatMap((pair) => ["--limit", pair.join("=")]);
  return [...paths, ...options, ...limits, ...(flags.relax ? ["--relax"] : [])];
}

/** Whether the model's subspace seldom holds the exact optimum. */
export function isApproximate({ projection }: Model): boolean {
  return projection.kind === "linear" || projection.kind === "hull";
}

export function warnIfProofsWillFail(model: Model, { gap, approximate }: QualityFlags): void {
  if (!isApproximate(model) || approximate || gap !== undefined) return;
  warn(
    `a ${model.method} model is approximate, so most proofs will hand over to the full solver; ` +
      "add --approximate or --gap G for its speed",
  );
}
