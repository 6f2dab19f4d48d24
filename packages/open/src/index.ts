import { fileURLToPath } from "node:url";
import { Names } from "@lpfold/core/internal";
import { parseLp, readLp, readParameters, writeMps } from "@lpfold/io/internal";
import { formatMps } from "@lpfold/io/portable";
import type { Host } from "./host.js";
import { openOn, type ProblemSource } from "./open.js";
import type { OpenOptions } from "./options.js";
import type { Problem } from "./problem.js";

export * from "./common.js";

const pathOf = (path: string | URL): string => (path instanceof URL ? fileURLToPath(path) : path);

/** The model file's code takes as long to load as all the rest, so it waits until it is needed. */
const loadIo = (): Promise<typeof import("@lpfold/io")> => import("@lpfold/io");

const NODE: Host = {
  parseLp,
  formatMps,
  readLp: (path, options) => readLp(pathOf(path), options),
  readModel: async (path, options) => (await loadIo()).readModel(pathOf(path), options),
  writeMps: (path, lp) => writeMps(pathOf(path), lp),
  writeModel: async (path, model) => (await loadIo()).writeModel(pathOf(path), model),
  async readParameters(path, base, options) {
    const parameters = await readParameters(pathOf(path), new Names(base), options);
    return [...parameters.values()];
  },
};

/**
 * Opens an LP, to be solved again and again. Rejects with an `InputError` for a source that cannot
 * be read or has integer variables, and with a `StructureError` for another LP's model.
 */
export function open(source: ProblemSource, options: OpenOptions = {}): Promise<Problem> {
  return openOn(NODE, source, options);
}
