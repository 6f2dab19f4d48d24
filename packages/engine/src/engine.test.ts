import {
  createLp,
  createTemplate,
  familyOf,
  InputError,
  instantiate,
  StructureError,
} from "@lpfold/core";
import { dispatch, packing } from "@lpfold/datasets";
import { readLp } from "@lpfold/io";
import { learn } from "@lpfold/learners";
import { denseSolver } from "@lpfold/solver-dense";
import { loadGlpk } from "@lpfold/solver-glpk";
import { loadHighs } from "@lpfold/solver-highs";
import { describe, expect, test } from "vitest";
import { blend, reversedBlend } from "../../../test/support/blend.js";
import { DATA, netlibTable, withData } from "../../../test/support/data.js";
import { faultsOfOptimum, isClose, violationOf } from "../../../test/support/judge.js";
import { openEngine } from "./index.js";

const highs = await loadHighs();
const solvers = { full: highs, reduced: denseSolver };
const blendModel = await learn(familyOf([{ id: "a", lp: blend() }]), { solvers, method: "edges" });
const withModel = { solvers, model: blendModel, adaptive: false };

const grid = dispatch({ count: 160, seed: 2, buses: 60 });
const gridModel = await learn(
  { ...grid, scenarios: grid.scenarios.slice(0, 3) },
  { solvers, method: "edges" },
);
const gridLps = grid.scenarios.map(({ values }) => instantiate(grid.template, values));
const reference = highs.open();
const gridOptima = gridLps.map((lp) => reference.solve(lp).objective);

function solveGrid(options) {
  const engine = openEngine(grid.template, {
    solvers,
    model: gridModel,
    adaptive: false,
    ...options,
  });
  return { engine, answers: grid.scenarios.map(({ values }) => engine.solve(values)) };
}

function expectGridOptima(answers) {
  expect(answers.filter(({ objective }, i) => !isClose(objective, gridOptima[i]))).toEqual([]);
  expect(answers.flatMap((answer, i) => faultsOfOptimum(gridLps[i], answer))).toEqual([]);
}

const routesOf = (answers) => new Set(answers.map(({ route }) => route));

/** A solver whose results are tampered with. */
function tampered(solver, alter) {
  const open = (options) => {
    const session = solver.open(options);
    const solve = session.solve.bind(session);
    return Object.assign(session, { solve: (...args) => alter(solve(...args), options) });
  };
  return { ...solver, open };
}

describe("instances", () => {
  test("the base LP is answered with values, duals and a bound", () => {
    expect(openEngine(blend(), withModel).solve()).toMatchObject({
      status: "optimal",
      route: "projected",
      objective: 10.5,
      bound: expect.closeTo(10.5, 9),
      violation: 0,
      values: Float64Array.of(1.5, 2.5),
      duals: Float64Array.of(3, -1),
    });
  });

  test("reduced costs and explanations come when they are asked for", () => {
    const engine = openEngine(blend(), { ...withModel, explain: true });
    expect(engine.solve()).not.toHaveProperty("reducedCosts");
    expect(engine.solve({}, { reducedCosts: true }).reducedCosts).toEqual(Float64Array.of(0, 0));
    const short = { "ub:oats": 1, "ub:rye": 2.75 };
    expect(engine.solve(short).conflict).toEqual(["rowlb:need", "ub:rye", "ub:oats"]);
    expect(engine.solve(short, { explain: false })).not.toHaveProperty("ray");
  });

  test("changed numbers apply to the base, never to the last instance", () => {
    const load = { name: "load", terms: [{ target: { kind: "rhs", row: 0 }, coefficient: 2 }] };
    const engine = openEngine(createTemplate(blend(), [load]), withModel);
    const changes = [
      { load: 1 },
      { "cost:oats": 5 },
      { load: 1, "RHS: cap": 9 },
      { "coef:cap:rye": 0.25 },
      {},
    ];
    const objectives = changes.map((change) => engine.solve(change).objective);
    expect(objectives).toEqual(
      [16.5, 12, 12, 34 / 3, 10.5].map((value) => expect.closeTo(value, 9)),
    );
  });

  test("a whole LP, or a model, may have its rows and columns in another order", () => {
    const reversed = {
      values: Float64Array.of(2.5, 1.5),
      duals: Float64Array.of(-1, 3),
      route: "projected",
    };
    expect(openEngine(blend(), withModel).solve(reversedBlend())).toMatchObject(reversed);
    expect(openEngine(reversedBlend(), withModel).solve()).toMatchObject(reversed);
  });

  test("the sense, the constant and the bound that a variable rests on may change", () => {
    const engine = openEngine(blend(), withModel);
    const capped = { ...blend({ sense: "max", constant: 1 }), columnUpper: Float64Array.of(9, 9) };
    expect(engine.solve(capped)).toMatchObject({ status: "optimal", objective: 31 });
    expect(engine.solve({ "rhs:cap": 1e30 })).toMatchObject({ status: "optimal", objective: 8 });
    expect(engine.solve().objective).toBe(10.5);
  });

  test("the subspace proves infeasible and unbounded itself", () => {
    const engine = openEngine(blend(), withModel);
    const changes = [
      { "ub:rye": 2 },
      { "lb:rye": 7, "ub:rye": 6 },
      { "lb:rye": Infinity },
      { "cost:rye": -1 },
    ];
    expect(changes.map((change) => engine.solve(change))).toMatchObject(
      ["infeasible", "infeasible", "infeasible", "unbounded"].map((status) => ({
        status,
        proved: true,
        route: expect.not.stringMatching("full"),
        objective: null,
        values: null,
      })),
    );
    expect(engine.solve().objective).toBe(10.5);
  });

  test("bad input is refused by name, and the engine goes on", () => {
    const template = createTemplate(blend(), [
      { name: "price", target: { kind: "cost", column: 1 } },
    ]);
    const engine = openEngine(template, withModel);
    expect(() => engine.solve(Float64Array.of(NaN))).toThrow("cost:rye is NaN");
    expect(() => engine.solve({ price: Infinity })).toThrow("cost:rye is Infinity");
    expect(() => engine.solve({ prise: 1 })).toThrow('did you mean "price"?');
    expect(() => engine.solve({ price: "3" })).toThrow(InputError);
    expect(() => engine.solve(Float64Array.of(1, 2))).toThrow("expected 1 input values, got 2");
    expect(() => engine.solve({ ...blend(), rowLower: Float64Array.of(NaN, 0) })).toThrow(
      "rowlb:need is NaN",
    );
    expect(() => engine.solve(grid.template.base)).toThrow(StructureError);
    expect(() => openEngine(grid.template, withModel)).toThrow(StructureError);
    expect(() => openEngine(template, { solvers, gap: -1 })).toThrow(InputError);
    expect(engine.solve().objective).toBe(10.5);
    engine.dispose();
    expect(() => engine.solve()).toThrow(/disposed/);
  });

  test("answers keep their arrays unless they are to be reused", () => {
    const firstValues = (reuseArrays) => {
      const engine = openEngine(blend(), { ...withModel, reuseArrays });
      const { values } = engine.solve();
      engine.solve({ "rhs:need": 6 });
      return [...values];
    };
    expect([firstValues(false), firstValues(true)]).toEqual([
      [1.5, 2.5],
      [1.5, 4.5],
    ]);
  });
});

describe("the solve path", () => {
  test("widens without handing over, and the widened model needs no more", () => {
    const { engine, answers } = solveGrid();
    expectGridOptima(answers);
    expect(routesOf(answers)).toEqual(new Set(["projected", "widened"]));
    expect(routesOf(solveGrid({ model: engine.model() }).answers)).toEqual(new Set(["projected"]));
  });

  test("works with a solver that gives neither bases nor rays", async () => {
    const glpk = { full: await loadGlpk() };
    const model = await learn(
      { ...grid, scenarios: grid.scenarios.slice(0, 20) },
      { solvers: glpk, method: "edges" },
    );
    const { answers } = solveGrid({ solvers: glpk, model });
    expectGridOptima(answers);
    expect(answers.filter(({ route }) => route === "projected").length).toBeGreaterThan(120);
  });

  test("stays in the subspace when every matrix entry varies", async () => {
    const { template, scenarios } = packing({ count: 50, seed: 3, rows: 12, columns: 40 });
    const model = await learn(
      { template, scenarios: scenarios.slice(0, 20) },
      { solvers, method: "edges" },
    );
    const engine = openEngine(template, { solvers, model, adaptive: false });
    for (const { values } of scenarios.slice(20)) {
      const answer = engine.solve(values);
      expect(answer.route).not.toBe("full");
      expect(faultsOfOptimum(instantiate(template, values), answer)).toEqual([]);
    }
  });

  test.each([0.05, Infinity])(
    "with a gap of %d, answers are feasible and honestly labelled",
    (gap) => {
      const { answers } = solveGrid(gap < Infinity ? { gap } : { approximate: true });
      answers.forEach(({ status, objective, bound, values }, i) => {
        expect(violationOf(gridLps[i], values)).toBeLessThan(1e-6);
        expect(bound ?? -Infinity).toBeLessThanOrEqual(gridOptima[i] * (1 + 1e-9));
        expect(objective).toBeLessThanOrEqual(
          gridOptima[i] * (1 + (status === "optimal" ? 1e-6 : gap)),
        );
      });
      expect(answers.some(({ status }) => status === "feasible")).toBe(true);
    },
  );

  test("keeps within its memory limit by handing over and pruning", () => {
    const { engine, answers } = solveGrid({ memoryLimit: 16 * 12 });
    const { basis, kept } = engine.model().projection;
    const rows = kept.filter((v) => basis[v] === 1).length;
    expectGridOptima(answers);
    expect(routesOf(answers)).toContain("full");
    expect(rows * (kept.length - rows)).toBeLessThanOrEqual(12);
  });

  test("drops what a long run no longer uses", () => {
    const { engine } = solveGrid();
    const before = engine.model().projection.kept.length;
    for (let t = 0; t < 40_000; t++) engine.solve(grid.scenarios[t % 2].values);
    expect(engine.model().projection.kept.length).toBeLessThan(before / 2);
    expectGridOptima(grid.scenarios.map(({ values }) => engine.solve(values)));
  });

  test("a time limit gives the status limit", () => {
    expect(
      openEngine(grid.template, { solvers, model: gridModel, timeLimit: 1e-9 }).solve(
        grid.scenarios[0].values,
      ).status,
    ).toBe("limit");
  });
});

describe("nothing is taken on trust", () => {
  test.each([
    ["wrong values", (result) => ({ ...result, values: result.values.map((x) => x * 0.9 + 1) })],
    ["NaN", (result) => ({ ...result, values: result.values.map(() => NaN) })],
    ["wrong duals", (result) => ({ ...result, duals: result.duals.map((y) => y + 1) })],
    ["a false infeasible", (result) => ({ ...result, status: "infeasible", ray: undefined })],
    ["failures", (result) => ({ ...result, status: "failed" })],
  ])("a reduced solver that gives %s costs only time", (_, alter) => {
    expectGridOptima(
      solveGrid({ solvers: { full: highs, reduced: tampered(denseSolver, alter) } }).answers,
    );
  });

  test("a singular basis in the model costs only time", () => {
    const basis = gridModel.projection.basis.map((_, v) =>
      Number(v < grid.template.base.matrix.rows),
    );
    expectGridOptima(
      solveGrid({ model: { ...gridModel, projection: { ...gridModel.projection, basis } } })
        .answers,
    );
  });

  test.each([
    ["a point outside", (result) => ({ ...result, values: Float64Array.of(0, 0) })],
    ["a worse point", (result) => ({ ...result, values: Float64Array.of(0, 4) })],
    ["a false infeasible", (result) => ({ ...result, status: "infeasible", ray: result.duals })],
    ["a false unbounded", (result) => ({ ...result, status: "unbounded", ray: result.values })],
    ["failures", (result) => ({ ...result, status: "failed" })],
  ])("a full solver that gives %s is put right", (_, alter) => {
    const engine = openEngine(blend(), { solvers: { full: tampered(highs, alter) } });
    expect(engine.solve()).toMatchObject({ status: "optimal", proved: true, objective: 10.5 });
  });

  test("costs and rows far below a solver's tolerance still count", () => {
    const lp = createLp({
      sense: "max",
      columns: [
        { name: "x", cost: 1e-11, upper: 100 },
        { name: "y", cost: 3e-11, upper: 100 },
      ],
      rows: [{ name: "faint", terms: { x: 1e-11, y: 2e-11 }, upper: 1e-10 }],
    });
    const { status, values } = openEngine(lp, { solvers }).solve();
    expect([status, ...values]).toEqual(["optimal", 0, expect.closeTo(5, 6)]);
  });
});

describe.skipIf(!DATA)(withData("Netlib"), () => {
  test("the optima of the smaller LPs are proved", async () => {
    const wrong = [];
    for (const { file, path, objective } of netlibTable().filter(({ rows }) => rows < 700)) {
      const engine = openEngine(await readLp(path), { solvers });
      const answer = engine.solve();
      if (answer.status !== "optimal" || !isClose(answer.bound, objective)) wrong.push(file);
      engine.dispose();
    }
    expect(wrong).toEqual([]);
  });
});
