import { createLp, createTemplate } from "@lpfold/core";
import { localRunner } from "@lpfold/jobs";
import { denseSolver } from "@lpfold/solver-dense";
import { expect, test } from "vitest";
import { openSolveSession } from "../jobs/solve.js";
import { SignalHold } from "../signals.js";
import { solveStream } from "./stream.js";

const template = createTemplate(
  createLp({ columns: [{ name: "x", cost: 2 }], rows: [{ name: "r", terms: { x: 1 }, lower: 1 }] }),
  [{ name: "rhs:r", target: { kind: "rhs", row: 0 } }],
);

/** Aborts on an LP that `aborts` picks, and then fails until it has been awaited. */
function fragileSolver(aborts) {
  let down = false;
  const open = () => {
    const session = denseSolver.open();
    return {
      solve(lp) {
        down ||= aborts(lp);
        const result = session.solve(lp);
        return down ? { ...result, status: "failed", message: "aborted" } : result;
      },
      getBasis: () => undefined,
      setBasis: () => {},
      dispose: () => session.dispose(),
    };
  };
  return { name: "fragile", open, ready: async () => void (down = false) };
}

async function solveAll(needs, full, isDone = () => false) {
  const records = [];
  const source = {
    template,
    count: needs.length,
    async *[Symbol.asyncIterator]() {
      for (const [k, need] of needs.entries())
        yield [{ id: `${k + 1}`, values: Float64Array.of(need) }];
    },
  };
  const output = {
    showsErrors: true,
    write: async (answers) => records.push(...answers.records.map(({ record }) => record)),
    close: () => {},
  };
  const setup = { template, settings: {}, table: "needs.csv", wanted: { records: true } };
  const job = { open: () => openSolveSession(setup, { full }) };
  const tally = await solveStream(source, output, new SignalHold(), {
    solve: (tasks) => localRunner({ threads: 1 }).stream(job, setup, tasks),
    isDone: () => isDone(records),
  });
  const answers = records.map(({ objective, message }) => objective ?? message);
  return { answers, status: tally.exitStatus() };
}

test("after an abort the instance is solved again", async () => {
  let solves = 0;
  const solver = fragileSolver(() => ++solves === 2);
  expect(await solveAll([1, 2, 3], solver)).toEqual({ answers: [2, 4, 6], status: 0 });
});

test("an instance that always aborts spoils no other, and the status is 1", async () => {
  const solver = fragileSolver((lp) => lp.rowLower[0] === 2);
  expect(await solveAll([1, 2, 3], solver)).toEqual({ answers: [2, "aborted", 6], status: 1 });
});

test("a NaN that reaches the engine is an error record, and the status is 2", async () => {
  expect(await solveAll([1, NaN, 3], denseSolver)).toEqual({
    answers: [2, expect.stringMatching(/needs\.csv, instance "2".*NaN/), 6],
    status: 2,
  });
});

test("solving stops once nobody waits for the answers", async () => {
  const { answers } = await solveAll([1, 2, 3], denseSolver, (records) => records.length === 2);
  expect(answers).toEqual([2, 4]);
});
