import { BasisStatus } from "@lpfold/core";
import { Checker } from "@lpfold/core/internal";
import { dispatch } from "@lpfold/datasets";
import { expect, test } from "vitest";
import { randomFamily } from "../../../../../test/support/random-family.js";
import { Loader } from "../../load/loader.js";
import { Reduction } from "./reduction.js";

// At the basis of rows alone, a kept row's origin is the sum of its resting columns' terms.
test.each([2, 12])("the origin on %i rows follows the inputs, widening and whole LPs", (count) => {
  const { template, draw } = randomFamily(4, "plain", ["rhs", "bounds"], 30);
  const { base } = template;
  const { rows, columns, start, index, value } = base.matrix;
  const checker = new Checker(base, Loader.bytes(template) + Reduction.bytes(base));
  const loader = new Loader(template, checker);
  const basis = new Uint8Array(columns + rows).fill(BasisStatus.basic, columns);
  const unbounded = [...base.columnLower.keys()].filter((j) => base.columnLower[j] === -Infinity);
  const someRows = Array.from({ length: count }, (_, i) => columns + i);
  const kept = Int32Array.of(...unbounded, ...someRows);
  const reduction = new Reduction(loader, { kind: "edges", basis, kept });

  draw(60, 0.2).forEach(({ values }, k) => {
    const columnLower = base.columnLower.map((limit) => limit - 1);
    if (k % 17 === 9) loader.loadLp({ ...base, columnLower }, value);
    else loader.loadInputs(values);
    if (k % 10 === 5)
      reduction.keep(Int32Array.of(reduction.isKept.indexOf(0, k % 20 > 9 ? columns : 0)));
    expect(reduction.projectBounds()).toBe(true);
    const origin = new Float64Array(rows);
    for (let j = 0; j < columns; j++) {
      if (reduction.isKept[j]) continue;
      for (let p = start[j]; p < start[j + 1]; p++) origin[index[p]] += value[p] * checker.lower[j];
    }
    const limits = Array.from(reduction.rowVariable, (v) => checker.upper[v] - origin[v - columns]);
    expect([...reduction.lp.rowUpper]).toEqual(limits.map((limit) => expect.closeTo(limit, 9)));
  });
});

test("duals from stored lines are those of a sweep, also after the costs have changed", () => {
  const { template } = dispatch({ count: 1, seed: 1, buses: 60 });
  const { base } = template;
  const checker = new Checker(base, Loader.bytes(template) + Reduction.bytes(base));
  const { lower, upper, columns, lp } = checker;
  const basis = Uint8Array.from(lower, (_, v) =>
    lower[v] === -Infinity ||
    (v < columns && lp.cost[v] === 0) ||
    (v >= columns && lower[v] < upper[v])
      ? BasisStatus.basic
      : BasisStatus.lower,
  );
  const kept = Int32Array.from(basis.keys()).filter((v) => v % 11 === 0);
  const reduction = new Reduction(new Loader(template, checker), { kind: "edges", basis, kept });
  const { length } = reduction.rowVariable;
  const [mapped, swept] = [0, 1].map(() => checker.allocatePrices().duals);
  let cheaper = 0;
  for (let k = 0; k < 40; k++) {
    if (k === 20) {
      lp.cost.forEach((cost, j) => (lp.cost[j] = cost + (j % 3)));
      reduction.dualMap.forgetCosts();
    }
    const duals = new Float64Array(length);
    duals[k % 4] = 1 + k;
    const began = reduction.work;
    reduction.liftDuals(lp.cost, duals, -1, mapped, true);
    const between = reduction.work;
    reduction.liftDuals(lp.cost, duals, -1, swept);
    if (between - began < (reduction.work - between) / 2) cheaper++;
    expect([...mapped]).toEqual(Array.from(swept, (dual) => expect.closeTo(dual, 7)));
  }
  expect(cheaper).toBeGreaterThan(10);
});
