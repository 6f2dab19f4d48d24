import type { Lp } from "@lpfold/core";
import { refuseLarge } from "./census/refuse-large.js";
import { limitsOf } from "./options.js";
import { bytesOf, type ParseOptions, parseUnpacked } from "./parse-lp.js";
import { nameOf, readUnpacked, unpack } from "./read-file.js";

/** Reads an LP from MPS (fixed or free) or CPLEX LP text. Bytes may be gzipped. */
export function parseLp(input: Uint8Array | string, options: ParseOptions = {}): Lp {
  const content = unpack(bytesOf(input, options), limitsOf(options), { file: options.file });
  return parseUnpacked(content, options);
}

/** Reads an MPS or LP file, gzipped or not. The path `-` is standard input. */
export async function readLp(path: string, options: ParseOptions = {}): Promise<Lp> {
  const [limits, file] = [limitsOf(options), options.file ?? nameOf(path)];
  await refuseLarge(path, limits, file);
  return parseUnpacked(await readUnpacked(path, limits), { ...options, file });
}
