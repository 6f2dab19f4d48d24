import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { DATA, withData } from "../../../test/support/data.js";
import { isClose } from "../../../test/support/judge.js";
import { parseLines, workspace } from "./cli.js";

const fromRoot = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const cellsOf = (text, delimiter) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(delimiter));
const { json, path, save, shell } = workspace();
cpSync(fromRoot("packages/io/test/fixtures/tables"), path(""), { recursive: true });

describe.concurrent("tables and LP files as people have them", () => {
  const cases = cellsOf(readFileSync(path("expected.tsv"), "utf8"), "\t").slice(1);
  const isRefusal = ([, expected]) => expected.startsWith("refuse:");

  test.each(cases.filter((each) => !isRefusal(each)))("%s gives %s", async (words, expected) => {
    const { status, stderr, records } = await json(`solve ${words}`);
    expect([status, stderr, records.at(-1).objective]).toEqual([0, "", expect.closeTo(+expected)]);
  });

  test.each(cases.filter(isRefusal))("%s is refused", async (words, expected) => {
    const { status, stderr } = await json(`solve ${words}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${words}, line `)]);
    expect(stderr).toMatch(new RegExp(expected.slice(7)));
  });

  test.each([
    'cat xlsxwriter.xlsx | "$@" solve feed.lp --scenarios - --sheet Plan',
    '"$@" solve feed.lp --scenarios - < pyarrow-zstd.parquet',
    'gzip < feed.lp | "$@" solve - --scenarios xlsxwriter.xlsx',
    `printf 'date,site,need\\n2025-03-01,Köln,800' | "$@" solve feed.lp --scenarios -`,
  ])("%s", async (script) => {
    const [record] = parseLines((await shell(`${script} --range 1:1 --json`)).stdout);
    expect(record).toMatchObject({ objective: 2000, labels: { date: "2025-03-01", site: "Köln" } });
  });
});

describe.skipIf(!DATA).concurrent(withData("narrow tables"), () => {
  const COUNT = 20;
  const longForm = (rename) => (header, rows) => [
    ["id", "target", "value"],
    ...rows.flatMap((row) => header.flatMap((name, j) => (row[j] && rename(name, row[0])) || [])),
  ];
  const outages = longForm((name, id) => {
    if (name.startsWith("lb:")) return [[id, name.replace("lb:", "fix:"), 0]];
    return name.startsWith("rowlb:") && [[id, name.replace("rowlb:", "off:"), 1]];
  });
  const timeSeries = (header, rows) => [
    header.slice(0, 6).map((name, j) => (j < 2 ? name : name.replace(/0$/, "{t}"))),
    ...rows.map((row) => row.slice(0, 6)),
  ];

  test.each([
    ["yeast-knockout", outages],
    ["pegase-outage", outages],
    ["battery-48", timeSeries],
  ])("%s gives the reference optima", async (name, narrow) => {
    const file = (each) => join(DATA, "field", name, each);
    const text = gunzipSync(readFileSync(file("scenarios.csv.gz"))).toString();
    const [header, ...rows] = text.split("\n", COUNT + 48).map((line) => line.split(","));
    save(`${name}.csv`, narrow(header, rows).join("\n"));
    const { records } = await json(
      `solve --scenarios ${name}.csv --range :${COUNT}`,
      file("base.mps.gz"),
    );
    const optima = cellsOf(readFileSync(file("optimal.csv"), "utf8"), ",").slice(1, COUNT + 1);
    const wrong = optima.filter(([id, optimum], k) => {
      const { id: found, status, objective } = records[k];
      return (
        found !== id ||
        (optimum === "infeasible" ? status !== optimum : !isClose(objective, +optimum))
      );
    });
    expect([optima.length, wrong]).toEqual([COUNT, []]);
  });
});
