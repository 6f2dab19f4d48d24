import { describe, expect, test } from "vitest";
import { createLp, targetParser } from "../index.js";
import { Names } from "../internal.js";

const named = (columns, rows) =>
  new Names(
    createLp({
      columns: columns.map((name) => ({ name })),
      rows: rows.map((name) => ({ name, terms: {}, lower: 1 })),
    }),
  );

describe("names that a modelling tool changed", () => {
  const names = named(
    [
      "buy(1_a)",
      "b(2)_x(New_York)",
      "Route_A_1",
      "y_(1,_'a')",
      "a_b",
      "z_1_2_",
      "x(1)",
      "w(1,a~b)",
    ],
    ["c_e_demand(3)_", "c_u_cap_", "r_l_band_", "r_u_band_", "Sum_of_Products"],
  );

  test.each([
    ["cost:buy[1,a]", "cost:buy(1_a)"],
    ["cost:buy[1, 'a']", "cost:buy(1_a)"],
    ["ub:b[2].x[New York]", "ub:b(2)_x(New_York)"],
    ["lb:Route[A][1]", "lb:Route_A_1"],
    ["lb:Route['A', 1]", "lb:Route_A_1"],
    ["lb:y[1,a]", "lb:y_(1,_'a')"],
    ["lb:y[(1, 'a')]", "lb:y_(1,_'a')"],
    ["lb:y_(1, 'a')", "lb:y_(1,_'a')"],
    ["fix:a-b", "fix:a_b"],
    ["cost:z[1,2]", "cost:z_1_2_"],
    ["cost:w[1,a-b]", "cost:w(1,a~b)"],
    ["rhs:demand[3]", "rhs:c_e_demand(3)_"],
    ["demand[3]", "rhs:c_e_demand(3)_"],
    ["cap", "rhs:c_u_cap_"],
    ["Sum of Products", "rhs:Sum_of_Products"],
    ["rowlb:band", "rowlb:r_l_band_"],
    ["rowub:band", "rowub:r_u_band_"],
    ["off:band", "off:r_l_band_,r_u_band_"],
    ["coef:band:x[1]", "coef:r_l_band_:x(1),coef:r_u_band_:x(1)"],
  ])("%s is %s", (text, name) => expect(names.setting(text).name).toBe(name));

  test.each([
    ["cost:x[-1]", /no column "x\[-1\]"/],
    ["rhs:band", /"rowlb:band" or "rowub:band"/],
    ["x[1]", /"cost:x\[1\]" or "lb:x\[1\]"/],
  ])("%s is refused", (text, cause) => expect(() => names.setting(text)).toThrow(cause));

  test("an exact name wins, and two changed ones are refused", () => {
    expect(named(["x[1]", "x(1)"], []).setting("ub:x[1]").name).toBe("ub:x[1]");
    expect(() => named(["x_1", "x(1)"], []).setting("ub:x[1]")).toThrow(/"x\(1\)" or "x_1"/);
    expect(() => named(["a"], ["a"]).setting("a")).toThrow(/"fix:a" or "rhs:a"/);
  });
});

test("the parser of single targets gives no new kind", () => {
  const parse = targetParser({ rowNames: ["r"], columnNames: ["x"] });
  expect(["fix:x", "off:r", "r"].map((text) => parse(text))).toEqual(Array(3).fill(undefined));
});
