import { execFile, spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { feedFiles, feedLp, openDashboard } from "./support.js";

const dashboard = await openDashboard();
dashboard.save("feed", feedFiles());
const { model } = await dashboard.run({
  kind: "learn",
  family: "feed",
  training: 30,
  method: "edges",
});
const solve = (body) => dashboard.post("/api/solve", { model, ...body });
const objective = async (body) => (await solve({ instance: {}, ...body })).json.objective;
const copyModel = (name) => copyFileSync(join(dashboard.dir, model), join(dashboard.dir, name));

test("one instance gets a record with its values and duals", async () => {
  const { json } = await solve({ instance: { id: "noon", herd: 2 }, values: true });
  expect(json).toEqual({
    id: "noon",
    status: "optimal",
    proved: true,
    objective: expect.closeTo(10.5),
    bound: expect.closeTo(10.5),
    route: "projected",
    violation: expect.closeTo(0),
    ms: expect.any(Number),
    values: { oats: expect.closeTo(1.5), rye: expect.closeTo(2.5) },
    duals: { need: expect.closeTo(3), cap: expect.closeTo(-1) },
  });
});

test("a batch takes targets, parameters and empty cells, and a bad row spoils no other", async () => {
  const instances = [
    { "cost:rye": 4, herd: 1 },
    { herd: null },
    { hurd: 1 },
    { herd: "many" },
    7,
    { herd: 9 },
    { herd: 9, "ub:rye": "Infinity" },
    { "rhs:nothing": 1 },
    { matrix: {} },
    {},
  ];
  const { records } = (await solve({ instances })).json;
  expect(records.map(({ id }) => Number(id))).toEqual(instances.map((_, i) => i + 1));
  expect(records.map((each) => each.message ?? each.objective ?? each.status)).toEqual([
    expect.closeTo(9),
    expect.closeTo(4.5),
    expect.stringContaining('did you mean "herd"'),
    expect.stringContaining('"herd" must be a number'),
    expect.stringContaining("an object of names and numbers"),
    "infeasible",
    expect.closeTo(31.5),
    expect.stringContaining('no row "nothing"'),
    expect.stringContaining('"matrix" must be a number'),
    expect.closeTo(4.5),
  ]);
});

test("with no model, a family answers with reduced costs, conflicts and rays", async () => {
  const instances = [
    { herd: 2, "cost:oats": 5 },
    { herd: 9 },
    { "cost:rye": -1, "ub:rye": "Infinity" },
  ];
  const ask = async (wanted) =>
    (await solve({ model: undefined, family: "feed", instances, ...wanted })).json.records;
  const [dear, short, endless] = await ask({ explain: true, reducedCosts: true });
  expect(dear).toMatchObject({ objective: 12, reducedCosts: { oats: 2, rye: 0 } });
  expect(dear).not.toHaveProperty("values");
  expect(short).toMatchObject({ status: "infeasible", proved: true });
  expect(short.conflict.toSorted()).toEqual(["rowlb:need", "rowub:cap", "ub:rye"]);
  expect(short.ray.need).toBeCloseTo(-short.ray.cap);
  expect(endless).toMatchObject({ status: "unbounded", proved: true });
  expect(endless.ray.rye).toBeGreaterThan(0);
  expect((await ask({})).flatMap(Object.keys).join()).not.toMatch(/reducedCosts|ray|conflict/);
});

test("text under an unknown name is a label, and a number there is refused", async () => {
  const instances = [
    { date: "2026-03-01", note: "=1+1", "label:year": 2026, need: 3 },
    { id: "typo", date: "2026-03-02", hurd: "1" },
    { "rhs:need": "many" },
  ];
  expect((await solve({ instances })).json.records).toMatchObject([
    {
      id: "2026-03-01",
      objective: 7.5,
      labels: { date: "2026-03-01", note: "=1+1", year: "2026" },
    },
    { id: "typo", status: "error", labels: { date: "2026-03-02" } },
    { id: "3", status: "error" },
  ]);
});

test("concurrent clients get their own answers while engines come and go", async () => {
  const client = async (c) => {
    const herds = Array.from({ length: 100 }, (_, i) => (c + i / 100) / 10);
    const instances = herds.map((herd, i) => ({ id: `${c}/${i}`, herd }));
    // Each time limit takes an engine of its own, and there are more of them than are kept.
    const { json } = await solve({ instances, timeLimit: 40 + (c % 20), values: true });
    expect(json.records.map(({ id, objective, values }) => [id, objective, values.rye])).toEqual(
      herds.map((herd, i) => [
        `${c}/${i}`,
        expect.closeTo(4.5 + 3 * herd, 7),
        expect.closeTo(0.5 + herd, 7),
      ]),
    );
  };
  await Promise.all(Array.from({ length: 40 }, (_, c) => client(c)));
});

test("a changed model or base LP is loaded again", async () => {
  dashboard.save("changing", feedFiles());
  const changing = { model: "changing/m.lpfold" };
  copyModel(changing.model);
  expect(await objective(changing)).toBeCloseTo(4.5);
  dashboard.save("changing", { "base.lp": feedLp(2, 10) });
  expect(await objective(changing)).toBeCloseTo(8);
  writeFileSync(join(dashboard.dir, changing.model), "no model");
  expect((await solve({ ...changing, instance: {} })).json.error).toMatch(/^changing\/m\.lpfold: /);
  copyModel(changing.model);
  expect(await objective(changing)).toBeCloseTo(8);
});

test("a model that fits several families is never paired by a guess", async () => {
  dashboard.save("days", { "day10.lp": feedLp(5), "day2.lp": feedLp(3) });
  copyModel("loose.lpfold");
  const { status, json } = await solve({ model: "loose.lpfold", instance: {} });
  expect([status, json.error]).toEqual([400, expect.stringMatching(/give "family": .*days, feed/)]);
  expect(await objective({ model: "loose.lpfold", family: "days" })).toBeCloseTo(7.5);
});

test.each([
  [{}, 400, 'either "instance" or "instances"'],
  [{ instance: {}, model: undefined }, 400, '"model" or "family"'],
  [{ instance: {}, value: true }, 400, '"value"'],
  [{ instance: {}, timeLimit: 1e6 }, 400, "timeLimit"],
  [{ instance: {}, gap: 0.1, approximate: true }, 400, "not both"],
  [{ instance: {}, model: "none.lpfold" }, 404, "none.lpfold"],
  [{ instances: Array.from({ length: 10_001 }, () => ({})) }, 413, "at most 10000"],
])("bad request %# is refused with its cause", async (body, status, cause) => {
  const reply = await solve(body);
  expect([reply.status, reply.json.error]).toEqual([status, expect.stringContaining(cause)]);
});

const hasPython = spawnSync("python3", ["--version"]).status === 0;

test.skipIf(!hasPython)(
  `the Python example of docs/http.md runs${hasPython ? "" : " (skipped: there is no python3)"}`,
  async () => {
    const generated = { kind: "generate", generator: "dispatch", count: 24, training: 24 };
    copyFileSync(
      join(dashboard.dir, (await dashboard.run(generated)).model),
      join(dashboard.dir, "dispatch", "model.lpfold"),
    );
    const page = readFileSync(new URL("../../../docs/http.md", import.meta.url), "utf8");
    const [, code] = /^```python\n(.*?)^```$/ms.exec(page) ?? [];
    const here = code
      .replace("8377", new URL(dashboard.address()).port)
      .replace("grid/", "dispatch/");
    const { stdout } = await promisify(execFile)("python3", ["-c", here]);
    expect(stdout.match(/optimal/g)).toHaveLength(4);
  },
);
