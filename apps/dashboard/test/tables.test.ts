// Tables in each form and shape, uploaded and then solved one instance at a time.
import { expect, test } from "vitest";
import { FORMS, workbookOf } from "../../../packages/io/test/table-files.js";
import { feedFiles, feedLp, openDashboard } from "./support.js";

const { get, post, upload } = await openDashboard();
const base = { "feed.lp": feedLp(2) };

async function second(family) {
  const { id, labels, inputs } = (await get(`/api/instance?family=${family}&position=2`)).json;
  const { objective } = (await post("/api/solve", { family, instance: Object.fromEntries(inputs) }))
    .json;
  return { id, labels: Object.fromEntries(labels), objective };
}

test.each([
  ["lines", { "days.jsonl": '{"day":"Mon","need":3}\n{"day":"Tue","fix:oats":1,"need":4}\n' }, 11],
  [
    "parquet",
    {
      "days.parquet": FORMS.parquet([
        ["day", "need"],
        ["Mon", 3],
        ["Tue", 4],
      ]),
    },
    10.5,
  ],
  ["json", { "Days.JSON": '[{"day":"Mon","need":3},{"day":"Tue","need":4}]' }, 10.5],
  ["long", { "days.txt": "day\ttarget\tvalue\nMon\tneed\t3\nTue\toff:cap\t1\n" }, 4],
  [
    "mixed",
    {
      "days.jsonl": '{"day":"Mon"}\n{"day":"Tue","herd":2}\n',
      "params.csv": feedFiles()["parameters.csv"],
    },
    10.5,
  ],
])("an upload of the kind %s is a family", async (name, tables, objective) => {
  expect((await upload(name, { ...base, ...tables })).json).toEqual({ name });
  expect(await second(name)).toEqual({
    id: "Tue",
    labels: { day: "Tue" },
    objective: expect.closeTo(objective),
  });
});

test("a column of numbers is refused in the form's words, until it is named as a label", async () => {
  const files = { ...base, "years.csv": "id,year,need\na,2025,3\nb,2026,4\n" };
  expect((await upload("years", files)).json.error).toMatch(
    /^years\.csv, line 1.*fill the field "Labels" with "year"/,
  );
  await upload("years", files, { labels: ["year"] });
  expect(await second("years")).toEqual({ id: "b", labels: { year: "2026" }, objective: 10.5 });
});

test("a workbook gives its sheet of scenarios, its parameters and its dates", async () => {
  const days = (herd) => [
    ["day", "herd"],
    [new Date("2026-03-01"), 0],
    [new Date("2026-03-02"), herd],
  ];
  const parameters = [
    ["parameter", "target", "coefficient"],
    ["herd", "need", 1],
  ];
  const files = { ...base, "plan.xlsx": workbookOf({ Low: days(1), High: days(2), parameters }) };
  expect((await upload("plan", files, { withParameters: true })).json.error).toMatch(
    /^plan\.xlsx: .*"Low", "High".* in the field "Sheet"$/,
  );
  await upload("plan", files, { withParameters: true, sheet: "High" });
  expect(await second("plan")).toMatchObject({ id: "2026-03-02", objective: 10.5 });
});
