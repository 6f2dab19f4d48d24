import { BasisStatus } from "@lpfold/core";
import { Checker } from "@lpfold/core/internal";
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
