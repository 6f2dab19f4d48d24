import { expect, test } from "vitest";
import { Checker } from "./checker.js";
import { createLp } from "./lp.js";

/** Measures the optimum of an LP whose cut has an entry of 10⁻¹³, which rounding hides. */
function measure({ future, stored }) {
  const checker = new Checker(
    createLp({
      columns: [
        { name: "future", cost: 1, ...future },
        { name: "stored", cost: 700, upper: 1e4, ...stored },
      ],
      rows: [
        { name: "water", terms: { stored: 1 }, lower: 5000, upper: 5000 },
        { name: "cut", terms: { future: 1, stored: 1e-13 }, lower: 6e6 },
      ],
    }),
  );
  checker.values.set([6e6, 5000]);
  checker.checkPoint();
  const { prices } = checker;
  prices.duals.set([700, 1]);
  checker.price(prices.all);
  checker.findSlack(prices);
  return { isFirm: checker.isFirm, hasBound: checker.gap < 1, isOptimal: checker.isOptimal() };
}

test("doubles decide where a hidden term provably does no harm, and only there", () => {
  expect(measure({})).toEqual({ isFirm: true, hasBound: true, isOptimal: true });
  expect(measure({ future: { upper: 6e6 } })).toMatchObject({ isFirm: false, isOptimal: false });
  expect(measure({ stored: { upper: Infinity } })).toMatchObject({ hasBound: false });
});
