import type { Executor } from "./executor.js";
import type { Wakeup } from "./wakeup.js";
import type { FinishedRun } from "./timed-session.js";
import { openReply } from "./reply.js";
import { leastLoaded, RUNS_IN_HAND, Thread } from "./thread.js";

/** Starting a thread, loading its modules and compiling its hot code, beyond the job's own warm-up. */
const THREAD_START_MS = 700;
/** A thread is started only for work that is this many times its start. */
const PAYBACK = 2;
/** The calling thread judges by this much of its time, as the first items are slow to compile. */
const REVIEW_MS = 250;
/** With less than this share of its time for work, it is too busy to feed more threads. */
const LEAST_SPARE = 0.3;
/** A job may wait for something else than a core, so a low share of CPU time is trusted this far. */
const LEAST_CPU_SHARE = 0.25;

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Threads that join a batch once they will pay. Nobody waits for one that is still starting. */
export class ThreadExecutor<Item, Result> implements Executor<Item, Result> {
  readonly runMs = 100;
  private readonly start: () => Thread<Item, Result>;
  private readonly most: number;
  private readonly wakeup: Wakeup;
  private readonly threads: Thread<Item, Result>[] = [];
  private readonly ready: Thread<Item, Result>[] = [];
  private reviewedAt: number | undefined;
  private workedMs = 0;
  private cpuAtReview = 0;

  constructor(module: string, setup: unknown, most: number, wakeup: Wakeup) {
    this.start = () => new Thread(module, setup);
    this.most = most;
    this.wakeup = wakeup;
  }

  get capacity(): number {
    return RUNS_IN_HAND * this.ready.length;
  }

  async run(items: readonly Item[]): Promise<FinishedRun<Result>> {
    return openReply(await leastLoaded(this.ready).run(items));
  }

  /**
   * Hears that the calling thread has worked for `ms`, with `leftMs` of work to go. The hands at
   * most treble at a time, so that they stop growing once the calling thread only feeds them.
   */
  review(ms: number, leftMs: number, warmUpMs: number): void {
    const now = performance.now();
    const { length } = this.threads;
    const settled = this.reviewedAt !== undefined && this.ready.length === length;
    if (settled) {
      const elapsed = now - (this.reviewedAt as number);
      this.workedMs += ms;
      if (elapsed < REVIEW_MS) return;
      // On a busy machine the work looks longer, but a thread's start is slower by as much.
      const cpuShare = Math.max(
        LEAST_CPU_SHARE,
        Math.min(1, (cpuMs() - this.cpuAtReview) / elapsed),
      );
      const paying = Math.floor(leftMs / (PAYBACK * (THREAD_START_MS / cpuShare + warmUpMs)));
      const wanted = Math.min(this.most, paying, 3 * length + 2);
      if (this.workedMs >= LEAST_SPARE * elapsed) this.growTo(wanted);
    }
    this.reviewedAt = now;
    this.workedMs = 0;
    this.cpuAtReview = cpuMs();
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.close()));
  }

  private growTo(wanted: number): void {
    while (this.threads.length < wanted) {
      const thread = this.start();
      this.threads.push(thread);
      thread
        .run([])
        .then((reply) => {
          openReply(reply);
          this.ready.push(thread);
          this.wakeup.notify();
        })
        .catch(this.wakeup.fail);
    }
  }
}
