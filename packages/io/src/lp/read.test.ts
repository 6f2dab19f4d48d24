import { describe, expect, test } from "vitest";
import { read } from "../../test/helpers.js";

const INF = Infinity;
const withRows = (rows: string, rest = "") =>
  `Minimize\n obj: x + y\nSubject To\n${rows}\n${rest}\nEnd\n`;

describe("rows", () => {
  test.each([
    ["c: 2x+3y>=4", [4, { x: 2, y: 3 }, INF]],
    ["c: 2 * x - - y =< 4", [-INF, { x: 2, y: 1 }, 4]],
    ["c : x + -1.5e+1 y => -.5", [-0.5, { x: 1, y: -15 }, INF]],
    ["c: x + x + 2 + y - y + 1 == 7", [4, { x: 2 }, 4]],
    ["c: 3 x >= 2 y + 1", [1, { x: 3, y: -2 }, INF]],
    ["c: 4 <= x + y", [4, { x: 1, y: 1 }, INF]],
    ["c: -2 <= x\n - y + 1\n <= 6", [-3, { x: 1, y: -1 }, 5]],
    ["c: 6 >= x >= 2", [2, { x: 1 }, 6]],
    ["c: -inf <= x <= 6", [-INF, { x: 1 }, 6]],
    ["c: x > -1e30", [-INF, { x: 1 }, INF]],
    ["c:\n+2\nx\n<\n3 \\ why", [-INF, { x: 2 }, 3]],
    ["c: >= -1", [-1, {}, INF]],
  ])("%j", (row, expected) => {
    expect(read(withRows(row)).rows).toEqual({ c: expected });
  });

  test("a row ends with its right-hand side", () => {
    expect(read(withRows("x >= 1\n-y >= -2\n0 >= -1\n-x <= 3 c2: y = 1")).rows).toEqual({
      c1: [1, { x: 1 }, INF],
      "c2#2": [-2, { y: -1 }, INF],
      c3: [-1, {}, INF],
      c4: [-INF, { x: -1 }, 3],
      c2: [1, { y: 1 }, 1],
    });
  });

  test("labels may be numbers, keywords or phrases, and may repeat", () => {
    const labels = [
      "1",
      "2020-01",
      "end",
      "st",
      "bounds",
      "max hours",
      "c[a:b]",
      "a:b",
      "1.5.2",
      "st",
    ];
    const { lp, warnings } = read(withRows(labels.map((label) => ` ${label}: x >= 1`).join("\n")));
    expect(lp.rowNames).toEqual([...labels.slice(0, -1), "st#2"]);
    expect(warnings).toEqual([expect.stringContaining("st#2")]);
  });
});

describe("names", () => {
  const names =
    "end st bound bounds free inf min gen bin e1 E x(1,_'a') x[t-1] x[-1] x.y a/b __proto__";

  test.each([...names.split(" "), "x[New York]"])("%s is a variable", (name) => {
    const text = `Maximize\n obj: ${name}\nSubject To\n ${name} + y <= 4\n c: y +\n ${name} - 2 ${name} >= 0
Bounds\n ${name} <= 3\n -1 <= ${name}\nGenerals\n${name}\nEnd\n`;
    const { columns, rows } = read(text, { relax: true });
    expect(Object.entries(columns)).toEqual([
      [name, [1, -1, 3]],
      ["y", [0, 0, INF]],
    ]);
    expect(rows).toEqual({ c1: [-INF, { [name]: 1, y: 1 }, 4], c: [0, { [name]: -1, y: 1 }, INF] });
  });

  test("names that start with a digit are kept whole once one is certain", () => {
    const { columns, warnings } = read("Minimize\nobj: 2x + 3 4y + 2020_a\nSubject To\nEnd");
    expect(columns).toEqual({ "2x": [1, 0, INF], "4y": [3, 0, INF], "2020_a": [1, 0, INF] });
    expect(warnings).toHaveLength(1);
  });
});

describe("dialects", () => {
  test.each(["MAX", "maximise", "Maximum", "Maximize:"])("%s", (word) => {
    expect(read(`${word} x + 7 st c: x <= 1 end`)).toMatchObject({
      sense: "max",
      constant: 7,
      rows: { c: [-INF, { x: 1 }, 1] },
    });
  });

  test("Gurobi", () => {
    const { columns, rows, constant } = read(`\\ Model plan
\\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  - flow_a-b + 2 x[0,1] + 5 Constant
Subject To
 R0: flow_a-b + x[0,1] <= 1e+03
 R1: <= 5
Lazy Constraints
 lazy: x[0,1] >= -2
Bounds
 -infinity <= flow_a-b <= 4
 x[0,1] free
 Constant = 1
End`);
    expect(columns).toEqual({
      "flow_a-b": [-1, -INF, 4],
      "x[0,1]": [2, -INF, INF],
      Constant: [5, 1, 1],
    });
    expect([Object.keys(rows), constant]).toEqual([["R0", "R1", "lazy"], 0]);
  });

  test("HiGHS, with names that are numbers", () => {
    const start =
      "\\ File written by HiGHS .lp file handler\nmin\n obj: +3 1 -2\n 07 +1 9a +5\nst\n 1: +1 1 >= +2\n";
    expect(read(`${start}bounds\n 1 <= 4\n 1 <= 07 <= 2\n 9a free\nend`)).toMatchObject({
      constant: 5,
      columns: { 1: [3, 0, 4], "07": [-2, 1, 2], "9a": [1, -INF, INF] },
      rows: { 1: [2, { 1: 1 }, INF] },
    });
    expect(() => read(`${start}bounds\n 1 <= 07\nend`)).toThrow(/ambiguous/);
  });

  test("CPLEX, with an empty objective and empty sections", () => {
    const text =
      "\\ENCODING=ISO-8859-1\n\\Problem name: p\n\nMinimize\n obj:\nSubject To\n c1: x#1 - Rgc1  = 2\n";
    expect(
      read(`${text}Bounds\n      x#1 Free\n 0 <= Rgc1 <= 3\nbin\ngen\nsemi\nEnd\n`),
    ).toMatchObject({
      lp: { name: "p" },
      columns: { "x#1": [0, -INF, INF], Rgc1: [0, 0, 3] },
    });
  });

  test("a negative upper bound leaves the lower one at zero, with a warning", () => {
    const { columns, warnings } = read(withRows("", "Bounds\n x <= -1"));
    expect([columns.x, warnings]).toEqual([[1, 0, -1], [expect.stringContaining("negative")]]);
  });
});

describe("names that CPLEX allows", () => {
  test.each([
    ["c: a( + b) + 2 p(+ q) >= 1", { "a(": 1, "b)": 1, "p(": 2, "q)": 1 }, /^$/],
    ["c: a(+b) >= 1", { "a(+b)": 1 }, /"a\(\+b\)" is read as one name/],
    ["c: x[t-1] >= 1", { "x[t-1]": 1 }, /^$/],
    ["c: 3_x + 2y >= 1\n d: _x <= 4", { _x: 3, y: 2 }, /^$/],
    ["c: 3_x >= 1", { "3_x": 1 }, /"3_x" is read as a name.*CPLEX/],
    ["c: a; + 2 b, >= 1", { "a;": 1, "b,": 2 }, /"a;" is read as a name/],
    ["c: x + 2 x; >= 1\n d: x; <= 4", { x: 1, "x;": 2 }, /"x;" is read as a name/],
  ])("%j", (text, terms, warning) => {
    const { rows, warnings } = read(withRows(text));
    expect(rows.c[1]).toEqual(terms);
    expect(warnings.join()).toMatch(warning);
  });

  test("a label may end in a bracket", () => {
    expect(read(withRows("a(: b) >= 1")).rows).toEqual({ "a(": [1, { "b)": 1 }, INF] });
  });
});

describe("Gurobi's variables of one name", () => {
  const gurobi = (rows: string, rest = "") =>
    `\\ LP format - for model browsing. Use MPS format.\n${withRows(rows, rest)}`;

  test.each([
    [" R0: x + 2 y\n   + x <= 3", "", /line 6: .*"x"/],
    [" R0: x <= 3", "Bounds\n y <= 1\n y <= 2", /line 8: .*"y"/],
    [" R0: x <= 3", "Generals\n x y x", /line 7: .*"x"/],
  ])("are refused in %j %j", (rows, rest, cause) => {
    expect(() => read(gurobi(rows, rest), { relax: true })).toThrow(cause);
  });

  test("are not seen in a semi-integer variable", () => {
    const text = gurobi(" R0: x <= 3", "Bounds\n 1 <= x <= 2\nGenerals\n x\nSemi-Continuous\n x");
    expect(read(text, { relax: true }).columns.x).toEqual([1, 0, 2]);
  });
});

describe("discrete content", () => {
  test.each(["s: S1:: x:1 y:2", "S2 :: x : 1\n y:2 z:3\n w:4", "s:s1::\n x:1 y:2"])(
    "the set %j among the rows is refused or dropped",
    (set) => {
      const text = withRows(`c: x >= 1\n ${set}\n d: 2 y <= 4`);
      expect(() => read(text)).toThrow(/line 5: .*SOS.*--relax/);
      expect(Object.keys(read(text, { relax: true }).rows)).toEqual(["c", "d"]);
    },
  );

  test.each([
    ["Generals\n x", /integer.*"x".*--relax/, [1, 0, INF]],
    ["Binaries\n x y", /integer/, [1, 0, 1]],
    ["Bounds\n 2 <= x <= 5\nSemi-Continuous\n x", /semi-continuous/, [1, 0, 5]],
    ["SOS\n s1: S1:: x:1 y:2", /SOS/, [1, 0, INF]],
  ])("%j is refused or relaxed", (section, cause, x) => {
    expect(() => read(withRows("c: x >= 1", section))).toThrow(cause);
    expect(read(withRows("c: x >= 1", section), { relax: true }).columns.x).toEqual(x);
  });
});

test.each([
  [withRows("c: [ x ^ 2 ] <= 1"), /quadratic/],
  [withRows("c: x * y <= 1"), /quadratic/],
  [withRows("c: x^2 <= 1"), /quadratic/],
  [withRows("c: y = 1 -> x <= 1"), /indicator/],
  [withRows("", "General Constraints\n g: x = MAX ( y )"), /general constraints/],
  ["Minimize multi-objectives\n a: Priority=1\n x\nSubject To\nEnd", /several objectives/],
  [withRows("c: x >= 1,5"), /line 4: "1,5"/],
  [withRows("c: 1.000,5 x >= 1"), /"1.000,5"/],
  [withRows("c: x >= 1 000"), /"000"/],
  [withRows("c: x >= 4 tons"), /line 4: "tons"/],
  [withRows("c: x >= 1D2"), /"D2"/],
  [withRows("c: x >= nan"), /"nan" is not a number/],
  [withRows("c: x y >= 1"), /"y >= 1"/],
  [withRows("c: x + y\n d: x >= 1"), /line 5/],
  [withRows("c: 1 <= x >= 0"), /two-sided/],
  [withRows("c: x >= inf"), /\+infinity/],
  [withRows("c: 1e999 x >= 1"), /finite/],
  [withRows("c: x\n - 1e20 y >= 1"), /line 5: a coefficient of "y"/],
  ["Minimize\n 6e19 x\n + 6e19 x\nSubject To\nEnd", /line 3: the cost of "x"/],
  ["Minimize\n x + y;\nSubject To\n c: x + y >= 1\nEnd", /line 2: "y;" would be another/],
  [withRows("c: x côtière 東京 >= 1"), /"côtière 東京 >= 1"/],
  [withRows(`c: x y${"😀".repeat(200)} >= 1`), /"y(😀)+…"$/u],
  [withRows("", "Bounds\n x <= 2 y"), /end of the bound/],
  [`${withRows("")}c: x >= 1`, /after End/],
  ["Minimize\nbound\nSubject To\nc: bound >= 1\nEnd", /one section/],
  ["max: 3x + 2y;\nc1: x + y <= 4;\n", /lp_solve/],
])("refuses %j", (text, cause) => {
  expect(() => read(text, { relax: true })).toThrow(cause);
});
