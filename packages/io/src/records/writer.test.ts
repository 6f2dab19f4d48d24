import { readFileSync, writeSync } from "node:fs";
import Papa from "papaparse";
import { expect, test, vi } from "vitest";
import { folderWith } from "../../test/helpers.js";
import { formatCsv, formatRecord, openRecordWriter } from "../index.js";

vi.mock("node:fs", async (original) => {
  const real = await original<typeof import("node:fs")>();
  return { ...real, writeSync: vi.fn<typeof writeSync>(real.writeSync) };
});

const names = { columnNames: ["__proto__", "=1+1", 'a,"b"'], rowNames: ["7"] };
const record = {
  id: "=cmd\x1b\x9b",
  status: "optimal",
  objective: -1.5,
  bound: -Infinity,
  route: "full",
  violation: 0,
  ms: 0.25,
  values: Float64Array.of(1, -2, 0.1),
  duals: [3],
};

test("a JSON line keeps every name and holds no control character", () => {
  const line = formatRecord(record, names);
  expect(line).not.toMatch(/\p{Cc}/u);
  const { values, ...rest } = JSON.parse(line);
  expect(Object.entries(values)).toEqual([
    ["__proto__", 1],
    ["=1+1", -2],
    ['a,"b"', 0.1],
  ]);
  expect(rest).toEqual({ ...record, bound: null, values: undefined, duals: { 7: 3 } });
  expect(JSON.parse(formatRecord(record))).not.toHaveProperty("values");
});

test("each line has its own numbers, whichever of them were in the line before", () => {
  const vectors = [
    [1, 0, NaN],
    [1, 2, NaN],
    [NaN, 2, 0],
    [1, 0, 0],
  ];
  const file = folderWith()("out.csv");
  const writer = openRecordWriter(file, names);
  const lines = vectors.map((values) => {
    writer.write({ ...record, values });
    return Object.values(JSON.parse(formatRecord({ ...record, values }, names)).values);
  });
  writer.close();
  const { data } = Papa.parse(readFileSync(file, "utf8").trim(), { dynamicTyping: true });
  const expected = JSON.parse(JSON.stringify(vectors));
  expect(lines).toEqual(expected);
  expect(data.slice(1).map((cells) => cells.slice(8, 11))).toEqual(expected);
});

test("CSV keeps formulas as text, and the values of an LP with other names", () => {
  const file = folderWith()("out.csv");
  const writer = openRecordWriter(file, names);
  writer.write(record);
  writer.write(
    { ...record, id: "odd", values: [5, 6] },
    { columnNames: ["new", "=1+1"], rowNames: ["7"] },
  );
  writer.write({ id: "bad", status: "error", message: "a.lp, line 2: why" });
  writer.close();
  const { data, errors } = Papa.parse(readFileSync(file, "utf8"), {
    header: true,
    skipEmptyLines: true,
  });
  expect(errors).toEqual([]);
  expect(data).toMatchObject([
    {
      id: "'=cmd\\u001b\\u009b",
      objective: "-1.5",
      bound: "",
      "value:__proto__": "1",
      'value:a,"b"': "0.1",
    },
    { "value:__proto__": "", "value:=1+1": "6", "dual:7": "3", other: '{"value:new":5}' },
    { status: "error", objective: "", message: "a.lp, line 2: why" },
  ]);
});

test("further CSV columns follow the first ones, and labels stay text", () => {
  const file = folderWith()("out.csv");
  const labelNames = ["=day", "status", "__proto__"];
  const columns = { labelNames, otherLabels: true, explain: true, reducedCosts: true };
  const writer = openRecordWriter(file, { columnNames: ["x"], rowNames: ["r"] }, columns);
  const labels = { "=day": "@sum(A1)", status: "a,b", late: "\x1b" };
  writer.write({
    id: "a",
    status: "infeasible",
    proved: true,
    labels,
    conflict: ["ub:x"],
    ray: [2],
  });
  writer.close();
  const [header, cells] = Papa.parse(readFileSync(file, "utf8")).data;
  expect(header.join()).toBe(
    "id,status,objective,bound,route,violation,ms,message,value:x,dual:r,other," +
      "proved,'=day,label:status,__proto__,otherLabels,conflict,ray,reducedCost:x",
  );
  expect(cells.slice(11)).toEqual([
    "true",
    "'@sum(A1)",
    "a,b",
    "",
    '{"late":"\\u001b"}',
    '["ub:x"]',
    '{"r":2}',
    "",
  ]);
});

test("a full disk leaves whole records", async () => {
  const real = await vi.importActual<typeof import("node:fs")>("node:fs");
  const file = folderWith()("out.jsonl");
  const writer = openRecordWriter(file);
  writer.write(record);
  expect(readFileSync(file, "utf8")).toBe(`${formatRecord(record)}\n`);
  vi.mocked(writeSync)
    .mockImplementationOnce((descriptor) => real.writeSync(descriptor, '{"id'))
    .mockImplementationOnce(() => {
      throw Object.assign(new Error("full"), { code: "ENOSPC" });
    });
  expect(() => {
    writer.write(record);
    writer.flush();
  }).toThrow(/disk is full/);
  writer.close();
  expect(readFileSync(file, "utf8")).toBe(`${formatRecord(record)}\n`);
});

test("an unknown extension is refused before the file is touched", () => {
  const file = folderWith({ "model.mps": "kept" })("model.mps");
  expect(() => openRecordWriter(file)).toThrow(/\.csv or \.jsonl/);
  expect(readFileSync(file, "utf8")).toBe("kept");
});

test("plain rows", () => {
  const rows = [
    { name: "@a;b", k: -1, gap: null },
    { name: "-5", k: NaN, gap: 0.5 },
  ];
  expect(formatCsv(rows)).toBe(`name,k,gap\n"'@a;b",-1,\n-5,,0.5\n`);
});
