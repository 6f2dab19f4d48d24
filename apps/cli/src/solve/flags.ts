import { resolve } from "node:path";
import { InputError } from "@lpfold/core";
import { recordFormatOf } from "@lpfold/io";
import type {
  OutputFlags,
  QualityFlags,
  SolverFlags,
  SourceFlags,
  SpreadFlags,
} from "../options.js";
import { refuseToReplace, requireWritableFile } from "../out-path.js";
import { warn } from "../terminal.js";

export interface SolveFlags
  extends OutputFlags,
    SourceFlags,
    SolverFlags,
    QualityFlags,
    SpreadFlags {
  readonly model?: string;
  readonly fitModel?: boolean;
  /** False with `--no-learn`. */
  readonly learn: boolean;
  readonly values?: boolean;
  readonly select?: readonly string[];
  readonly reducedCosts?: boolean;
  readonly explain?: boolean;
  readonly out?: string;
  readonly saveModel?: string;
}

export const isInexact = ({ gap, approximate }: SolveFlags): boolean =>
  approximate ?? gap !== undefined;

/** Refuses what cannot work before any of the work is done. */
export function checkFlags(paths: string[], flags: SolveFlags): void {
  const { model, out, saveModel } = flags;
  const inputs = [...paths, flags.scenarios, flags.parameters];
  if (out !== undefined) {
    refuseToReplace(out, [...inputs, model]);
    recordFormatOf(out);
  }
  if (saveModel !== undefined) {
    if (flags.redis !== undefined) {
      throw new InputError("--save-model widens one model on one thread, so it cannot use --redis");
    }
    if (out !== undefined && resolve(out) === resolve(saveModel)) {
      throw new InputError("--out and --save-model need a file each", { file: out });
    }
    if ((flags.threads ?? 1) > 1) warn("--save-model widens one model, so it runs on one thread");
    requireWritableFile(saveModel, inputs);
  }
  if (model === undefined && flags.fitModel) throw new InputError("--fit-model needs a --model");
  if (model === undefined && isInexact(flags)) {
    warn("--gap and --approximate need a --model; every instance is solved exactly");
  }
}
