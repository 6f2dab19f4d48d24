import { InputError, LpfoldError, StructureError } from "@lpfold/core";
import { describe, expect, test } from "vitest";
import { collect, job, numbers, squares, squaresOf } from "../test/batch.js";
import { localRunner } from "./index.js";

/** A thread that started on this job would fail the batch. */
const hereOnly = { ...job, module: "file:///no-such-module.js" };
const two = localRunner({ threads: 2 });

/** A stream that claims to be very long, and ends once `isDone`. */
function endless(isDone) {
  const items = {
    count: 1e9,
    read: 0,
    closed: false,
    async *[Symbol.asyncIterator]() {
      try {
        while (!isDone()) yield numbers(10).map(() => items.read++);
      } finally {
        items.closed = true;
      }
    },
  };
  return items;
}

describe("stream", () => {
  test("a long batch gets a thread, which keeps its session, and results keep their order", async () => {
    const results = [];
    const items = endless(() => results.filter(({ threadId }) => threadId > 0).length >= 5);
    for await (const result of two.stream(job, { ms: 1 }, items)) results.push(result);
    expect(squaresOf(results)).toEqual(squares(items.read));
    expect(new Set(results.map(({ session }) => session)).size).toBe(2);
  });

  test.each([0, 1, 500])("a batch of %i quick items starts no thread", async (length) => {
    const results = await collect(two.stream(hereOnly, {}, numbers(length)));
    expect(squaresOf(results)).toEqual(squares(length));
  });

  test("with threads: 1 a long batch starts none", async () => {
    const items = endless(() => items.read >= 1000);
    const results = await collect(localRunner({ threads: 1 }).stream(hereOnly, { ms: 1 }, items));
    expect(squaresOf(results)).toEqual(squares(1000));
  });

  test("a live source starts none, however long it goes on", async () => {
    const items = Object.assign(
      endless(() => items.read >= 1000),
      { isLive: true },
    );
    const results = await collect(two.stream(hereOnly, { ms: 1 }, items));
    expect(squaresOf(results)).toEqual(squares(1000));
  });

  test("bulky results are read only a bounded way ahead, and leaving closes the source", async () => {
    const items = endless(() => false);
    let [given, fromThread, lead] = [0, 0, 0];
    for await (const result of two.stream(job, { ms: 1, padding: 2 ** 20 }, items)) {
      given += result.squares.length;
      lead = Math.max(lead, items.read - given);
      if (result.threadId > 0 && ++fromThread === 20) break;
    }
    expect(lead).toBeLessThan(80);
    expect(items.closed).toBe(true);
  });

  test("an abort ends a batch whose source is silent", async () => {
    const controller = new AbortController();
    const silent = {
      async *[Symbol.asyncIterator]() {
        yield [3];
        controller.abort(new Error("enough"));
        await new Promise(() => {});
      },
    };
    await expect(collect(two.stream(hereOnly, {}, silent, controller))).rejects.toThrow("enough");
  });

  test("a source that fails has all its earlier items answered first", async () => {
    const results = [];
    const items = endless(() => {
      if (results.some(({ threadId }) => threadId > 0)) throw new InputError("cut short");
    });
    const consume = async () => {
      for await (const result of two.stream(job, { ms: 1 }, items)) results.push(result);
    };
    await expect(consume()).rejects.toThrow("cut short");
    expect(squaresOf(results)).toEqual(squares(items.read));
  });

  test("an error on a thread keeps its class and place", async () => {
    const batch = two.stream(
      job,
      { ms: 1, failsOnThreads: true },
      endless(() => false),
    );
    const error = await collect(batch).catch((caught) => caught);
    expect(error).toBeInstanceOf(StructureError);
    expect(error.message).toBe("items.csv, line 7: not this one");
  });

  test("an abort ends the batch with its reason", async () => {
    const controller = new AbortController();
    const batch = two.stream(
      job,
      { ms: 1 },
      endless(() => false),
      controller,
    );
    await batch.next();
    controller.abort(new Error("enough"));
    await expect(collect(batch)).rejects.toThrow("enough");
  });
});

describe("each", () => {
  test("every item is done once, and each thread begins a group of its own", async () => {
    const groupOf = (item) => (item < 4 ? "low" : "high");
    const results = new Map(await collect(two.each(job, {}, numbers(8), { groupOf })));
    expect(numbers(8).flatMap((position) => results.get(position).squares)).toEqual(squares(8));
    expect(results.get(0).threadId).not.toBe(results.get(4).threadId);
  });

  test("one item is done on the calling thread", async () => {
    expect(await collect(two.each(hereOnly, {}, [3]))).toMatchObject([[0, { squares: [9] }]]);
  });

  test("a thread that dies fails the batch", async () => {
    const error = await collect(two.each(job, { exitAt: 2 }, numbers(4))).catch((caught) => caught);
    expect(error).toBeInstanceOf(LpfoldError);
    expect(error.message).toMatch(/^a thread failed/);
  });
});

test("a number of threads below 1 is refused", () => {
  expect(() => localRunner({ threads: 0 })).toThrow(InputError);
});
