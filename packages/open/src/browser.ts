import { InputError } from "@lpfold/core";
import { bytesOf, formatMps, parseUnpacked } from "@lpfold/io/portable";
import type { Host } from "./host.js";
import { openOn, type ProblemSource } from "./open.js";
import type { OpenOptions } from "./options.js";
import type { Problem } from "./problem.js";

export * from "./common.js";

function refuse(path: string | URL): never {
  const advice = "fetch it and give its content, or take toMps() or modelBytes()";
  throw new InputError(`a browser has no files: ${advice}`, { file: String(path) });
}

const BROWSER: Host = {
  parseLp(content, options) {
    const bytes = bytesOf(content, options);
    if (bytes[0] !== 0x1f) return parseUnpacked(bytes, options);
    throw new InputError("in a browser, unpack gzip first, as with a DecompressionStream");
  },
  formatMps,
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
