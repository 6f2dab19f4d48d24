import { setImmediate } from "node:timers/promises";
import type { Executor } from "./executor.js";
import type { Wakeup } from "./wakeup.js";
import type { TimedSession, FinishedRun } from "./timed-session.js";
import type { ItemReader } from "./item-reader.js";
import { RunSizer } from "./run-sizer.js";

/** The calling thread works this long at a time. In between it feeds, and hears signals. */
const SLICE_MS = 20;
/** A shorter run is not worth sending. */
const SHORTEST_RUN_MS = 10;
/** No run is begun while this much is finished and waits for an earlier one. */
const HELD_BYTES = 2 ** 25;
const HELD_RUNS = 1024;

/** The calling thread's own part in a batch. */
export interface LocalWork<Item, Result> {
  readonly session: TimedSession<Item, Result>;
  /** Hears of each slice of its work: how long it took, the work that is left, and its warm-up. */
  afterSlice(ms: number, leftMs: number, warmUpMs: number): void;
}

interface Run<Result> {
  done?: FinishedRun<Result>;
  bytes: number;
}

/**
 * Gives the results of runs in input order. The executor is kept supplied first, and the calling
 * thread, if it takes part, works on from wherever the reader stands in the time that is left over.
 */
export async function* streamRuns<Item, Result>(
  reader: ItemReader<Item>,
  executor: Executor<Item, Result>,
  wakeup: Wakeup,
  local?: LocalWork<Item, Result>,
): AsyncGenerator<Result> {
  const sizer = new RunSizer();
  const runs: Run<Result>[] = [];
  let away = 0;
  let heldBytes = 0;

  const hasRoom = (): boolean =>
    heldBytes < HELD_BYTES && runs.length < HELD_RUNS + executor.capacity;

  function finish(run: Run<Result>, done: FinishedRun<Result>): void {
    run.done = done;
    run.bytes = sizer.record(done);
    heldBytes += run.bytes;
  }

  async function send(): Promise<void> {
    // Runs shorten towards the end, so that all hands finish together.
    const shortest = sizer.msPerItem > 0 ? SHORTEST_RUN_MS / sizer.msPerItem : 1;
    const share = Math.ceil(Math.max(shortest, reader.left / (executor.capacity + 2)));
    const length = Math.min(share, sizer.runLength(executor.runMs, reader.peek(1)[0]));
    const run: Run<Result> = { bytes: 0 };
    runs.push(run);
    away++;
    executor.run(await reader.take(length, executor.runMs)).then((done) => {
      away--;
      finish(run, done);
      wakeup.notify();
    }, wakeup.fail);
  }

  async function workHere(here: LocalWork<Item, Result>): Promise<void> {
    const started = performance.now();
    const items = reader.peek(sizer.runLength(SLICE_MS, reader.peek(1)[0]));
    const done = await here.session.work(items, SLICE_MS);
    reader.skip(done.count);
    const run: Run<Result> = { bytes: 0 };
    runs.push(run);
    finish(run, done);
    const { msPerItem } = sizer;
    here.afterSlice(
      performance.now() - started,
      reader.left * msPerItem,
      here.session.warmUpMs(msPerItem),
    );
  }

  for (;;) {
    const head = runs[0];
    if (head?.done) {
      runs.shift();
      heldBytes -= head.bytes;
      yield head.done.result;
      continue;
    }
    await setImmediate();
    wakeup.check();
    if (runs[0]?.done && away >= executor.capacity) continue;
    if (reader.isSpent && runs.length === 0) return reader.throwIfFailed();
    if (!hasRoom() || !reader.hasItems) {
      // Reading is not awaited, since the next item may depend on a result that is still away.
      if (hasRoom() && !reader.isSpent) void reader.fill().then(wakeup.notify);
      if (!runs[0]?.done) await wakeup.wait();
    } else if (away < executor.capacity) await send();
    else if (local) await workHere(local);
    else await wakeup.wait();
  }
}
