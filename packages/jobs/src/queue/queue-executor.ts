import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { LpfoldError } from "@lpfold/core";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Executor } from "../executor.js";
import type { Wakeup } from "../wakeup.js";
import type { FinishedRun } from "../timed-session.js";
import { openReply, type Reply } from "../reply.js";
import { RUNS_IN_HAND } from "../thread.js";
import {
  type BatchSetup,
  type RunReply,
  decode,
  encode,
  type Keys,
  type RunRequest,
  PREFIX,
} from "./keys.js";
import { atMost, type Connection } from "./connection.js";
import type { Monitor } from "./monitor.js";

/** How often the client checks that Redis still has its batch. */
const AUDIT_MS = 500;
/** A run that is lost this often is taken to be what kills the workers. */
const MOST_LOSSES = 8;
/** At its end a batch waits this long for its workers to leave, and as long for Redis to wipe it. */
const LEAVE_MS = 2000;
const LEAVE_POLL_MS = 10;

interface Outstanding<Result> {
  readonly request: RunRequest;
  readonly settle: (reply: Reply<Result>) => void;
  losses: number;
  /** Whether the last audit found no job for it. Its reply may have been on the way then. */
  missed: boolean;
}

/**
 * A batch on the queue. The client keeps every run until its reply has come, and puts back whatever
 * Redis loses. A run may thus be done twice, and only its first reply counts.
 */
export class QueueExecutor<Item, Result> implements Executor<Item, Result> {
  readonly runMs = 250;
  capacity: number = RUNS_IN_HAND;
  private readonly id = randomUUID();
  private readonly connection: Connection;
  private readonly keys: Keys;
  private readonly wakeup: Wakeup;
  private readonly setup: Buffer;
  private readonly queue: Queue<RunRequest>;
  private readonly presence: Redis;
  private readonly inbox: Redis;
  private readonly outstanding = new Map<number, Outstanding<Result>>();
  private readonly timer: NodeJS.Timeout;
  private auditing: Promise<void> | undefined;
  private runs = 0;
  private closed = false;

  constructor(
    connection: Connection,
    keys: Keys,
    setup: BatchSetup,
    wakeup: Wakeup,
    monitor: Monitor,
  ) {
    this.connection = connection;
    this.keys = keys;
    this.wakeup = wakeup;
    this.setup = encode(setup);
    this.queue = new Queue<RunRequest>(this.id, {
      connection: connection.redis,
      prefix: PREFIX,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 100 } },
    }).on("error", () => {});
    this.presence = connection.another();
    this.inbox = connection.another();
    this.presence.subscribe(keys.presence(this.id, "client")).catch(this.fail);
    this.receive().catch(this.fail);
    const tick = (): void => {
      monitor.checkConnection(wakeup.fail);
      this.auditing ??= this.audit(monitor)
        .catch(this.fail)
        .finally(() => (this.auditing = undefined));
    };
    this.timer = setInterval(tick, AUDIT_MS);
    tick();
  }

  async run(items: readonly Item[]): Promise<FinishedRun<Result>> {
    const request = { run: this.runs++, items: encode(items).toString("base64") };
    const reply = await new Promise<Reply<Result>>((settle) => {
      const run = { request, settle, losses: 0, missed: false };
      this.outstanding.set(request.run, run);
      this.post(run).catch(this.fail);
    });
    return openReply(reply);
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.timer);
    this.inbox.disconnect();
    // If Redis is away, the workers wipe the batch once it is back.
    if (this.connection.isUp) await atMost(2 * LEAVE_MS, this.withdraw());
    this.presence.disconnect();
    await atMost(this.connection.isUp ? LEAVE_MS : 0, this.queue.close());
  }

  /** Commands wait out a lost connection, so what fails is refused by Redis itself. */
  private readonly fail = (error: unknown): void =>
    this.wakeup.fail(this.connection.refusal(error));

  private async post({ request, losses }: Outstanding<Result>): Promise<void> {
    await this.queue.add("run", request, { jobId: `run-${request.run}-${losses}` });
  }

  private async receive(): Promise<void> {
    while (!this.closed) {
      const entry = await this.inbox.blpopBuffer(this.keys.replies(this.id), 0);
      if (!entry) continue;
      const { run, reply } = decode(entry[1]) as RunReply;
      this.outstanding.get(run)?.settle(decode(reply) as Reply<Result>);
      this.outstanding.delete(run);
    }
  }

  /** Stores what Redis lacks of the batch, which at first is everything, and counts the workers. */
  private async audit(monitor: Monitor): Promise<void> {
    const { id, keys } = this;
    const { redis } = this.connection;
    // The set comes first, since it is how workers find a batch to wipe.
    const unlisted = await redis.sadd(keys.batches, id);
    const unstored = !(await redis.exists(keys.setup(id)));
    if (unstored) await redis.set(keys.setup(id), this.setup);
    if (unlisted || unstored) await redis.publish(keys.news, id);
    this.capacity = RUNS_IN_HAND * Math.max(1, await monitor.countThreads());
    this.wakeup.notify();
    await Promise.all(Array.from(this.outstanding.values(), (run) => this.restore(run)));
  }

  private async restore(run: Outstanding<Result>): Promise<void> {
    const state = await this.queue.getJobState(`run-${run.request.run}-${run.losses}`);
    const lost = state === "unknown" && run.missed;
    run.missed = state === "unknown" && !lost;
    if (!lost || this.closed || !this.outstanding.has(run.request.run)) return;
    if (++run.losses < MOST_LOSSES) return this.post(run);
    throw new LpfoldError(
      `the same run was lost ${MOST_LOSSES} times; the workers or Redis may be out of memory`,
    );
  }

  private async withdraw(): Promise<void> {
    const { id, keys } = this;
    await this.auditing;
    await this.connection.redis.srem(keys.batches, id);
    await this.connection.redis.publish(keys.news, id);
    // A worker that has not left yet could write a key after the wipe.
    const deadline = performance.now() + LEAVE_MS;
    while (performance.now() < deadline && (await keys.isPresent(id, "server"))) {
      await sleep(LEAVE_POLL_MS);
    }
    await keys.wipe(id);
  }
}
