import type { Place, Template } from "@lpfold/core";
import { type TableOptions, warn } from "../../options.js";
import { quote } from "../../printable.js";
import type { Instance } from "../../source-types.js";
import type { Meaning, Vocabulary } from "../vocabulary.js";

/** The instances that can be given without waiting. */
export interface Part {
  /** The share of the file that has been read. */
  readonly fraction: number;
  /** No more than this many are in it, if that is known. */
  readonly most?: number;
  /** The next one, which is the table's `number`th. Its input values go to `values`. */
  next(number: number, values: Float64Array): Instance | undefined;
  skip(): boolean;
}

/** A table as a sequence of instances, however it lays them out. */
export interface Shape {
  readonly template: Template;
  readonly labelNames: readonly string[];
  /** Undefined while the table is being streamed. */
  readonly total: number | undefined;
  readonly isLive?: boolean;
  parts(): AsyncGenerator<Part>;
}

export function warnOfUnusedParameters(
  { parameters }: Vocabulary,
  meanings: readonly Meaning[],
  place: Place,
  options: TableOptions,
): void {
  if (!parameters) return;
  const used = new Set(meanings);
  const unused = [...parameters.values()].filter((parameter) => !used.has(parameter));
  if (unused.length === 0) return;
  const more = unused.length > 1 ? ` and ${unused.length - 1} more` : "";
  warn(options, `no column sets the parameter ${quote(unused[0].name)}${more}; 0 is used`, place);
}
