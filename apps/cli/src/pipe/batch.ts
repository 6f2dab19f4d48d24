import type { Batch, BatchOptions, Problem } from "@lpfold/open";
import { writeFrame } from "./frames.js";

/**
 * A part doubles while it is below both. It then fits the pipe, so that solving goes on while the
 * client reads, and a client that has gone is soon noticed.
 */
const SMALL_PART = { bytes: 2 ** 18, ms: 20 };

export interface BatchRequest {
  readonly names: readonly string[];
  /** Whether NaN is an empty cell, which changes nothing. */
  readonly hasBlanks: boolean;
  readonly options: BatchOptions;
}

/** Writes the answers in parts, as they come. */
export async function answerBatch(
  problem: Problem,
  { names, hasBlanks, options }: BatchRequest,
  numbers: Float64Array,
): Promise<void> {
  const width = names.length;
  const isSparse = hasBlanks && numbers.includes(NaN);

  function solve(first: number, count: number): Batch {
    const cells = numbers.subarray(first * width, (first + count) * width);
    if (!isSparse) return problem.solveMany(names, cells, options);
    const filled: number[] = [];
    for (let t = 0; t < width; t++) if (!Number.isNaN(cells[t])) filled.push(t);
    const instance = filled.map((t) => cells[t]);
    return problem.solveMany(
      filled.map((t) => names[t]),
      [instance],
      options,
    );
  }

  // A bad name is refused before any instance is solved.
  problem.solveMany(names, [], options);
  for (let done = 0, count = 1; done * width < numbers.length; ) {
    const started = performance.now();
    let part = solve(done, count);
    if (part.messages.size > 0) {
      // After an abort every solve fails until the solver has reloaded itself.
      await problem.ready();
      count = 1;
      part = solve(done, count);
      await problem.ready();
    }
    const { status, proved, messages } = part;
    const arrays = [part.objective, part.bound, part.values, part.duals, part.reducedCosts];
    writeFrame({ more: true, status, proved, messages: [...messages] }, arrays);
    done += status.length;
    const bytes = arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);
    const isSmall = bytes < SMALL_PART.bytes && performance.now() - started < SMALL_PART.ms;
    if (isSmall && !isSparse) count *= 2;
  }
}
