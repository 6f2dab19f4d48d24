import { dispatch } from "@lpfold/datasets";
import { denseSolver } from "@lpfold/solver-dense";
import { afterEach, expect, test, vi } from "vitest";
import { learnWith } from "./learn.js";

const family = dispatch({ count: 500, seed: 1, buses: 5 });

afterEach(() => vi.restoreAllMocks());

/**
 * Learns under clocks that only the full solver moves. Its solve number `call` takes `msOf(call)`,
 * for which the process has a core for the share `running`. The first two calls are not timed,
 * and the first from a given basis takes `startMs` more.
 */
async function forecastOf(msOf, { running = 1, slowdown = 1, startMs = 0 } = {}) {
  let [now, calls, owed] = [0, 0, 0];
  vi.spyOn(performance, "now").mockImplementation(() => now);
  vi.spyOn(process, "cpuUsage").mockImplementation(() => ({
    user: 1e3 * running * now,
    system: 0,
  }));
  const session = {
    solve(_lp, _changes, seconds = Infinity) {
      const ms = owed + msOf(calls++);
      owed = 0;
      now += Math.min(ms, 1000 * seconds);
      return { status: ms > 1000 * seconds ? "limit" : "optimal", objective: 0 };
    },
    setBasis: () => (owed = startMs),
    dispose() {},
  };
  const full = { name: "clockwork", open: () => session, ready: async () => {} };
  const solvers = { full, reduced: denseSolver };
  const { training } = await learnWith(family, { solvers }, () => slowdown);
  return { warmMs: training.warmMs, calls };
}

test("the warm start is timed until its mean is sure", async () => {
  const even = await forecastOf(() => 4);
  expect(even.warmMs).toBe(4);
  expect(even.calls).toBeLessThan(55);
  expect(await forecastOf((call) => (call % 10 === 0 ? 31 : 1))).toEqual({ warmMs: 4, calls: 102 });
});

test("waiting for a core and unoptimised code are taken out of its time", async () => {
  expect((await forecastOf(() => 12, { running: 0.5, slowdown: 1.5 })).warmMs).toBeCloseTo(4);
});

test("a stall ends the sample, and is left out", async () => {
  const { warmMs, calls } = await forecastOf((call) => (call === 21 ? Infinity : 10));
  expect([warmMs, calls]).toEqual([10, 22]);
});

test("one very slow solve counts as three ordinary ones", async () => {
  expect((await forecastOf((call) => (call === 21 ? 1500 : 10))).warmMs).toBeCloseTo(10.2);
});

test("after an early stall, a start that takes longer than the limit is waited for", async () => {
  const { warmMs, calls } = await forecastOf((call) => (call === 3 ? Infinity : 10), {
    startMs: 3000,
  });
  expect(warmMs).toBeLessThan(11);
  expect(calls).toBe(102);
});

test("a few solves that take seconds are enough", async () => {
  const { warmMs, calls } = await forecastOf(() => 600);
  expect(warmMs).toBe(600);
  expect(calls).toBeLessThan(16);
});
