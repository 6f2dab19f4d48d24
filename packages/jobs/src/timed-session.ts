import type { Job, Session } from "./job.js";

/** A finished run. */
export interface FinishedRun<Result> {
  readonly result: Result;
  readonly count: number;
  /** The time that it took, or undefined if it held only the session's first item. */
  readonly msPerItem: number | undefined;
}

/** A session with a clock. Every runner works through one. */
export class TimedSession<Item, Result> {
  /** The time of opening and of the first item. */
  private startMs: number;
  /** The time and the number of the later items. */
  private laterMs = 0;
  private later = 0;
  private readonly session: Session<Item, Result>;
  private fresh = true;

  private constructor(session: Session<Item, Result>, startMs: number) {
    this.session = session;
    this.startMs = startMs;
  }

  static async open<Setup, Item, Result>(
    job: Job<Setup, Item, Result>,
    setup: Setup,
  ): Promise<TimedSession<Item, Result>> {
    const started = performance.now();
    const session = await job.open(setup);
    return new TimedSession(session, performance.now() - started);
  }

  /** Works on the items in turn, at least one, until they or the time are used up. */
  async work(items: readonly Item[], budgetMs: number = Infinity): Promise<FinishedRun<Result>> {
    let started = performance.now();
    const deadline = started + budgetMs;
    const untimed = Number(this.fresh);
    let count = 0;
    do {
      const pending = this.session.add(items[count++]);
      if (pending) await pending;
      if (this.fresh) {
        this.fresh = false;
        this.startMs += performance.now() - started;
        started = performance.now();
      }
    } while (count < items.length && performance.now() < deadline);
    const result = this.session.take();
    const ms = performance.now() - started;
    this.laterMs += ms;
    this.later += count - untimed;
    return { result, count, msPerItem: count > untimed ? ms / (count - untimed) : undefined };
  }

  /**
   * What every further thread must spend too: the start, and the time by which earlier items took
   * longer than they would now, while code was compiled and the session learned.
   */
  warmUpMs(msPerItem: number): number {
    return this.startMs + Math.max(0, this.laterMs - this.later * msPerItem);
  }

  dispose(): void {
    this.session.dispose?.();
  }
}
