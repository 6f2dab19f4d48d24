import { createLp, instantiate } from "@lpfold/core";
import { seededRandom } from "@lpfold/core/internal";
import { loadHighs } from "@lpfold/solver-highs";
import { expect, test } from "vitest";
import { faultsOfOptimum, isClose, objectiveOf } from "../../../test/support/judge.js";
import { KINDS, PARTS, randomFamily } from "../../../test/support/random-family.js";
import * as binaries from "./generated/wasm.js";
import { Simplex } from "./simplex.js";

const highs = await loadHighs();
const SEEDS = Number(process.env.LPFOLD_SEEDS ?? 15);
const ALL = { costs: true, bounds: true, matrix: true };

function solveCold(lp) {
  const session = highs.open({ careful: true });
  const result = session.solve(lp);
  session.dispose();
  return result;
}

/** Instances that change many numbers or very few, each solved from a start drawn at random. */
function* play(seed, kind, simplex) {
  const random = seededRandom(seed);
  const parts = PARTS.filter((_, bit) => (1 + (seed % 15)) & (1 << bit));
  const { template, draw } = randomFamily(seed, kind, parts, seed % 5 === 0 ? 90 : 15);
  const bases = [];
  simplex.load(template.base);
  simplex.setBasis();
  if (simplex.solve(true, Infinity, Infinity).status === "optimal") simplex.saveHome();
  for (const { values } of [...draw(12, 0.05), ...draw(8, 0.5)]) {
    const share = random.below(2) ? 1 : 1.5 / values.length;
    const inputs = values.map((value, i) =>
      random.uniform() < share ? value : template.defaults[i],
    );
    const lp = instantiate(template, inputs);
    simplex.follow(lp, ALL);
    const start = random.below(6);
    if (start === 0) simplex.goHome();
    if (start === 1 && bases.length > 0) simplex.setBasis(bases[random.below(bases.length)]);
    if (start === 2) simplex.setBasis(simplex.basis().map(() => random.below(4)));
    if (start === 3) simplex.solve(true, 2000, Infinity);
    const result = simplex.solve(random.below(2) === 0, Infinity, Infinity);
    bases.push(simplex.basis().slice());
    if (result.status === "optimal") simplex.noteHabits(bases.at(-1));
    yield { lp, result };
  }
}

test.each(KINDS)("on %s families, every start leads to HiGHS's answer", (kind) => {
  const faults = [];
  const simplex = new Simplex();
  for (let seed = 0; seed < SEEDS; seed++) {
    for (const { lp, result } of play(seed, kind, simplex)) {
      const expected = solveCold(lp);
      if (result.status !== expected.status) faults.push(`${seed}: ${result.status}`);
      else if (result.status === "optimal") {
        const objective = objectiveOf(lp, result.values);
        if (!isClose(objective, expected.objective)) faults.push(`${seed}: ${objective}`);
        faults.push(...faultsOfOptimum(lp, { ...result, objective, bound: objective }));
      }
    }
  }
  expect(faults).toEqual([]);
});

test("the builds with and without SIMD give the same bits and count the same work", () => {
  const traceOf = (simplex) =>
    [0, 5, 14].flatMap((seed) =>
      Array.from(play(seed, "plain", simplex), ({ result }) => [
        ...result.values,
        ...result.duals,
        simplex.work,
      ]),
    );
  const plain = new Simplex({ simd: binaries.plain, plain: binaries.plain });
  expect(traceOf(plain)).toEqual(traceOf(new Simplex()));
});

test("going home costs less than a factorisation", () => {
  const { template, draw } = randomFamily(3, "plain", ["rhs"], 300);
  const simplex = new Simplex();
  simplex.load(template.base);
  simplex.setBasis();
  simplex.solve(true, Infinity, Infinity);
  const basis = simplex.basis().slice();
  simplex.setBasis();
  simplex.setBasis(basis);
  simplex.solve(true, Infinity, Infinity);
  const { factorWork } = simplex;
  simplex.saveHome();
  simplex.follow(instantiate(template, draw(1, 0.01)[0].values), ALL);
  simplex.solve(true, Infinity, Infinity);
  const { work } = simplex;
  expect(simplex.goHome()).toBe(true);
  expect(simplex.work - work).toBeLessThan(factorWork / 2);
});

test("an LP that gains columns goes on from its factors, unless an old entry has changed too", () => {
  const random = seededRandom(1);
  const columns = [];
  const rows = Array.from({ length: 12 }, (_, i) => ({ name: `r${i}`, terms: {}, lower: 5 + i }));
  const simplex = new Simplex();
  const faults = [];
  for (let j = 0; j < 120; j++) {
    columns.push({ name: `x${j}`, cost: 1 + random.uniform(), upper: j % 5 ? Infinity : 0.5 });
    for (const i of [j % 12, random.below(12)])
      rows[i].terms[`x${j}`] = 1 + (j * random.uniform()) / 9;
    if (j % 10 === 9) rows[1].terms.x1 *= 2;
    if (j < 24) continue;
    const lp = createLp({ columns, rows });
    const basis = j > 24 ? Uint8Array.from([...simplex.basis()].toSpliced(j, 0, 0)) : undefined;
    simplex.load(lp);
    simplex.setBasis(basis);
    const result = simplex.solve(false, Infinity, Infinity);
    const objective = objectiveOf(lp, result.values);
    faults.push(...faultsOfOptimum(lp, { ...result, objective, bound: solveCold(lp).objective }));
  }
  expect(faults).toEqual([]);
});

test("after one sharpening, penalties that nobody pays no longer hide the other costs", () => {
  const penalties = Array.from({ length: 20 }, (_, j) => ({ name: `p${j}`, cost: 1e12 }));
  const lpOf = (first, second) => {
    const columns = [{ name: "a", cost: first }, { name: "b", cost: second }, ...penalties];
    const terms = Object.fromEntries(columns.map(({ name }) => [name, 1]));
    return createLp({ columns, rows: [{ name: "need", terms, lower: 1 }] });
  };
  const simplex = new Simplex();
  simplex.load(lpOf(1, 2));
  simplex.setBasis();
  simplex.solve(true, Infinity, Infinity);
  expect([...simplex.sharpen(Infinity, Infinity).values.subarray(0, 2)]).toEqual([1, 0]);
  simplex.follow(lpOf(2, 1), ALL);
  expect([...simplex.solve(true, Infinity, Infinity).values.subarray(0, 2)]).toEqual([0, 1]);
});
