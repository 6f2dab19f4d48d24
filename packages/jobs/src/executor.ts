import type { FinishedRun } from "./timed-session.js";

/** Does runs away from the calling thread: on other threads, or on a queue's workers. */
export interface Executor<Item, Result> {
  /** The time that a run should take, to outweigh the cost of sending it. */
  readonly runMs: number;
  /** How many runs it should be given at once, as things stand. */
  readonly capacity: number;
  run(items: readonly Item[]): Promise<FinishedRun<Result>>;
  /** Drops the runs in hand. */
  close(): Promise<void>;
}
