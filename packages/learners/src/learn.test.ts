import { AssumptionError, instantiate } from "@lpfold/core";
import { dispatch, maxFlow, noise, packing } from "@lpfold/datasets";
import { openEngine } from "@lpfold/engine";
import { denseSolver } from "@lpfold/solver-dense";
import { loadHighs } from "@lpfold/solver-highs";
import { describe, expect, test } from "vitest";
import { blend } from "../../../test/support/blend.js";
import { faultsOfOptimum, objectiveOf, violationOf } from "../../../test/support/judge.js";
import { randomFamily } from "../../../test/support/random-family.js";
import { chooseApproximate, chooseExact } from "./auto.js";
import { learnEdges } from "./edges.js";
import { learnGuard } from "./hull-guard.js";
import { learn } from "./index.js";
import { learnStarts } from "./starts.js";
import { Study } from "./study.js";

const highs = await loadHighs();
const solvers = { full: highs, reduced: denseSolver };
const part = ({ template, scenarios }, from, to) => ({
  template,
  scenarios: scenarios.slice(from, to),
});

const noisyCosts = noise(randomFamily(7, "plain", [], 40).template.base, {
  count: 120,
  seed: 1,
  cost: 0.2,
});
const demands = (...needs) => ({
  template: noise(
    blend({
      columns: [
        { name: "oats", cost: 2 },
        { name: "rye", cost: 3, upper: 5 },
      ],
    }),
    { count: 1, seed: 1, rhs: 0.1 },
  ).template,
  scenarios: needs.map((need, i) => ({ id: `day ${i + 1}`, values: Float64Array.of(need, 1.5) })),
});

/** The relative gap of each answer to HiGHS's optimum, each having passed an independent check. */
function gapsOn({ template, scenarios }, options) {
  const engine = openEngine(template, { solvers, ...options });
  const reference = highs.open();
  return scenarios.map(({ values }) => {
    const [lp, answer] = [instantiate(template, values), engine.solve(values)];
    expect(violationOf(lp, answer.values)).toBeLessThan(1e-6);
    expect(answer.status === "optimal" ? faultsOfOptimum(lp, answer) : []).toEqual([]);
    return Math.abs(answer.objective / reference.solve(lp).objective - 1);
  });
}

const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;

async function studied(family, options = {}) {
  const study = new Study(family, { solvers, ...options }, true);
  await learnStarts(study, "edges");
  return { study, edges: await learnEdges(study) };
}

describe("edges", () => {
  test("keeps just the variables whose status changes", async () => {
    const keptFor = async (...needs) => [
      ...(await learn(demands(...needs), { solvers, method: "edges" })).projection.kept,
    ];
    expect(await keptFor(2, 3, 4)).toEqual([]);
    // Below a need of 1.5, rye leaves the basis and the row `cap` enters it.
    expect(await keptFor(2, 1, 4)).toEqual([1, 3]);
  });

  test("finds a small subspace of a grid, and reports its hold-out and progress", async () => {
    const family = dispatch({ count: 200, seed: 1, buses: 100 });
    const progress = [];
    const model = await learn(family, {
      solvers,
      method: "edges",
      onProgress: ({ done }) => progress.push(done),
    });
    expect(model.projection.kept.length).toBeLessThan(model.projection.basis.length / 8);
    expect(model.training.holdOut).toMatchObject({ gaps: Array(40).fill(0), approximate: false });
    expect(progress).toEqual(family.scenarios.map((_, i) => i + 1));
  });
});

test("with the sparse simplex, learning a grid needs no full solver", async () => {
  const refusing = {
    ...highs,
    open: () => Object.assign(highs.open(), { solve: () => expect.unreachable() }),
  };
  const family = dispatch({ count: 1, seed: 1, buses: 200 });
  const lp = instantiate(family.template, family.scenarios[0].values);
  const model = await learn(family, { solvers: { full: refusing, reduced: denseSolver } });
  expect(objectiveOf(lp, model.mean) / highs.open().solve(lp).objective).toBeCloseTo(1, 9);
});

test("dear solves are soon broken off for a small subspace, and resumed if it loses", async () => {
  const family = dispatch({ count: 15, seed: 1, buses: 9000, bottlenecks: 20 });
  const study = new Study(family, { solvers }, false);
  const outcome = await learnStarts(study, "both");
  expect(outcome).toMatchObject({ solved: 4, mayFold: true, isHasty: true });
  const loser = { method: "edges", holdOut: { work: 1e12 } };
  expect(await chooseExact(study, loser, outcome)).toMatchObject({ method: "starts" });
  expect([...study.outcomes.values()].map(({ status }) => status)).toEqual(
    Array(15).fill("optimal"),
  );
});

describe("training sets", () => {
  test("instances with no optimum are skipped, counted and reported", async () => {
    const { training, mean } = await learn(demands(9, 2, 8, 4), { solvers });
    expect(training).toMatchObject({ instances: 4, skipped: 2 });
    expect(training.notes.join()).toContain("2 infeasible");
    expect([...mean]).toEqual([1.5, 1.5]);
  });

  test.each([
    [demands(), {}, "no instances"],
    [demands(8, 9), {}, "has an optimum (2 infeasible)"],
    [demands(2, NaN), {}, 'instance "day 2": rowlb:need is NaN'],
    [demands(2), { method: "magic" }, 'no method "magic"'],
    [demands(2), { k: 0 }, "k must be"],
    [demands(2), { holdOut: 1 }, "holdOut must be"],
  ])("bad ones are refused with the cause (%#)", async (family, options, cause) => {
    await expect(learn(family, { solvers, ...options })).rejects.toThrow(cause);
  });
});

describe("hull", () => {
  test("is feasible, improves with k, and is exact when asked to be", async () => {
    const [past, future] = [part(noisyCosts, 0, 80), part(noisyCosts, 80)];
    const small = await learn(past, { solvers, method: "hull", k: 2 });
    const large = await learn(past, { solvers, method: "hull" });
    const gaps = [small, large].map((model) => mean(gapsOn(future, { model, approximate: true })));
    expect(small.projection.k).toBe(2);
    expect(gaps[1]).toBeLessThan(gaps[0] / 1.5);
    expect(Math.max(...gapsOn(past, { model: large, approximate: true }))).toBeLessThan(1e-9);
    expect(Math.max(...gapsOn(future, { model: small }))).toBeLessThan(1e-9);
  });

  test("its guard sends unusual costs, and only those, to the edges", async () => {
    const bare = await learn(noisyCosts, { solvers, method: "hull", k: 4 });
    const { study, edges } = await studied(noisyCosts);
    const model = {
      ...bare,
      projection: { ...bare.projection, guard: (await learnGuard(study, edges.projection)).guard },
    };
    const outliers = noise(noisyCosts.template.base, { count: 20, seed: 2, cost: 2 });
    const gaps = (family, each) => mean(gapsOn(family, { model: each, approximate: true }));
    expect(gaps(noisyCosts, model)).toBe(gaps(noisyCosts, bare));
    expect(gaps(outliers, bare)).toBeGreaterThan(0.1);
    expect(gaps(outliers, model)).toBeLessThan(1e-9);
  });
});

describe("the paper's learners", () => {
  test.each([
    ["pca", maxFlow({ count: 60, seed: 1, vertices: 10, arcs: 50 })],
    ["sga", packing({ count: 60, seed: 1, rows: 6, columns: 30 })],
  ])(
    "%s gives feasible answers near the optimum, and exact ones when asked",
    async (method, family) => {
      const model = await learn(part(family, 0, 40), { solvers, method, k: 10 });
      expect(model.training.holdOut.handOvers).toBe(0);
      expect(mean(gapsOn(part(family, 40), { model, approximate: true }))).toBeLessThan(0.05);
      expect(Math.max(...gapsOn(part(family, 40), { model }))).toBeLessThan(1e-7);
    },
  );

  test.each(["pca", "hull"])(
    "%s says that it cannot follow demand, and suggests edges",
    async (method) => {
      const learning = learn(dispatch({ count: 10, seed: 1, buses: 20 }), { solvers, method });
      await expect(learning).rejects.toThrow(AssumptionError);
      await expect(learning).rejects.toThrow(/edges/);
    },
  );
});

describe("auto, with the work given", () => {
  test("keeps the edges only if they take less work than the whole LP", async () => {
    const { study, edges } = await studied(noisyCosts);
    edges.holdOut.work = 1;
    expect(await chooseExact(study, edges)).toBe(edges);
    edges.holdOut.work = 1e9;
    expect(await chooseExact(study, edges)).toMatchObject({
      method: "starts",
      projection: { kind: "none" },
    });
  });

  test("a model that sends reduced LPs to the full solver is followed", async () => {
    const learned = await learn(part(noisyCosts, 0, 60), { solvers, method: "edges" });
    const reduced = { ...denseSolver, open: () => expect.unreachable() };
    const model = { ...learned, reducedSolver: "full" };
    const options = { model, solvers: { full: highs, reduced } };
    expect(Math.max(...gapsOn(part(noisyCosts, 60), options))).toBeLessThan(1e-7);
  });

  test("takes the lowest gap among approximate candidates that are far ahead", async () => {
    const { study, edges } = await studied(noisyCosts, { approximate: true });
    study.wholeWork = 1e12;
    const { method, holdOut } = await chooseApproximate(study, edges);
    expect(method).toBe("edges");
    expect(holdOut.candidates).toBeGreaterThan(2);
  });
});
