import { LpfoldError } from "@lpfold/core";
import { Worker } from "bullmq";
import { failedReply } from "../reply.js";
import { leastLoaded, Thread } from "../thread.js";
import { type BatchSetup, encode, type Keys, type RunRequest, PREFIX } from "./keys.js";
import { atMost, type Connection } from "./connection.js";

/** A dead worker's run goes to another after this time. Locks are renewed off the working threads. */
const LOCK_MS = 4000;
const STALL_CHECK_MS = 1000;
const CLOSE_MS = 1000;

/** A worker's service of one batch. Its threads keep their sessions until the batch ends. */
export class BatchServer {
  runs = 0;
  private readonly batchSetup: BatchSetup;
  private readonly module: string | undefined;
  private readonly threads: Thread<unknown, unknown>[] = [];
  private readonly worker: Worker<RunRequest>;
  private ended = false;

  /** `module` is that of the batch's job, if this worker has the job. */
  constructor(
    { connection, keys, threads }: { connection: Connection; keys: Keys; threads: number },
    batch: string,
    batchSetup: BatchSetup,
    module: string | undefined,
  ) {
    this.batchSetup = batchSetup;
    this.module = module;
    const serve = async ({ data: { run, items } }: { data: RunRequest }): Promise<void> => {
      const reply = await this.work(Buffer.from(items, "base64"));
      // BullMQ would store a result as JSON, and again in its events.
      await connection.redis.rpush(keys.replies(batch), encode({ run, reply }));
      this.runs++;
    };
    this.worker = new Worker<RunRequest>(batch, serve, {
      connection: connection.redis,
      prefix: PREFIX,
      concurrency: threads,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      runRetryDelay: STALL_CHECK_MS,
    }).on("error", () => {});
  }

  /** Drops the runs in hand. If the batch goes on, they are done again elsewhere. */
  async end(): Promise<void> {
    this.ended = true;
    await atMost(CLOSE_MS, this.worker.close(true));
    await Promise.all(this.threads.map((thread) => thread.close()));
  }

  /** A job's own error is a reply. A dead thread throws, which loses the run and no more. */
  private async work(items: Uint8Array): Promise<Uint8Array> {
    const { module, batchSetup, threads } = this;
    if (this.ended) throw new LpfoldError("the worker has left the batch");
    if (module === undefined) {
      return encode(failedReply(new LpfoldError(`a worker has no job named "${batchSetup.job}"`)));
    }
    if (threads.every(({ load }) => load > 0)) threads.push(new Thread(module, batchSetup.setup));
    return leastLoaded(threads).run(items);
  }
}
