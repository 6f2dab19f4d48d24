import { type Family, InputError } from "@lpfold/core";
import { openFileSource, readFileFamily } from "./file-source.js";
import { STANDARD_INPUT } from "./read-file.js";
import type { Source, SourceOptions } from "./source-types.js";
import { openTableSource, readTableFamily } from "./table/source.js";

/** A warning that holds for many files is given for this many of them. */
const MOST_REPEATS = 3;

function prepare(options: SourceOptions): SourceOptions {
  if (options.parameters !== undefined && options.scenarios === undefined) {
    throw new InputError("a parameter table needs a scenario table", { file: options.parameters });
  }
  const paths = [...options.paths, options.scenarios, options.parameters];
  if (paths.filter((path) => path === STANDARD_INPUT).length > 1) {
    throw new InputError(`only one input can be "${STANDARD_INPUT}", which is standard input`);
  }
  const { onWarning } = options;
  const filesOf = new Map<string, Set<string | undefined>>();
  return {
    ...options,
    onWarning: (message, place) => {
      const reason = message.slice(new InputError("", place).message.length);
      const files = filesOf.get(reason) ?? new Set();
      if (files.has(place.file) || files.size === MOST_REPEATS) return;
      filesOf.set(reason, files.add(place.file));
      const note = files.size === MOST_REPEATS ? " (further files like this are not named)" : "";
      onWarning?.(message + note, place);
    },
  };
}

/**
 * Opens files and folders of LPs, or a base model with its tables, to stream their instances.
 * It throws only if nothing can be solved: a bad row or file becomes a `BadInstance`.
 */
export async function openSource(given: SourceOptions): Promise<Source> {
  const options = prepare(given);
  const { scenarios } = options;
  return scenarios === undefined ? openFileSource(options) : openTableSource(scenarios, options);
}

/** Reads all instances of a source into memory, for learning. It throws on the first bad one. */
export async function readFamily(given: SourceOptions): Promise<Family> {
  const options = prepare(given);
  const { scenarios } = options;
  return scenarios === undefined ? readFileFamily(options) : readTableFamily(scenarios, options);
}
