import { InputError } from "@lpfold/core";
import { Wakeup } from "../wakeup.js";
import { eachRun } from "../each.js";
import { ItemReader } from "../item-reader.js";
import type { BatchOptions, EachOptions, ItemStream, Job, Runner } from "../job.js";
import { streamRuns } from "../stream.js";
import { Keys } from "./keys.js";
import { Connection } from "./connection.js";
import { Monitor } from "./monitor.js";
import { QueueExecutor } from "./queue-executor.js";

const DEFAULT_WAIT = 30;

/** The options of `openQueue`. */
export interface QueueOptions {
  /** The version of the jobs' code. Only workers that give the same one are sent any work. */
  readonly version: string;
  /** The seconds that a batch goes on without Redis, or without a worker. Default 30. */
  readonly wait?: number;
  /** Hears that a batch is waiting for one of those. */
  readonly onNotice?: (message: string) => void;
}

/** A runner whose batches are done by the workers of a queue. The calling thread only feeds. */
export interface QueueRunner extends Runner {
  /** Closes the connection. End the batches first. */
  close(): void;
}

/** Connects to Redis at a `redis://` or `rediss://` URL. Throws if it cannot be reached. */
export async function openQueue(url: string, options: QueueOptions): Promise<QueueRunner> {
  const { version, wait = DEFAULT_WAIT, onNotice = (): void => {} } = options;
  if (!(wait > 0)) throw new InputError(`wait must be positive, but is ${wait}`);
  const connection = await Connection.open(url);
  const keys = new Keys(connection, version);

  function executorFor<Item, Result>(
    job: string,
    setup: unknown,
    wakeup: Wakeup,
  ): QueueExecutor<Item, Result> {
    const monitor = new Monitor(connection, keys, { version, waitMs: 1000 * wait, onNotice });
    return new QueueExecutor(connection, keys, { job, setup }, wakeup, monitor);
  }

  return {
    async *stream<Setup, Item, Result>(
      job: Job<Setup, Item, Result>,
      setup: Setup,
      items: readonly Item[] | ItemStream<Item>,
      { signal }: BatchOptions = {},
    ): AsyncGenerator<Result> {
      const wakeup = new Wakeup(signal);
      const reader = new ItemReader(items);
      const executor = executorFor<Item, Result>(job.name, setup, wakeup);
      try {
        yield* streamRuns(reader, executor, wakeup);
      } finally {
        await Promise.all([executor.close(), reader.close()]);
      }
    },
    async *each<Setup, Item, Result>(
      job: Job<Setup, Item, Result>,
      setup: Setup,
      items: readonly Item[],
      { signal, groupOf }: EachOptions<Item> = {},
    ): AsyncGenerator<[number, Result]> {
      if (items.length === 0) return;
      const wakeup = new Wakeup(signal);
      const executor = executorFor<Item, Result>(job.name, setup, wakeup);
      try {
        // Groups go out one after another, so no worker returns to one that it has left.
        yield* eachRun(items, [executor], wakeup, groupOf);
      } finally {
        await executor.close();
      }
    },
    close: () => connection.redis.disconnect(),
  };
}
