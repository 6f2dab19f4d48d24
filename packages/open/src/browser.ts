import { InputError } from "@lpfold/core";
import type { Host } from "./host.js";
import { openOn, type ProblemSource } from "./open.js";
import type { OpenOptions } from "./options.js";
import type { Problem } from "./problem.js";

export * from "./common.js";

function refuse(): never {
  throw new InputError("files need Node: in a browser, give the LP as an object");
}

const BROWSER: Host = {
  parseLp: refuse,
  formatMps: refuse,
  readLp: refuse,
  readModel: refuse,
  writeMps: refuse,
  writeModel: refuse,
  readParameters: refuse,
};

/** `open` without the file system. */
export function open(source: ProblemSource, options: OpenOptions = {}): Promise<Problem> {
  return openOn(BROWSER, source, options);
}
