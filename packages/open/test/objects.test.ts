// Each library's own solver says what its model objects mean.
import { seededRandom } from "@lpfold/core/internal";
import loadGlpk from "glpk.js/node";
import lpSolver from "javascript-lp-solver";
import { describe, expect, test } from "vitest";
import { solve as yalps } from "yalps";
import { isClose } from "../../../test/support/judge.js";
import { open } from "../src/index.js";

const glpk = await loadGlpk();
const NAMES = ["a", "b", "c", "d"];

function dice(seed) {
  const random = seededRandom(seed);
  const number = (least, most) => least + random.below(most - least + 1);
  const pick = (...items) => items[random.below(items.length)];
  const each = (keys, make) => Object.fromEntries(keys.map((key) => [key, make()]));
  const constraint = () =>
    pick({ max: number(5, 20) }, { min: number(-3, 2), max: 20 }, { equal: 6, max: 1 }, { min: 1 });
  return {
    number,
    pick,
    constraints: each(["r", "s", "t"], constraint),
    variables: each(NAMES, () => each(["gain", "r", "s", "t", "unused"], () => number(-1, 5))),
  };
}

const LIBRARIES = {
  "glpk.js"({ number, pick }) {
    const vars = (names) => names.map((name) => ({ name, coef: number(-1, 5) }));
    const bounds = () => ({
      type: pick(1, 2, 3, 3, 4, 4, 5),
      lb: number(-3, 2),
      ub: number(5, 20),
    });
    const model = {
      name: "model",
      objective: { direction: pick(glpk.GLP_MIN, glpk.GLP_MAX), name: "z", vars: vars(["a", "b"]) },
      subjectTo: ["r", "r", ""].map((name) => ({ name, vars: vars(NAMES), bnds: bounds() })),
      bounds: ["b", "c"].map((name) => ({ name, ...bounds() })),
    };
    const { status, z } = glpk.solve(model, { msglev: glpk.GLP_MSG_OFF, presol: false }).result;
    return { model, optimum: status === glpk.GLP_OPT ? z : null };
  },
  "javascript-lp-solver"({ pick, constraints, variables }) {
    const choices = { optimize: pick("gain", "gain", "a"), opType: pick("max", "min", undefined) };
    const model = { ...choices, constraints, variables, unrestricted: { b: pick(0, 0, 1) } };
    const { feasible, bounded, result } = lpSolver.Solve(structuredClone(model));
    return { model, optimum: feasible && bounded ? result : null };
  },
  YALPS({ pick, constraints, variables }) {
    const model = {
      direction: pick("maximize", "minimize", undefined),
      objective: pick("gain", "gain", "r", undefined),
      constraints: pick(constraints, [...Object.entries(constraints), ["r", { max: 7 }]]),
      variables: pick(variables, new Map(Object.entries(variables))),
    };
    const { status, result } = yalps(model);
    return { model, optimum: status === "optimal" ? result : null };
  },
};

test.each(Object.keys(LIBRARIES))("a model of %s means what it does there", async (library) => {
  let optima = 0;
  for (let seed = 0; seed < 60; seed++) {
    const { model, optimum } = LIBRARIES[library](dice(seed));
    using lp = await open(model);
    const { objective } = lp.solve();
    const agrees = optimum === null ? objective === null : isClose(objective ?? NaN, optimum);
    expect(agrees, `${objective}, not ${optimum}, for ${JSON.stringify(model)}`).toBe(true);
    if (optimum !== null) optima++;
  }
  expect(optima).toBeGreaterThan(20);
});

describe("integer content", () => {
  const shared = {
    constraints: { r: { max: 5 } },
    variables: { a: { z: 3, r: 2 }, b: { z: 1, r: 2 } },
  };
  const vars = (...coefs) => coefs.map((coef, j) => ({ name: NAMES[j], coef }));
  test.each([
    { ...shared, objective: "z", binaries: ["a"], integers: new Set(["b"]) },
    { ...shared, optimize: "z", opType: "max", binaries: { a: 1 }, ints: { b: 1 } },
    {
      objective: { direction: glpk.GLP_MAX, vars: vars(3, 1) },
      subjectTo: [{ name: "r", vars: vars(2, 2), bnds: { type: glpk.GLP_UP, ub: 5, lb: 0 } }],
      binaries: ["a"],
      generals: ["b"],
    },
  ])("is refused by name, or relaxed on request (%#)", async (model) => {
    await expect(open(model)).rejects.toThrow(/integer variables \("[ab]", "[ab]"\)/);
    using lp = await open(model, { relax: true });
    expect(lp.solve().objective).toBe(4.5);
  });

  test("nor are soft constraints and several objectives taken", async () => {
    const soft = { ...shared, optimize: "z", constraints: { r: { max: 5, weight: 1 } } };
    await expect(open(soft)).rejects.toThrow('constraint "r" is soft');
    await expect(open({ ...shared, optimize: { z: "max" } })).rejects.toThrow("one objective");
  });
});
