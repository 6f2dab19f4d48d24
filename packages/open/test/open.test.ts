import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createLp, instantiate } from "@lpfold/core";
import { resultWithoutOptimum } from "@lpfold/core/internal";
import { dispatch } from "@lpfold/datasets";
import { loadHighs } from "@lpfold/solver-highs";
import { afterAll, describe, expect, test } from "vitest";
import { faultsOfOptimum } from "../../../test/support/judge.js";
import { InputError, open, StructureError } from "../src/index.js";

const folder = mkdtempSync(join(tmpdir(), "lpfold-open-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileWith(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Oats are cheaper, so rye fills what they leave: 2 × 1.5 + 3 × 2.5. */
const SPEC = {
  columns: [
    { name: "oats", cost: 2, upper: 1.5 },
    { name: "rye", cost: 3 },
  ],
  rows: [{ name: "need", terms: { oats: 1, rye: 1 }, lower: 4 }],
};
const TEXT =
  "Minimize\n 2 oats + 3 rye\nSubject To\n need: oats + rye >= 4\nBounds\n oats <= 1.5\nEnd";

describe("open", () => {
  test.each([
    ["a path", () => fileWith("a.lp", TEXT)],
    ["a file URL", () => pathToFileURL(fileWith("b.lp", TEXT))],
    ["LP text", () => TEXT],
    ["MPS text", async () => (await open(SPEC)).toMps()],
    ["bytes", () => new TextEncoder().encode(TEXT)],
    ["an ArrayBuffer", () => new TextEncoder().encode(TEXT).buffer],
    ["what createLp takes", () => SPEC],
    ["an Lp", () => createLp(SPEC)],
  ])("takes %s", async (_, make) => {
    using lp = await open(await make());
    const answer = lp.solve();
    expect(answer).toMatchObject({ status: "optimal", proved: true, objective: 10.5 });
    const numbers = [answer.value("rye"), answer.dual("need"), answer.reducedCost("oats")];
    expect(numbers).toEqual([2.5, 3, -1]);
  });

  test.each([
    ["missing.mps", /missing.mps: there is no such file/],
    [undefined, /needs a path, text or an LP/],
    [{ objective: {} }, /this object is no LP/],
    [{ ...SPEC, rows: [{ name: "bare" }] }, /a part of the LP is missing/],
    [{ ...SPEC, sense: "minimize" }, /the sense must be "min" or "max"/],
    [{ ...SPEC, constant: NaN }, /constant: is NaN/],
    [TEXT.replace("End", "General\n rye\nEnd"), /"rye"/],
  ])("refuses %j", async (source, message) => {
    await expect(open(source)).rejects.toThrow(message);
    await expect(open(source)).rejects.toThrow(InputError);
  });

  test.each([
    ["a table", () => fileWith("p.csv", "parameter,target,coefficient\nherd,rhs:need,2\n")],
    ["an object", () => ({ herd: { "rhs:need": 2 } })],
  ])("takes parameters from %s, which add to what is set", async (_, make) => {
    using lp = await open(SPEC, { parameters: make() });
    const rye = (changes) => lp.solve(changes).value("rye");
    expect([rye({ herd: 1 }), rye({ herd: 1, need: 5 }), rye()]).toEqual([4.5, 5.5, 2.5]);
    lp.set({ herd: 2 });
    expect([rye(), rye({ herd: 0 }), lp.toLp().rowLower[0]]).toEqual([6.5, 2.5, 8]);
  });

  test("a parameter that goes too far is refused, and leaves nothing behind", async () => {
    using lp = await open(SPEC, { parameters: { p: { "cost:oats": 1, "coef:need:rye": 1e15 } } });
    expect(() => lp.solve({ p: 1e6 })).toThrow("coef:need:rye is 1");
    expect(() => lp.set({ p: 1e6 })).toThrow("coef:need:rye is 1");
    expect(lp.solve().objective).toBe(10.5);
  });

  test("solves again once an aborted solver has reloaded", async () => {
    const highs = await loadHighs();
    let isDown = false;
    const failed = resultWithoutOptimum("failed", "aborted");
    const full = {
      ready: async () => void (isDown = false),
      open(options) {
        const session = highs.open(options);
        const solve = session.solve.bind(session);
        return Object.assign(session, { solve: (...all) => (isDown ? failed : solve(...all)) });
      },
    };
    using lp = await open(dispatch({ count: 1, seed: 1, buses: 400 }).template, {
      solvers: { full },
    });
    isDown = true;
    expect(lp.solve()).toMatchObject({ status: "error", message: "aborted" });
    await lp.ready();
    expect(lp.solve().status).toBe("optimal");
  });

  test("neither changes the caller's LP nor follows it", async () => {
    const given = createLp(SPEC);
    using lp = await open(given);
    lp.set({ "cost:rye": 4 });
    lp.addColumn({ name: "maize", cost: 9 });
    expect(given).toEqual(createLp(SPEC));
    given.cost.fill(0);
    lp.toLp().cost.fill(0);
    expect(() => lp.columnNames.reverse()).toThrow(TypeError);
    expect(lp.solve().objective).toBe(13);
  });
});

describe("a problem", () => {
  test("keeps a right-hand side on the row's one limit, or a range's width", async () => {
    using lp = await open(SPEC);
    const limitsAfter = (...changes) => {
      for (const each of changes) lp.set(each);
      return [lp.toLp().rowLower[0], lp.toLp().rowUpper[0]];
    };
    expect(limitsAfter({ "rhs:need": 5 }, { "rowub:need": 8 }, { "rhs:need": 6 })).toEqual([6, 9]);
    expect(limitsAfter({ "rowlb:need": -1e30 }, { "rhs:need": 2 })).toEqual([-Infinity, 2]);
    expect(limitsAfter({ "rhs:need": Infinity }, { "rhs:need": 3 })).toEqual([-Infinity, 3]);
  });

  test("gives back the places of entries that single solves have named", async () => {
    const names = Array.from({ length: 30 }, (_, k) => `n${k}`);
    using lp = await open({
      sense: "max",
      columns: names.map((name) => ({ name, cost: 1, upper: 3 })),
      rows: names.map((name) => ({ name, terms: {}, upper: 2 })),
    });
    lp.set({ "coef:n0:n0": 1 });
    // Each solve names 290 entries, most of which the last one named too.
    for (let first = 1; first < 20; first += 2) {
      const rows = names.slice(first, first + 10);
      const entries = rows.flatMap((row) =>
        names.slice(1).map((name) => [`coef:${row}:${name}`, 2]),
      );
      expect(lp.solve(new Map(entries)).objective).toBe(3);
    }
    expect(lp.toLp().matrix.value).toEqual(Float64Array.of(1));
  });

  test("says why an instance is infeasible, and gives NaN for its values", async () => {
    using lp = await open(SPEC);
    const answer = lp.solve({ "ub:rye": 1 }, { explain: true });
    expect(answer.conflict.toSorted()).toEqual(["rowlb:need", "ub:oats", "ub:rye"]);
    expect(answer.value("rye")).toBeNaN();
    expect(() => answer.value("ry")).toThrow('did you mean "rye"?');
  });

  test("answers to names as they were written in Pyomo", async () => {
    using lp = await open("min\n x(1)\nst\n c_l_need(a)_: x(1) >= 2\nend");
    lp.addRow({ name: "more", terms: { "x[1]": 1 }, lower: 3 });
    const answer = lp.solve({ "need[a]": 5 });
    expect([answer.value("x[1]"), answer.dual("need[a]")]).toEqual([5, 1]);
  });

  test.each([
    [(lp) => lp.solve({ ned: 1 }), 'did you mean "need"?'],
    [(lp) => lp.solve({ need: "1" }), '"need" must be a number'],
    [(lp) => lp.solve([1]), "must be an object or a Map"],
    [(lp) => lp.set({ need: 1, "rowlb:need": 2 }), '"need" and "rowlb:need" set the same number'],
    [(lp) => lp.set({ "cost:rye": 9, "off:need": 2 }), "must be 1 to switch the row off"],
    [(lp) => lp.set({ "coef:need:rye": 9, "cost:rye": 1e20 }), "cost:rye is 1"],
    [(lp) => lp.addRow({ name: "need", terms: {} }), 'already has a row "need"'],
    [(lp) => lp.addRow({ name: "cut", terms: { rye: 1 }, min: 9 }), 'row "cut" has "min"'],
    [(lp) => lp.addRow({ name: "cut", terms: { rye: NaN } }), 'the term "rye" of row "cut" is NaN'],
    [(lp) => lp.addColumn({ cost: 1 }), "a new column needs a name"],
    [(lp) => lp.removeColumns("oats", "need"), 'the LP has no column "need"'],
    [(lp) => lp.solveMany(["need", "ub:rye"], Float64Array.of(1)), "no whole instances"],
  ])("refuses %s, and stays as it was", async (call, message) => {
    using lp = await open(SPEC);
    const before = lp.toMps();
    expect(() => call(lp)).toThrow(message);
    expect([lp.toMps(), lp.solve().objective]).toEqual([before, 10.5]);
  });

  test("solves a batch, in which a bad number spoils only its own instance", async () => {
    using lp = await open(SPEC);
    const instances = [
      [4, 9],
      [NaN, 9],
      [9, 1],
      [1, 9],
    ];
    const wanted = { values: true, duals: ["need"], reducedCosts: ["rye"] };
    const batch = lp.solveMany(["need", "ub:rye"], Float64Array.from(instances.flat()), wanted);
    expect(batch).toMatchObject({
      status: ["optimal", "error", "infeasible", "optimal"],
      objective: Float64Array.of(10.5, NaN, NaN, 2),
      values: Float64Array.of(1.5, 2.5, NaN, NaN, NaN, NaN, 1, 0),
      duals: Float64Array.of(3, NaN, NaN, 2),
      messages: new Map([[1, '"need" is NaN, but must be a number']]),
    });
    expect(batch.reducedCosts[3]).toBe(1);
    expect(lp.solveMany(["need", "ub:rye"], instances, wanted)).toEqual(batch);
  });

  test("ends with its using block, and its answers last", async () => {
    let kept;
    {
      using lp = await open(SPEC);
      kept = { lp, answer: lp.solve() };
    }
    expect(() => kept.lp.solve()).toThrow(/disposed/);
    expect(() => kept.lp.addRow({ name: "late", terms: {} })).toThrow(/disposed/);
    expect(kept.answer.value("rye")).toBe(2.5);
  });
});

describe("what was learned", async () => {
  const highs = await loadHighs();
  const { template, scenarios } = dispatch({ count: 60, seed: 1, buses: 60 });
  const changesOf = ({ values }) =>
    new Map(template.inputs.map(({ name }, t) => [name, values[t]]));
  const [mps, model] = [join(folder, "grown.mps.gz"), join(folder, "grown.lpfold")];
  const cut = { name: "cut", terms: { shed1: 1 }, upper: 1e3 };

  async function trained() {
    const lp = await open(template);
    for (const scenario of scenarios) lp.solve(changesOf(scenario));
    return lp;
  }

  test("serves later instances, with right answers", async () => {
    using lp = await trained();
    const answers = scenarios.map((scenario) => lp.solve(changesOf(scenario)));
    const faults = answers.flatMap((answer, k) =>
      faultsOfOptimum(instantiate(template, scenarios[k].values), answer),
    );
    expect(faults).toEqual([]);
    expect(answers.filter(({ route }) => route === "full")).toEqual([]);
  });

  test("is saved beside the grown LP, and opens again", async () => {
    using lp = await trained();
    lp.addRow(cut);
    await Promise.all([lp.writeMps(mps), lp.saveModel(model)]);
    for (const stored of [model, readFileSync(model), lp.model()]) {
      using again = await open(mps, { model: stored });
      const { route, objective } = again.solve();
      expect(route).not.toBe("full");
      expect(objective).toBeCloseTo(lp.solve().objective, 5);
    }
  });

  test("fits an edited LP on request, and no stranger", async () => {
    using lp = await trained();
    const stored = await lp.modelBytes();
    lp.addRow(cut);
    lp.addColumn({ name: "import", cost: 1, upper: 0.1, terms: { [lp.rowNames[0]]: 1 } });
    lp.removeRows(lp.rowNames.at(-2));
    lp.removeColumns(lp.columnNames[3]);
    const edited = lp.toLp();
    await expect(open(edited, { model: stored })).rejects.toThrow(/add \{ fitModel: true \}/);
    using fitted = await open(edited, { model: stored, fitModel: true });
    const { route, objective } = fitted.solve();
    expect(route).not.toBe("full");
    expect(objective).toBeCloseTo(highs.open().solve(edited).objective, 5);
    await expect(open(SPEC, { model: stored, fitModel: true })).rejects.toThrow(StructureError);
  });

  test("is nothing before the first optimum", async () => {
    using lp = await open(SPEC);
    await expect(lp.saveModel(model)).rejects.toThrow("nothing has been learned");
  });
});
