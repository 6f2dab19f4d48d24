import { BasisStatus } from "@lpfold/core";
import { Checker } from "@lpfold/core/internal";
import { dispatch } from "@lpfold/datasets";
import { expect, test } from "vitest";
import { Products } from "./products.js";

test("columns that are read from stored rows are those of a forward sweep", () => {
  const { base } = dispatch({ count: 1, seed: 1, buses: 30 }).template;
  const checker = new Checker(base, 2 ** 16);
  const { lower, upper, columns } = checker;
  const wanted = Uint8Array.from(lower, (_, v) =>
    lower[v] === -Infinity || (v >= columns && lower[v] < upper[v])
      ? BasisStatus.basic
      : BasisStatus.lower,
  );
  const [storing, sweeping] = [new Products(checker, 0), new Products(checker)];
  for (const products of [storing, sweeping]) products.factorize(wanted);
  const variables = [...wanted.keys()];
  const isBasic = (v) => storing.map.basis[v] === BasisStatus.basic;
  const listed = checker.arena.indices(variables.filter(isBasic).slice(-5));
  for (const v of listed) storing.row(v, new Int32Array(0));

  for (const v of variables.filter((each) => !isBasic(each))) {
    const { work } = storing;
    const [read] = storing.columns(Int32Array.of(v), listed);
    const [swept] = sweeping.columns(Int32Array.of(v), listed);
    expect(read).toEqual({ ...swept, value: swept.value.map((a) => expect.closeTo(a, 9)) });
    expect(storing.work > work).toBe(lower[v] === upper[v]);
  }
});
