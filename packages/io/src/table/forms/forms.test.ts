import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { instantiate } from "@lpfold/core";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { BLEND, byName, drain, fixtures, folderWith, readTable } from "../../../test/helpers.js";
import { FORMS, workbookOf } from "../../../test/table-files.js";
import { parseLp, readFamily } from "../../index.js";

describe("one family", () => {
  const lpOf = (store, p1, p2, d1, d2) =>
    `Minimize\n ${p1} buy1 + ${p2} buy2\nSubject To\n bal1: buy1 - keep >= ${d1}\n` +
    ` bal2: buy2 + keep >= ${d2}\nBounds\n keep <= ${store}\nEnd\n`;
  const base = lpOf(9, 1, 1, 0, 0);
  const header = ["id", "ub:keep", "cost:buy1", "cost:buy2", "load1", "load2"];
  const wide = [
    header,
    ["a", 2, 1.5, 3, 4, 5],
    ["b", 1, 3, 0.125, 5, 6],
    ["c", null, 0.125, 7, 6, 1e-7],
  ];
  const shapes = {
    wide,
    long: [
      ["id", "target", "value"],
      ...[1, 2, 3, 4, 5].flatMap((j) => wide.slice(1).map((row) => [row[0], header[j], row[j]])),
    ],
    transposed: header.map((name, j) => [
      j ? name : "target",
      ...wide.slice(1).map((row) => row[j]),
    ]),
    rolling: [
      ["id", "ub:keep", "cost:buy{t}", "load{t}"],
      ...wide.slice(1).map(([id, store, price, , load]) => [id, store, price, load]),
      ["d", null, 7, 1e-7],
    ],
  };
  const parameters = [
    ["parameter", "target", "coefficient"],
    ["load1", "bal1", 2],
    ["load2", "rhs:bal2", 2],
  ];
  const expected = wide
    .slice(1)
    .map(([id, store, p1, p2, d1, d2]) => [
      id,
      byName(parseLp(lpOf(store ?? 9, p1, p2, 2 * d1, 2 * d2))),
    ]);
  const cases = Object.keys(shapes).flatMap((shape) =>
    Object.keys(FORMS).map((form) => [shape, form]),
  );

  test.each(cases)("%s in %s gives the same LPs", async (shape, form) => {
    const path = folderWith({
      "a.lp": base,
      s: FORMS[form](shapes[shape]),
      p: FORMS[form](parameters),
    });
    const options = { paths: [path("a.lp")], scenarios: path("s"), parameters: path("p") };
    const { template, scenarios } = await readFamily(options);
    expect(scenarios.map(({ id, values }) => [id, byName(instantiate(template, values))])).toEqual(
      expected,
    );
    const { source, instances, warnings } = await drain({
      ...options,
      range: { first: 2, last: 2 },
    });
    expect([source.count, instances, warnings]).toEqual([1, [scenarios[1]], []]);
  });
});

test.each(["xlsxwriter.xlsx", "pyarrow-zstd.parquet"])("%s is read", async (name) => {
  const { rows, warnings } = await readTable(readFileSync(`${fixtures}/tables/${name}`));
  const day = (date, site, need, oats, rye) => ({
    id: date,
    date,
    site,
    "rhs:need": need,
    ...oats,
    "ub:rye": rye,
  });
  expect([rows, warnings]).toEqual([
    [
      day("2025-03-01", "Köln", 800, { "cost:oats": 2.5 }, 1500),
      day("2025-03-02", "=1+1", 1200.5, {}, 900),
      day("2025-03-03", "007 east", 950.25, { "cost:oats": 1.75 }, 1234),
    ],
    [],
  ]);
});

describe("a workbook", () => {
  const plan = (need) => [
    ["id", "need"],
    ["a", need],
  ];

  test.each([
    [{ xml: ' t="e"><f>NA()</f><v>#N/A</v>' }, /sheet "Plan", cell B2: "need": "#N\/A" is not/],
    [{ xml: "><f>2*3</f><v></v>" }, /without a saved result/],
    [{ xml: '><f t="shared" si="0"/>' }, /without a saved result/],
    [new Date("2025-03-01"), /"2025-03-01" is not a number/],
    [true, /"true" is not a number/],
    ["1,234", /thousands/],
  ])("refuses the cell %j", async (cell, cause) => {
    const { rows } = await readTable(
      workbookOf({
        Plan: [
          ["id", "need"],
          ["a", cell],
          ["b", 5],
        ],
      }),
    );
    expect(rows).toEqual([
      { id: "a", error: expect.stringMatching(cause) },
      { id: "b", "rhs:need": 5 },
    ]);
  });

  test("takes the decimal mark from its text alone, and a formula's empty text as empty", async () => {
    const cells = [1.25, "2,5", "1.234", { xml: ' t="str"><f>""</f><v></v>' }];
    const { rows } = await readTable(
      FORMS.xlsx([["id", "rhs:need"], ...cells.map((cell) => ["a", cell])]),
    );
    expect(rows.map((row) => row["rhs:need"])).toEqual([1.25, 2.5, 1234, undefined]);
  });

  test("gives midnight a time if other rows have one", async () => {
    const times = ["2025-03-01T00:00:00", "2025-03-01T01:10:00"];
    const { rows } = await readTable(
      FORMS.xlsx([["at", "need"], ...times.map((t) => [new Date(`${t}Z`), 1])]),
    );
    expect(rows.map(({ at }) => at)).toEqual(times);
  });

  test.each([
    ["cells without addresses", (xml) => xml.replace(/ r="\w+"/g, "")],
    ["a sheet that is a chart", (xml) => xml.replace('/worksheet" Target', '/chartsheet" Target')],
  ])("may have %s", async (_, change) => {
    const { rows } = await readTable(workbookOf({ Chart: [], May: plan(5) }, change));
    expect(rows).toEqual([{ id: "a", "rhs:need": 5 }]);
  });

  test("with several tables needs the name of one", async () => {
    const book = workbookOf({ Notes: [["See the id column"]], May: plan(5), June: plan(6) });
    await expect(readTable(book)).rejects.toThrow(/"May", "June" could each.*--sheet/);
    await expect(readTable(book, { sheet: "July" })).rejects.toThrow(/there are "Notes", "May"/);
    expect((await readTable(book, { sheet: "june" })).rows).toEqual([{ id: "a", "rhs:need": 6 }]);
  });

  test("may hold the parameters too", async () => {
    const book = workbookOf({
      P: [
        ["parameter", "target", "coefficient"],
        ["herd", "need", 10],
      ],
      S: [["herd"], [2]],
    });
    const path = folderWith({ "a.lp": BLEND, book });
    const { template, scenarios } = await readFamily({
      paths: [path("a.lp")],
      scenarios: path("book"),
      parameters: path("book"),
    });
    expect(instantiate(template, scenarios[0].values).rowLower[0]).toBe(24);
  });
});

describe("JSON", () => {
  test.each([
    '{"day":["a","b"],"need":[5,6]}',
    '{"day":{"0":"a","1":"b"},"need":{"0":5,"1":6}}',
    '{"columns":["day","need"],"index":[0,1],"data":[["a",5],["b",6]]}',
    '[["day","need"],["a",5],["b",6]]',
    '["day","need"]\n["a",5]\n["b",6]\n',
    '{"title":"May","scenarios":[{"day":"a","need":5},{"day":"b","need":6}]}',
    '{\n "day": "a",\n "need": 5\n}\n{\n "day": "b",\n "need": 6\n}\n',
    '\ufeff# May\r\n{"day":"a","need":"5"}\r\n\r\n{"day":"b"," need ":"6,0","ub:rye":Infinity,"x":null}',
  ])("%j is a table", async (text) => {
    expect((await readTable(gzipSync(text))).rows).toEqual([
      { id: "a", day: "a", "rhs:need": 5 },
      { id: "b", day: "b", "rhs:need": 6 },
    ]);
  });

  test("may hold instances by name", async () => {
    expect((await readTable('{"a":{"need":5},"b":{}}')).rows).toEqual([
      { id: "a", "rhs:need": 5 },
      { id: "b" },
    ]);
  });

  test.each([
    ["Plan for May", /line 1: the line is not JSON/],
    ['{"need":5', /not JSON/],
    ["7", /must be an object/],
    ['{"ned":5}', /did you mean "need".*--label "ned"/],
    ['{"ned":"5"}', /did you mean "need"/],
    ['{"rhs:ned":"five"}', /no row "ned"/],
    ['{"need":NaN}', /"NaN" is not a number/],
    ['{"set":{"need":5}}', /"set" is not "id"/],
  ])("the line %j spoils no other", async (line, cause) => {
    expect((await readTable(`${line}\n{"id":7,"need":5}\n`)).rows).toEqual([
      { id: "1", error: expect.stringMatching(cause) },
      { id: "7", "rhs:need": 5 },
    ]);
  });

  test("a late line of a long stream may set anything, and learning sees it too", async () => {
    const early = `{"note":"${"x".repeat(5000)}","need":5}\n`.repeat(1000);
    const path = folderWith({ "a.lp": BLEND, s: `${early}{"fix:rye":2,"off:cap":true}\n{"x":1}` });
    const options = { paths: [path("a.lp")], scenarios: path("s") };
    const { instances } = await drain({ ...options, range: { first: 1001, last: Infinity } });
    expect(instances[0].changes).toEqual({ "fix:rye": 2, "off:cap": 1 });
    expect(instances[1].error.place.line).toBe(1002);
    const { columns, rows } = byName(instances[0].lp);
    expect([columns.rye, rows.cap[2]]).toEqual([[3, 2, 2], Infinity]);
    const { template, scenarios } = await readFamily({
      ...options,
      range: { first: 1001, last: 1001 },
    });
    expect(instantiate(template, scenarios[0].values)).toEqual(instances[0].lp);
  });
});

describe("files that are refused", () => {
  const rows = [
    ["id", "need"],
    ["a", 1],
    ["b", 2],
  ];

  test.each([
    [FORMS.xlsx(rows).subarray(0, 300), /workbook is cut off or damaged/],
    [FORMS.parquet(rows).subarray(0, 100), /Parquet file is cut off or damaged/],
    [zipSync({ "content.xml": new Uint8Array(1) }), /no .xlsx workbook/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /\.xls/],
    ['[\n{"need": 5},\n{"need" 6}\n]', /table, line 3: the file is not JSON/],
    ['{"id":["a"],"need":[1,2]}', /one length/],
    ['{"need":"x"}\n{"need":"y"}', /line 1: "need": "x"/],
    ["[]", /empty/],
  ])("say why (%#)", async (content, cause) => {
    await expect(readTable(content)).rejects.toThrow(cause);
  });

  test.each(["xlsx", "parquet"])("%s keeps to the limits", async (form) => {
    const content = FORMS[form]([
      ...rows,
      ...Array.from({ length: 300 }, (_, k) => [`row ${k}`, k]),
    ]);
    for (const limits of [
      { rows: 100 },
      { entries: 400 },
      { unpackedBytes: 500 },
      { fileBytes: 500 },
    ]) {
      await expect(readTable(content, { limits })).rejects.toThrow(`"${Object.keys(limits)[0]}"`);
    }
  });
});
