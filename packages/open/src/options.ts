import type { Model, Solvers } from "@lpfold/core";
import type { EngineOptions } from "@lpfold/engine";
import type { ReadOptions } from "@lpfold/io";

/** For each parameter, how far one unit of it moves each target. */
export type ParameterTerms = Readonly<Record<string, Readonly<Record<string, number>>>>;

type Passed = "gap" | "approximate" | "timeLimit" | "memoryLimit" | "explain";

/** The options of `open`. */
export interface OpenOptions extends Pick<EngineOptions, Passed>, ReadOptions {
  /** The path of a parameter table, or its content. */
  readonly parameters?: string | URL | ParameterTerms;
  /** What was learned before: the path of a model file, its bytes, or a `Model`. */
  readonly model?: string | URL | Uint8Array | ArrayBuffer | Model;
  /** Lets `model` serve an LP that has some rows or columns more or fewer. Default false. */
  readonly fitModel?: boolean;
  /** With false and no model, every solve is a checked warm start. Default true. */
  readonly learn?: boolean;
  /** Solvers to use in place of HiGHS and our own. */
  readonly solvers?: Solvers;
  /** Gives the URL of `highs.wasm`, for a bundle that does not keep it beside the script. */
  readonly locateFile?: (file: string) => string;
}
