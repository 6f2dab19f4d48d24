import { instantiate } from "@lpfold/core";
import { dispatch, noise } from "@lpfold/datasets";
import { learn } from "@lpfold/learners";
import { denseSolver } from "@lpfold/solver-dense";
import { loadHighs } from "@lpfold/solver-highs";
import { describeGuarantees } from "@lpfold/theory";
import { expect, test } from "vitest";
import { objectiveOf } from "../../../test/support/judge.js";
import { randomFamily } from "../../../test/support/random-family.js";
import { gapMeasure } from "./comparison.js";
import { evaluate } from "./evaluate.js";
import { evaluationGuarantees } from "./guarantees.js";
import { raceSimplex } from "@lpfold/learners/internal";
import { timingOf } from "./timing.js";

const solvers = { full: await loadHighs(), reduced: denseSolver };
const grid = dispatch({ count: 40, seed: 1, buses: 40 });
const gridModel = await learn(
  { ...grid, scenarios: grid.scenarios.slice(0, 4) },
  { solvers, method: "edges" },
);

test("an exact model has no gap, and the mean solution cannot follow demand", async () => {
  const report = await evaluate(grid, gridModel, { solvers, adaptive: false });
  const { routes, maxGap, statuses, meanMs } = report.model;
  expect(report).toMatchObject({
    instances: 40,
    disagreements: 0,
    meanSolution: { feasibleShare: 0, meanGap: null },
  });
  expect(statuses).toEqual({ optimal: 40 });
  expect(maxGap).toBeLessThan(1e-9);
  expect(routes.projected + routes.widened).toBeCloseTo(1);
  expect(report.speedup).toBe(report.warm.meanMs / meanMs);
  expect(JSON.parse(JSON.stringify(report))).toEqual(report);
});

test("gaps are measured against the true optimum", async () => {
  const family = noise(randomFamily(7, "plain", [], 40).template.base, {
    count: 30,
    seed: 1,
    cost: 0.2,
  });
  const model = await learn(family, { solvers, method: "hull", k: 1 });
  const report = await evaluate(family, model, { solvers, approximate: true });
  const meanGapAt = (point) =>
    family.scenarios.reduce((sum, { values }) => {
      const lp = instantiate(family.template, values);
      return (
        sum + Math.abs(objectiveOf(lp, point) / denseSolver.open().solve(lp).objective - 1) / 30
      );
    }, 0);
  expect(report.model.meanGap).toBeCloseTo(meanGapAt(model.projection.points), 9);
  expect(report.meanSolution.meanGap).toBeCloseTo(meanGapAt(model.mean), 9);
  expect(describeGuarantees(evaluationGuarantees(report)).join()).toMatch(/the mean gap/);
});

/** HiGHS, with its results passed through `alter`. */
const altered = (alter) => ({
  ...solvers.full,
  open(options) {
    const session = solvers.full.open(options);
    const solve = session.solve.bind(session);
    return Object.assign(session, { solve: (...given) => alter(solve(...given), ...given) });
  },
});

test("a baseline that differs from proved answers disagrees, and makes no gap", async () => {
  const baseline = altered((result) => ({ ...result, objective: result.objective + 1e3 }));
  const report = await evaluate(grid, gridModel, { solvers, baseline });
  expect(report).toMatchObject({
    disagreements: 40,
    provedDisagreements: 40,
    model: { exact: true, unproved: 0, maxGap: 0 },
  });
  expect(describeGuarantees(evaluationGuarantees(report)).join()).not.toMatch(/gap/);
});

test("a baseline that stalls is given a limit, and is no disagreement", async () => {
  const [, stalling] = grid.scenarios.map(({ values }) => instantiate(grid.template, values));
  const limits = [];
  const baseline = altered((result, lp, _, timeLimit) => {
    if (String([lp.rowLower, lp.columnUpper]) !== String([stalling.rowLower, stalling.columnUpper]))
      return result;
    limits.push(timeLimit);
    return { ...result, status: "limit" };
  });
  const report = await evaluate(grid, gridModel, { solvers, baseline, coldSolves: 0 });
  expect(report).toMatchObject({ disagreements: 0, warm: { givenUp: 1 } });
  expect(Math.max(...limits)).toBeLessThan(Infinity);
});

test("an optimum near zero is not divided by", () => {
  const gapOf = gapMeasure([4, -3e-14, 5, null, 1e12].map((optimum) => ({ optimum })));
  expect(gapOf(1e-13, -3e-14)).toBeLessThan(1e-11);
  expect(gapOf(0.01, 0)).toBeCloseTo(0.2);
  expect(gapOf(5, 4)).toBe(0.25);
  expect(gapMeasure([{ optimum: 1e-15 }])(0.5, 1e-15)).toBeCloseTo(0.5);
});

test.each([
  ["dual", { dual: () => 1, primal: () => 8 }],
  ["primal", { dual: () => 3, primal: () => 1 }],
  ["dual", { dual: (i) => (i === 1 ? 2000 : 5), primal: () => 40 }],
])("%s simplex wins a race in which the other is dropped early", async (winner, msOf) => {
  const solves = { dual: 0, primal: 0 };
  const { algorithm, outcomes } = await raceSimplex(1000, async (method, from, to) => {
    expect(from).toBe(solves[method]);
    solves[method] = to;
    return Array.from({ length: to - from }, (_, i) => ({ ms: msOf[method](from + i) }));
  });
  expect([algorithm, outcomes.length]).toEqual([winner, 1000]);
  expect(solves.dual + solves.primal).toBeLessThan(1100);
});

test("the 99th percentile is by nearest rank", () => {
  const times = Array.from({ length: 200 }, (_, i) => 200 - i);
  expect(timingOf(times)).toEqual({ meanMs: 100.5, p99Ms: 198, solves: 200 });
});
