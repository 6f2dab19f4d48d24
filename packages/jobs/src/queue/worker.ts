import { availableParallelism } from "node:os";
import { requireWhole } from "@lpfold/core/internal";
import type { Redis } from "ioredis";
import type { Job } from "../job.js";
import { type BatchSetup, decode, Keys } from "./keys.js";
import { atMost, Connection } from "./connection.js";
import { BatchServer } from "./batch-server.js";

/** News wakes a worker at once. It also looks this often, for what it missed while cut off. */
const ROUND_MS = 500;
/** A batch whose client has been gone this long is wiped. A client that returns stores it again. */
const ORPHAN_MS = 3000;
/** Each batch has threads and memory of its own. Further ones wait their turn. */
const MOST_BATCHES = 4;

/** The options of `startWorker`. */
export interface WorkerOptions {
  /** The jobs that it may run. Redis only ever names one; no code is loaded from there. */
  readonly jobs: readonly Pick<Job<unknown, unknown, unknown>, "name" | "module">[];
  /** It serves only clients that give the same version. */
  readonly version: string;
  /** The threads for a batch. The default is one for each core. */
  readonly threads?: number;
  /** Hears of batches that begin and end, and of trouble with Redis. */
  readonly onNotice?: (message: string) => void;
}

/** Serves a queue until it is closed. It outlasts any restart of Redis. */
export interface QueueWorker {
  /** The host and port of Redis. */
  readonly address: string;
  readonly threads: number;
  /** Stops at once. The runs in hand go to other workers. */
  close(): Promise<void>;
}

class OpenWorker implements QueueWorker {
  readonly address: string;
  readonly threads: number;
  readonly connection: Connection;
  readonly keys: Keys;
  private readonly options: WorkerOptions;
  private readonly subscriber: Redis;
  private readonly servers = new Map<string, BatchServer>();
  /** When each batch's client was last seen. */
  private seenAt = new Map<string, number>();
  private timer: NodeJS.Timeout | undefined;
  private round: Promise<void> | undefined;
  private again = false;
  private closed = false;
  private lastNotice = "";

  constructor(connection: Connection, options: WorkerOptions, threads: number) {
    this.address = connection.address;
    this.threads = threads;
    this.connection = connection;
    this.keys = new Keys(connection, options.version);
    this.options = options;
    this.subscriber = connection.another();
  }

  async start(): Promise<void> {
    const { address, subscriber, keys, connection } = this;
    await subscriber.subscribe(keys.news, keys.workerChannel(this.threads));
    connection.redis.on("reconnecting", () =>
      this.tell(`Redis at ${address} is lost; reconnecting`),
    );
    connection.redis.on("ready", () => {
      this.seenAt.clear();
      this.tell(`Redis at ${address} is back`);
    });
    subscriber.on("message", this.wake);
    this.timer = setInterval(this.wake, ROUND_MS);
    this.wake();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.timer);
    await Promise.all(Array.from(this.servers.values(), (server) => server.end()));
    await atMost(ROUND_MS, this.round ?? Promise.resolve());
    this.subscriber.disconnect();
    this.connection.redis.disconnect();
  }

  private readonly wake = (): void => {
    this.again = this.round !== undefined;
    if (this.again || this.closed) return;
    this.round = this.makeRound()
      .catch((error: unknown) => this.tell(this.connection.refusal(error).message))
      .finally(() => {
        this.round = undefined;
        if (this.again) this.wake();
      });
  };

  private tell(message: string): void {
    if (message !== this.lastNotice && !this.closed) this.options.onNotice?.(message);
    this.lastNotice = message;
  }

  private async makeRound(): Promise<void> {
    const open = await this.openBatches();
    for (const [batch, server] of this.servers) {
      if (!open.includes(batch)) await this.leave(batch, server);
    }
    for (const batch of open) {
      if (!this.servers.has(batch) && this.servers.size < MOST_BATCHES) await this.join(batch);
    }
  }

  /** The batches that somebody waits for. The others are wiped. */
  private async openBatches(): Promise<string[]> {
    const { keys, connection } = this;
    const seenAt = new Map<string, number>();
    for (const batch of await connection.redis.smembers(keys.batches)) {
      const present = await keys.isPresent(batch, "client");
      const now = performance.now();
      const seen = present ? now : (this.seenAt.get(batch) ?? now);
      if (now - seen < ORPHAN_MS) {
        seenAt.set(batch, seen);
      } else {
        await keys.wipe(batch);
        await connection.redis.srem(keys.batches, batch);
      }
    }
    this.seenAt = seenAt;
    return [...seenAt.keys()];
  }

  private async join(batch: string): Promise<void> {
    const { subscriber, keys, connection } = this;
    await subscriber.subscribe(keys.presence(batch, "server"));
    const stored = await connection.redis.getBuffer(keys.setup(batch));
    if (!stored || this.closed) {
      await subscriber.unsubscribe(keys.presence(batch, "server"));
      return;
    }
    const setup = decode(stored) as BatchSetup;
    const job = this.options.jobs.find(({ name }) => name === setup.job);
    this.servers.set(batch, new BatchServer(this, batch, setup, job?.module));
    this.tell(`batch ${batch}: began to ${setup.job}`);
  }

  private async leave(batch: string, server: BatchServer): Promise<void> {
    const { subscriber, keys, connection } = this;
    this.servers.delete(batch);
    await server.end();
    // It is back in the set if Redis had lost it and its client has stored it again.
    if (!(await connection.redis.sismember(keys.batches, batch))) await keys.wipe(batch);
    await subscriber.unsubscribe(keys.presence(batch, "server"));
    this.tell(`batch ${batch}: left after ${server.runs} ${server.runs === 1 ? "run" : "runs"}`);
  }
}

/** Connects to Redis and serves the batches of `openQueue`. Throws if Redis cannot be reached. */
export async function startWorker(url: string, options: WorkerOptions): Promise<QueueWorker> {
  const { threads = availableParallelism() } = options;
  requireWhole("threads", threads, 1);
  const worker = new OpenWorker(await Connection.open(url), options, threads);
  try {
    await worker.start();
  } catch (error) {
    await worker.close();
    throw worker.connection.refusal(error);
  }
  return worker;
}
