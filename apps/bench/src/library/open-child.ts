// Replays the recording on standard input through `open`, in a process that has solved nothing yet.
import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import type { Lp } from "@lpfold/core";
import { open } from "@lpfold/open";
import { agrees, verdictOf } from "../field/families.js";
import type { Recording } from "./recording.js";
import type { OpenReplay } from "./replay.js";

const { sources, options, steps } = deserialize(readFileSync(0)) as Recording<Lp | string>;

function megabytesHeld(): number {
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

const before = megabytesHeld();
const opening = performance.now();
const problems = await Promise.all(sources.map((source) => open(source, options)));
const replay = { openSeconds: (performance.now() - opening) / 1000, seconds: 0, faults: 0 };

function run(from: number, to: number): number {
  const started = performance.now();
  for (let k = from; k < to; k++) {
    const step = steps[k];
    const lp = problems[step.problem];
    if ("solve" in step) {
      const answer = lp.solve(step.solve);
      if (!answer.proved || !agrees(verdictOf(answer), step.verdict)) replay.faults++;
    } else if ("addRow" in step) lp.addRow(step.addRow);
    else if ("addColumn" in step) lp.addColumn(step.addColumn);
    else lp.removeRows(step.removeRows);
  }
  replay.seconds += (performance.now() - started) / 1000;
  return megabytesHeld() - before;
}

const half = Math.floor(steps.length / 2);
const megabytes = [run(0, half), run(half, steps.length)];
console.log(JSON.stringify({ ...replay, megabytes } satisfies OpenReplay));
