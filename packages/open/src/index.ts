import { fileURLToPath } from "node:url";
import { Names } from "@lpfold/core/internal";
import { formatMps, parseLp, readLp, readModel, writeModel, writeMps } from "@lpfold/io";
import { readParameters } from "@lpfold/io/internal";
import type { Host } from "./host.js";
import { openOn, type ProblemSource } from "./open.js";
import type { OpenOptions } from "./options.js";
import type { Problem } from "./problem.js";

export * from "./common.js";

const pathOf = (path: string | URL): string => (path instanceof URL ? fileURLToPath(path) : path);

const NODE: Host = {
  parseLp,
  formatMps,
  readLp: (path, options) => readLp(pathOf(path), options),
  readModel: (path, options) => readModel(pathOf(path), options),
  writeMps: (path, lp) => writeMps(pathOf(path), lp),
  writeModel: (path, model) => writeModel(pathOf(path), model),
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
