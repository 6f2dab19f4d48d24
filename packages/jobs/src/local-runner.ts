import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { requireWhole } from "@lpfold/core/internal";
import { Wakeup } from "./wakeup.js";
import { TimedSession, type FinishedRun } from "./timed-session.js";
import { eachRun } from "./each.js";
import { ItemReader } from "./item-reader.js";
import type { BatchOptions, EachOptions, ItemStream, Job, Runner } from "./job.js";
import { openReply } from "./reply.js";
import { streamRuns } from "./stream.js";
import { Thread } from "./thread.js";
import { ThreadExecutor } from "./thread-executor.js";

/** The options of `localRunner`. */
export interface LocalOptions {
  /** The most threads at work, the calling one included. The default is one for each core. */
  readonly threads?: number;
}

class LocalRunner implements Runner {
  private readonly threads: number;

  constructor(threads: number) {
    this.threads = threads;
  }

  async *stream<Setup, Item, Result>(
    job: Job<Setup, Item, Result>,
    setup: Setup,
    items: readonly Item[] | ItemStream<Item>,
    { signal }: BatchOptions = {},
  ): AsyncGenerator<Result> {
    const session = await TimedSession.open(job, setup);
    const wakeup = new Wakeup(signal);
    const reader = new ItemReader(items);
    const executor = new ThreadExecutor<Item, Result>(job.module, setup, this.threads - 1, wakeup);
    const afterSlice = executor.review.bind(executor);
    try {
      yield* streamRuns(reader, executor, wakeup, { session, afterSlice });
    } finally {
      await Promise.all([executor.close(), reader.close()]);
      session.dispose();
    }
  }

  async *each<Setup, Item, Result>(
    job: Job<Setup, Item, Result>,
    setup: Setup,
    items: readonly Item[],
    { signal, groupOf }: EachOptions<Item> = {},
  ): AsyncGenerator<[number, Result]> {
    const length = Math.min(this.threads, items.length);
    if (length === 1) yield* eachHere(await TimedSession.open(job, setup), items, signal);
    if (length <= 1) return;
    // A slow item on the calling thread would leave the others unfed, so it only feeds.
    const threads = Array.from({ length }, () => new Thread<Item, Result>(job.module, setup));
    const executors = threads.map((thread) => ({
      capacity: 1,
      run: async (run: readonly Item[]): Promise<FinishedRun<Result>> =>
        openReply(await thread.run(run)),
    }));
    try {
      yield* eachRun(items, executors, new Wakeup(signal), groupOf);
    } finally {
      await Promise.all(threads.map((thread) => thread.close()));
    }
  }
}

async function* eachHere<Item, Result>(
  session: TimedSession<Item, Result>,
  items: readonly Item[],
  signal?: AbortSignal,
): AsyncGenerator<[number, Result]> {
  try {
    for (const [position, item] of items.entries()) {
      await setImmediate();
      signal?.throwIfAborted();
      yield [position, (await session.work([item])).result];
    }
  } finally {
    session.dispose();
  }
}

/**
 * Runs batches on this machine. `stream` begins on the calling thread, and adds threads once the
 * measured work shows that they will pay. `each` starts them at once, if it has several items.
 * With `threads: 1` no thread is ever started.
 */
export function localRunner({ threads = availableParallelism() }: LocalOptions = {}): Runner {
  requireWhole("threads", threads, 1);
  return new LocalRunner(threads);
}
