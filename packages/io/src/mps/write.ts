import { gzipSync } from "node:zlib";
import type { Lp } from "@lpfold/core";
import { writeAtomically } from "../write-file.js";
import { formatMps } from "./format.js";

/** Writes an MPS file atomically, gzipped if the path ends in `.gz`. */
export async function writeMps(path: string, lp: Lp): Promise<void> {
  const text = formatMps(lp);
  await writeAtomically([[path, /\.gz$/i.test(path) ? gzipSync(text) : text]]);
}
