import { createLp, createTemplate } from "@lpfold/core";
import { localRunner } from "@lpfold/jobs";
import { denseSolver } from "@lpfold/solver-dense";
import { expect, test } from "vitest";
import { openSolveSession } from "../jobs/solve.js";
import { SignalHold } from "../signals.js";
import { solveStream } from "./stream.js";
import { count, noCounts, Tally } from "./tally.js";

const template = createTemplate(
  createLp({ columns: [{ name: "x", cost: 2 }], rows: [{ name: "r", terms: { x: 1 }, lower: 1 }] }),
  [{ name: "rhs:r", target: { kind: "rhs", row: 0 } }],
);

async function solveAll(needs, isDone = () => false) {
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
  const job = { open: () => openSolveSession(setup, { full: denseSolver }) };
  const tally = await solveStream(source, output, new SignalHold(), {
    solve: (tasks) => localRunner({ threads: 1 }).stream(job, setup, tasks),
    isDone: () => isDone(records),
  });
  const answers = records.map(({ objective, message }) => objective ?? message);
  return { answers, status: tally.exitStatus() };
}

test("a solver's failure is status 1, and names its instance", () => {
  const [counts, tally] = [noCounts(), new Tally()];
  count(counts, "day 2", { status: "error", message: "aborted" });
  tally.add(counts);
  expect([tally.exitStatus(), counts.messages]).toEqual([1, ["day 2: aborted"]]);
});

test("a NaN that reaches the engine is an error record, and the status is 2", async () => {
  expect(await solveAll([1, NaN, 3])).toEqual({
    answers: [2, expect.stringMatching(/needs\.csv, instance "2".*NaN/), 6],
    status: 2,
  });
});

test("solving stops once nobody waits for the answers", async () => {
  const { answers } = await solveAll([1, 2, 3], (records) => records.length === 2);
  expect(answers).toEqual([2, 4]);
});
