import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { serialize } from "node:v8";
import type { Lp } from "@lpfold/core";
import type { Recording } from "./recording.js";

export interface Replay {
  /** For reading the sources and loading the solvers. */
  readonly openSeconds: number;
  /** For all steps. */
  readonly seconds: number;
  /** Answers that were not proved, or not the recording's. */
  readonly faults: number;
  /** What the problems and their solvers hold half way, and at the end. */
  readonly megabytes: readonly number[];
}

const CHILD = fileURLToPath(new URL("replay-child.js", import.meta.url));

/** The run with the median time, each in a fresh process. */
export function replay(recording: Recording<Lp | string>, runs: number): Replay {
  const input = serialize(recording);
  const all = Array.from({ length: runs }, () => {
    const output = execFileSync(process.execPath, ["--expose-gc", CHILD], { input });
    return JSON.parse(output.toString()) as Replay;
  });
  return all.toSorted((a, b) => a.seconds - b.seconds)[Math.floor(runs / 2)];
}
