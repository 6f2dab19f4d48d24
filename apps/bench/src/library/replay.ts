import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { serialize } from "node:v8";
import type { Lp } from "@lpfold/core";
import type { Recording } from "./recording.js";

export interface Replay {
  /** For all steps. */
  readonly seconds: number;
  /** Answers that were not the recording's or, for lpfold, not proved. */
  readonly faults: number;
}

export interface OpenReplay extends Replay {
  /** For reading the sources and loading the solvers. */
  readonly openSeconds: number;
  /** What the problems and their solvers hold half way, and at the end. */
  readonly megabytes: readonly number[];
}

/** Of each `stride` stretches of `stretch` solves, HiGHS makes the middle one, which counts for all. */
export interface PeerPlan {
  readonly algorithm: "dual" | "primal";
  readonly stride: number;
  readonly stretch: number;
}

/** The run with the median time, each in a fresh process. */
function medianRun<Run extends Replay>(child: string, task: object, runs: number): Run {
  const words = ["--expose-gc", fileURLToPath(new URL(child, import.meta.url))];
  const input = serialize(task);
  const all = Array.from(
    { length: runs },
    () => JSON.parse(execFileSync(process.execPath, words, { input }).toString()) as Run,
  );
  return all.toSorted((a, b) => a.seconds - b.seconds)[Math.floor(runs / 2)];
}

export const replay = (recording: Recording<Lp | string>, runs: number): OpenReplay =>
  medianRun("open-child.js", recording, runs);

export const replayOnHighs = (recording: Recording, plan: PeerPlan, runs: number): Replay =>
  medianRun("highs-child.js", { ...recording, ...plan }, runs);
