import { describe, expect, test } from "vitest";
import { readTable } from "../../../test/helpers.js";

const INF = Infinity;
const failure = (cause) => expect.stringMatching(cause);

describe("labels", () => {
  test("text and dates come back, and the first names the instance", async () => {
    const { rows, source } = await readTable(
      ',date,need,"a, b",blank\n0,01.03.2025,5,"cold, ""wet""",\n1,,6,#2 shift,\n2,03.03.2025,x,12,\n',
    );
    expect(source.labelNames).toEqual(["date", "a, b", "blank"]);
    expect(rows).toEqual([
      { id: "01.03.2025", date: "01.03.2025", "a, b": 'cold, "wet"', "rhs:need": 5 },
      { id: "2", "a, b": "#2 shift", "rhs:need": 6 },
      { id: "03.03.2025", date: "03.03.2025", "a, b": "12", error: failure(/"x" is not/) },
    ]);
  });

  test("numbers pass through only when asked, and stay text", async () => {
    const expected = [{ id: "007", year: "007", "rhs:need": 5 }];
    expect((await readTable("year,need\n007,5\n", { labels: ["year"] })).rows).toEqual(expected);
    expect((await readTable("label:year,need\n007,5\n")).rows).toEqual(expected);
    await expect(readTable("need\n5", { labels: ["yr"] })).rejects.toThrow(
      /no column is headed "yr"/,
    );
  });

  test("any heading is safe", async () => {
    const { instances } = await readTable("id,__proto__,need\na,b,5\n");
    expect(Object.entries(instances[0].labels)).toEqual([["__proto__", "b"]]);
  });

  test("a row's name over text is a label, with a warning", async () => {
    const { rows, warnings } = await readTable("cap,need\nblue,5\n");
    expect([rows[0].cap, warnings]).toEqual(["blue", [failure(/"cap" is a row/)]]);
  });

  test.each([
    ["year,need\n2025,5", /column 1: "year" is not "id".*given\)\. To pass.*--label "year"/],
    ["id,ned,cap\na,n/a,1\nb,n/a,1\nc,5,1", /did you mean "need"/],
    ["id,ned,cap\na,5%,1", /did you mean "need"/],
    ["need,of:cap\n5,yes", /did you mean "off:cap"/],
    ["id,note\na,b", /no column sets a number/],
  ])("%j is refused", async (text, cause) => {
    await expect(readTable(text)).rejects.toThrow(cause);
  });

  test("a number far down a column that seemed empty is refused", async () => {
    const text = `id,need,ned\n${`${"x".repeat(5000)},5,\n`.repeat(1000)}late,5,6\n`;
    const { rows } = await readTable(text, { range: { first: 1001, last: 1001 } });
    expect(rows).toEqual([{ id: "late", ned: "6", error: failure(/line 1002, column 3: "ned"/) }]);
  });
});

describe("fix: and off:", () => {
  test("overrule other columns, and leave them alone when blank or 0", async () => {
    const lp = "Minimize\n x\nSubject To\n r: 1 <= x <= 4\nEnd";
    const text = "off:r,fix:x,rhs:r,ub:x\nyes,2,6,9\n0,,6,9\n2,,,\n,inf,,\n";
    expect((await readTable(text, {}, lp)).rows).toEqual([
      { id: "1", "rowlb:r": -INF, "rowub:r": INF, "lb:x": 2, "ub:x": 2 },
      { id: "2", "rowlb:r": 3, "rowub:r": 6, "ub:x": 9 },
      { id: "3", error: failure(/"2" is neither 1/) },
      { id: "4", error: failure(/must be finite/) },
    ]);
  });
});

describe("the long form", () => {
  test("gathers each instance's rows, and a bad one spoils only its own", async () => {
    const text =
      "Plan for May\n\nid;Target;Value;note\na;need;5,5;dry\nb;off:cap;;\n;fix:rye;1;\nbase;;;\n" +
      "c;rhs:ned;1;\nd;need;1;\nd;rowlb:need;2;\na;cost:rye;4;dear\n";
    expect((await readTable(text)).rows).toEqual([
      { id: "a", note: "dry; dear", "rhs:need": 5.5, "cost:rye": 4 },
      { id: "b", "rowub:cap": INF, "lb:rye": 1, "ub:rye": 1 },
      { id: "base" },
      { id: "c", error: failure(/line 8, column 2: .*did you mean "need"/) },
      { id: "d", error: failure(/line 9: .*set the same number/) },
    ]);
  });

  test("without an id goes by the labels on the left, but not by remarks", async () => {
    const text = "case,day,why,variable,value\n1,Mon,dry,need,5\n1,Tue,,cap,2\n1,Mon,,cap,3\n";
    expect((await readTable(text)).rows).toEqual([
      { id: "1", case: "1", day: "Mon", why: "dry", "rhs:need": 5, "rhs:cap": 3 },
      { id: "1", case: "1", day: "Tue", "rhs:cap": 2 },
    ]);
  });

  test("may give the prefix in a column of its own", async () => {
    const { rows } = await readTable("id,kind,name,value\na,cost,rye,5\na,rowub,need,9\n");
    expect(rows).toEqual([{ id: "a", "cost:rye": 5, "rowub:need": 9 }]);
  });

  test("in JSON Lines may start with an instance that sets nothing", async () => {
    const { rows } = await readTable('{"id":"base"}\n{"id":"a","target":"need","value":5}\n');
    expect(rows).toEqual([{ id: "base" }, { id: "a", "rhs:need": 5 }]);
  });

  test("with no names at all is one instance", async () => {
    const { rows } = await readTable("target,value\nneed,5\ncap,2\n");
    expect(rows).toEqual([{ id: "1", "rhs:need": 5, "rhs:cap": 2 }]);
  });
});

describe("targets down the side", () => {
  test.each([
    "target,2025,2026\nneed,5,\ncost:rye,,4\n",
    "Plan,May\n\n,2025,2026\nrhs:need,5,\ncost:rye,,4\n",
    ",0,1\nid,2025,2026\nrhs:need,5,\ncost:rye,,4\n",
    "What,unit,2025,2026\nrhs:need,t,5,\ncost:rye,€/t,,4\n",
  ])("%j", async (text) => {
    expect((await readTable(text)).rows).toEqual([
      { id: "2025", "rhs:need": 5 },
      { id: "2026", "cost:rye": 4 },
    ]);
  });

  test("faults are given where they stand in the file", async () => {
    const { rows } = await readTable("target,a,b\nweather,dry,wet\nneed,5,x\n");
    expect(rows[1]).toEqual({ id: "b", weather: "wet", error: failure(/line 3, column 3/) });
    await expect(readTable("target,a\nneed,5\nrhs:cp,1\n")).rejects.toThrow(
      /line 3, column 1.*"cap"/,
    );
  });
});

describe("a rolling horizon", () => {
  const lp =
    "Minimize\n x01 + x02 + x03\nSubject To\n c_l_ramp(2)_: x02 >= 0\n c_l_ramp(3)_: x03 >= 0\nEnd";
  const series = (count) =>
    `cost:x{t},ramp[{t}]\n${Array.from({ length: count }, (_, k) => `${10 + k},${20 + k}\n`).join("")}`;
  const windowAt = (k) => ({
    id: `${k + 1}`,
    ...Object.fromEntries([0, 1, 2].map((t) => [`cost:x0${t + 1}`, 10 + k + t])),
    ...Object.fromEntries([1, 2].map((t) => [`rhs:c_l_ramp(${t + 1})_`, 20 + k + t])),
  });

  test.each([
    [1, [0, 1, 2, 3, 4, 5]],
    [2, [0, 2, 4]],
    [5, [0, 5]],
  ])("moves on by %i", async (step, starts) => {
    const { rows, source, warnings } = await readTable(series(8), { step }, lp);
    expect(warnings).toEqual([failure(/"ramp\[\{t\}\]" starts at step 2 and others at 1/)]);
    expect([source.count, rows]).toEqual([starts.length, starts.map(windowAt)]);
  });

  test("a bad row spoils the windows that hold it", async () => {
    const { rows } = await readTable(series(7).replace("13,", "x,"), {}, lp);
    expect(rows.map((row) => "error" in row)).toEqual([false, true, true, true, false]);
  });

  test.each([
    [series(2), {}, /3 time steps, but the table has only 2 rows/],
    ["cost:y{t}\n1", {}, /"cost:y\{t\}" names nothing/],
    ["cost:x01\n1", { step: 2 }, /a step needs time series/],
  ])("refuses %j", async (text, options, cause) => {
    await expect(readTable(text, options, lp)).rejects.toThrow(cause);
  });
});
