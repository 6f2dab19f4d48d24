import { existsSync, readFileSync, writeSync } from "node:fs";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { expect, test, vi } from "vitest";
import { folderWith } from "../../test/helpers.js";
import { encodeRecords, openRecordWriter } from "../index.js";

vi.mock("node:fs", async (original) => {
  const real = await original<typeof import("node:fs")>();
  return { ...real, writeSync: vi.fn<typeof writeSync>(real.writeSync) };
});

const bufferOf = (bytes) => new Uint8Array(bytes).buffer;

async function encode(...given) {
  const pieces = [];
  for await (const piece of encodeRecords(...given)) pieces.push(piece);
  return Buffer.concat(pieces);
}

test("text stays text, and what is missing is null", async () => {
  const file = folderWith()("out.parquet");
  const names = { columnNames: ["x", "é.y"], rowNames: ["7"] };
  const columns = { labelNames: ["zip", "status"], explain: true, reducedCosts: true };
  const writer = openRecordWriter(file, names, columns);
  const numbers = { values: [1.5, -2], duals: [3], reducedCosts: [0, 4] };
  const labels = { zip: "01234", status: "=1+1" };
  writer.write({
    id: "007",
    status: "optimal",
    bound: -Infinity,
    proved: true,
    labels,
    ...numbers,
  });
  writer.write({ id: "", status: "infeasible", proved: false, conflict: ["ub:x"], ray: [2] });
  const own = { columnNames: ["new", "x"], rowNames: [] };
  writer.write({ id: "1e3", status: "optimal", values: [5, 6] }, own);
  writer.close();
  expect(await parquetReadObjects({ file: bufferOf(readFileSync(file)) })).toMatchObject([
    {
      id: "007",
      bound: null,
      proved: true,
      zip: "01234",
      "label:status": "=1+1",
      "value:x": 1.5,
      "value:é.y": -2,
      "dual:7": 3,
      "reducedCost:é.y": 4,
      ray: null,
    },
    { id: "", proved: false, zip: null, "value:x": null, conflict: '["ub:x"]', ray: '{"7":2}' },
    { id: "1e3", proved: null, "value:x": 6, "value:é.y": null, other: '{"value:new":5}' },
  ]);
});

test.each([
  [0, 1],
  [1, 0],
  [300, 70],
  [66_000, 3],
])("%i records of %i values read back, in runs or not", async (count, width) => {
  const names = { columnNames: Array.from({ length: width }, (_, k) => `c${k}`), rowNames: [] };
  const cell = (row, k) => (row % 97 > 90 ? null : Math.sin(Math.floor(row / (1 + k * k))));
  const records = Array.from({ length: count }, (_, row) => ({
    id: `${row}`,
    status: "optimal",
    proved: row % 3 === 0,
    values: row % 97 > 90 ? null : names.columnNames.map((_name, k) => cell(row, k)),
  }));
  const file = bufferOf(await encode(records, "parquet", names));
  expect(parquetMetadata(file).row_groups).toHaveLength(Math.ceil(count / 2 ** 16));
  const rows = await parquetReadObjects({ file });
  expect(rows).toHaveLength(count);
  const isRight = (read, row) =>
    read.id === `${row}` &&
    read.proved === (row % 3 === 0) &&
    names.columnNames.every((name, k) => read[`value:${name}`] === cell(row, k));
  expect(rows.findIndex((read, row) => !isRight(read, row))).toBe(-1);
});

test.each(["csv", "jsonl", "parquet"])(
  "a download has the bytes of the %s file",
  async (format) => {
    const names = { columnNames: ["x"], rowNames: [] };
    const records = [1, 2].map((x) => ({ id: "é", status: "optimal", values: [x] }));
    const file = folderWith()(`out.${format}`);
    const writer = openRecordWriter(file, names);
    for (const record of records) writer.write(record);
    writer.close();
    expect(await encode(records, format, names)).toEqual(readFileSync(file));
  },
);

test("a full disk leaves no file that cannot be read", () => {
  const file = folderWith()("out.parquet");
  const writer = openRecordWriter(file);
  vi.mocked(writeSync).mockImplementationOnce(() => {
    throw Object.assign(new Error("full"), { code: "ENOSPC" });
  });
  expect(() => writer.close()).toThrow(/disk is full/);
  expect(existsSync(file)).toBe(false);
});
