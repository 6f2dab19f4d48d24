import { gzipSync } from "node:zlib";
import { InputError, instantiate } from "@lpfold/core";
import { describe, expect, test } from "vitest";
import { BLEND, byName, drain, folderWith } from "../../test/helpers.js";
import { readFamily, type SourceOptions } from "../index.js";

function files(scenarios: string | Uint8Array, parameters?: string) {
  const path = folderWith({ "base.lp": BLEND, "s.csv": scenarios, "p.csv": parameters ?? "" });
  return {
    paths: [path("base.lp")],
    scenarios: path("s.csv"),
    parameters: parameters && path("p.csv"),
  };
}

async function rowsOf(scenarios: string | Uint8Array, options: Partial<SourceOptions> = {}) {
  const { instances, ...rest } = await drain({ ...files(scenarios), ...options });
  const rows = instances.map((each) =>
    "values" in each ? [each.id, ...each.values] : [each.id, "error" in each && each.error.message],
  );
  return { rows, ...rest };
}

const CLEAN = "id,cost:oats,rhs:need\nä,1.5,1234.5\nb,,-2\n";

test.each([
  ["semicolons and decimal commas", "id;cost:oats;rhs:need\r\nä;1,5;1.234,5\r\nb;;-2"],
  ["semicolons and decimal points", CLEAN.replaceAll(",", ";")],
  ["UTF-16 with tabs", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
  ["Windows-1252", Buffer.from(CLEAN, "latin1")],
  ["gzip, a byte-order mark and CR", gzipSync(`\ufeff${CLEAN.replaceAll("\n", "\r")}`)],
  ["quotes and thousands", '"id","cost:oats","rhs:need"\n"ä","1.5","1,234.50"\n"b","","−2"\n'],
  ["quoted decimal commas", 'id,cost:oats,rhs:need\nä,"1,5","1 234,5"\nb,,-2\n'],
  [
    "titles and empty rows",
    `sep=,\nCost: plan for May,,\n\n${CLEAN.replace("b,", ",,\n# why\n\nb,")},,\n`,
  ],
  ["spaces and capitals", " ID , Cost : oats,RHS:need \n ä , 1.5 ,\t1234.5\nb, ,-2\u00a0\n"],
  ["empty columns", ",id,cost:oats,rhs:need,,\n,ä,1.5,1234.5,,\n,b,,-2\n"],
  ["a delimiter after each row", "id,cost:oats,rhs:need\nä,1.5,1234.5,\nb,,-2,\n"],
  ["row labels from pandas", CLEAN.replace("id", "")],
])("%s", async (_, content) => {
  const { rows, source } = await rowsOf(content);
  expect(rows).toEqual([
    ["ä", 1.5, 1234.5],
    ["b", 2, -2],
  ]);
  expect([source.count, source.progress()]).toEqual([2, 1]);
});

test.each([
  ["x,abc,1", /line 3, column 2: "cost:oats": "abc" is not a number/],
  ["x,NaN,1", /not a number/],
  ["x,5%,1", /plain numbers/],
  ["x,1e30,1", /must be finite/],
  ["x,1,inf", /finite or -inf/],
  ["x,1", /2 cells, but the header has 3/],
  ["x,1,5,2", /4 cells.*quote/],
  ["x,1,5,", /4 cells/],
  ['x,"1,5",2', /decimal point of the other cells/],
  ['x,"1,2', /never closed/],
])("the bad row %j does not stop the rest", async (row, cause) => {
  const content = `id,cost:oats,rhs:need\na,1.5,2.5\n${row}\nb,3,-1e30\n`;
  expect((await rowsOf(content)).rows).toEqual([
    ["a", 1.5, 2.5],
    [expect.any(String), expect.stringMatching(cause)],
    ["b", 3, -Infinity],
  ]);
  await expect(readFamily(files(content))).rejects.toThrow(cause);
});

describe("a number that could be thousands", () => {
  test("is refused, or reported, while nothing shows the mark", async () => {
    expect((await rowsOf("id;rhs:need\na;1.234\n")).rows[0][1]).toMatch(/write 1234 or 1.2340/);
    expect((await rowsOf('id,rhs:need\na,"1,234"\n')).rows[0][1]).toMatch(/thousands/);
    expect(await rowsOf("id;rhs:need\na;1,234\n")).toMatchObject({
      rows: [["a", 1.234]],
      warnings: [expect.stringContaining("not as thousands")],
    });
  });

  test("follows the other cells or the option", async () => {
    expect((await rowsOf("id;rhs:need\na;1.234\nb;0,5\n")).rows[0]).toEqual(["a", 1234]);
    expect((await rowsOf("id;rhs:need\na;1.234\nb;0.5\n")).rows[0]).toEqual(["a", 1.234]);
    expect((await rowsOf("id;rhs:need\na;1.234\n", { decimal: "," })).rows[0]).toEqual(["a", 1234]);
  });
});

test.each([
  ["id,cost:oat\na,1", /column 2.*did you mean "oats"/],
  ["id,cots:oats\na,1", /did you mean "cost:oats"/],
  ["id,oats\na,1", /did you mean "cost:oats" or "lb:oats"/],
  ["id,load\na,1", /no parameter table/],
  ["id,ub:rye,UB: rye\na,1,2", /line 1: "ub:rye" is given twice/],
  ["id,rhs:cap,rowub:cap\na,1,2", /the same number/],
  ["a,1\nb,2", /"1" is not "id"/],
  ["id,cost:oats\n", /no rows/],
  ["", /empty/],
])("refuses the table %j", async (content, cause) => {
  await expect(rowsOf(content)).rejects.toThrow(cause);
});

test("a total and a row above the header are reported", async () => {
  const { warnings } = await rowsOf("a,1\nid,cost:oats\nb,2\nTotal,3\n");
  expect(warnings).toEqual([
    expect.stringContaining("above the header"),
    expect.stringContaining("summary"),
  ]);
});

describe("parameters", () => {
  const table =
    "Target;Parameter;Coefficient;note\nrhs:need;load;0,5;\ncoef:cap:rye;load;2;new\nub:oats;spare;1;\n";

  test("move their targets, and an empty cell is zero", async () => {
    const { template, scenarios } = await readFamily(files("load,cost:rye\n3,\n,9\n", table));
    const [first, second] = scenarios.map(({ values }) => byName(instantiate(template, values)));
    expect(scenarios.map(({ id }) => id)).toEqual(["1", "2"]);
    expect([first.rows.need[0], first.rows.cap[1]]).toEqual([5.5, { oats: 1, rye: 6 }]);
    expect([second.rows.need[0], second.columns.rye[0]]).toEqual([4, 9]);
  });

  test("a mistyped or unused one is named", async () => {
    await expect(readFamily(files("id,lod\na,1\n", table))).rejects.toThrow('did you mean "load"');
    expect((await drain(files("id,load\na,1\n", table))).warnings[0]).toContain('"spare"');
  });

  test.each([
    ["parameter,target\nload,rhs:need", /lacks the column "coefficient"/],
    ["parameter,target,coefficient\nload,rhs:ned,1", /line 2, column 2.*"need"/],
    ["parameter,target,coefficient\nload,rhs:need,", /empty/],
  ])("refuses %j", async (parameters, cause) => {
    await expect(readFamily(files("id,load\na,1\n", parameters))).rejects.toThrow(cause);
  });
});

describe("ranges", () => {
  test("bad rows outside do not matter, and the end is reported", async () => {
    const content = "cost:oats\nbad\n2\n\n3\n";
    expect(await rowsOf(content, { range: { first: 2, last: 9 } })).toMatchObject({
      rows: [
        ["2", 2],
        ["3", 3],
      ],
      warnings: [expect.stringContaining("the last instance is number 3")],
    });
    await expect(rowsOf(content, { range: { first: 4, last: 9 } })).rejects.toThrow(/starts at 4/);
    await expect(rowsOf(content, { range: { first: 0, last: 9 } })).rejects.toThrow(InputError);
  });

  test("a table too large to hold is streamed", async () => {
    const id = (k: number) => `é ${k}\n${"x".repeat(100)}`;
    const lines = Array.from({ length: 50_000 }, (_, k) => `"${id(k)}",${k}.5\r\n`);
    const content = gzipSync(`id,cost:oats\r\n${lines.join("")}`);
    const { rows, source } = await rowsOf(content, { range: { first: 11, last: Infinity } });
    expect([source.count, source.progress(), rows.length]).toEqual([undefined, 1, 49_990]);
    expect(rows.findIndex(([name, value], k) => name !== id(k + 10) || value !== k + 10.5)).toBe(
      -1,
    );
    await expect(rowsOf(content, { range: { first: 50_001, last: Infinity } })).rejects.toThrow(
      /number 50000/,
    );
    await expect(rowsOf(content.subarray(0, -100))).rejects.toThrow(/cut off/);
  });
});

test.each([
  [{ rows: 999 }, "rows"],
  [{ entries: 1999 }, "entries"],
])("a family past the limit %j is refused before its rows are read", async (limits, name) => {
  const options = files(`id,cost:oats,need\nbad,x,1\n${`${"a".repeat(5000)},1,2\n`.repeat(999)}`);
  await expect(readFamily({ ...options, limits })).rejects.toThrow(`"${name}"`);
  const range = { first: 2, last: Infinity };
  expect((await readFamily({ ...options, limits, range })).scenarios).toHaveLength(999);
});
