import { expect, test } from "vitest";
import { selectNames } from "../index.js";

const structure = {
  columnNames: ["gen_1", "flow[1,2]", "gen_10", "buy(1_a)", "a.b", "axb"],
  rowNames: ["gen_cap", "c_e_demand(3)_"],
};

test.each([
  [["gen_*"], ["gen_1", "gen_10"], ["gen_cap"]],
  [["gen_?"], ["gen_1"], []],
  [["value:gen*", "gen_1"], ["gen_1", "gen_10"], []],
  [["dual:*"], [], structure.rowNames],
  [["a.b", "flow[*,2]"], ["flow[1,2]", "a.b"], []],
  [["*e*_*0"], ["gen_10"], []],
  [["buy[1,a]", "demand[3]"], ["buy(1_a)"], ["c_e_demand(3)_"]],
])("%j", (patterns, columnNames, rowNames) => {
  const { names, columns } = selectNames(structure, patterns);
  expect(names).toEqual({ columnNames, rowNames });
  expect(Array.from(columns, (k) => structure.columnNames[k])).toEqual(columnNames);
});

test("a pattern that matches nothing is refused", () => {
  expect(() => selectNames(structure, ["gen_*", "gne_1"])).toThrow(/"gne_1".*did you mean "gen_1"/);
  const long = { columnNames: ["a".repeat(500)], rowNames: [] };
  expect(selectNames(long, [`${"*a".repeat(40)}b`], { lenient: true }).columns).toHaveLength(0);
});
