import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { call, ENDLESS, feedFiles, feedLp, openDashboard } from "./support.js";

const CLI = fileURLToPath(new URL("../../cli/dist/main.js", import.meta.url));
const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));

const dashboard = await openDashboard();
const { get, post, record, start, run, save, dir, outside } = dashboard;
const overview = async () => (await get("/api/overview")).json;
const lpfold = (words) =>
  promisify(execFile)(process.execPath, [CLI, ...words.split(" ")], { cwd: outside });
save("feed", feedFiles());

test("the queue is bounded, and a cancel makes way for the next run", async () => {
  const first = await start(ENDLESS);
  const second = await start({ kind: "learn", family: "feed", training: 20 });
  const rest: string[] = [];
  for (let i = 0; i < 7; i++) rest.push(await start(ENDLESS));
  const refused = await post("/api/runs", ENDLESS);
  expect([refused.status, refused.json.error]).toEqual([
    429,
    expect.stringMatching(/^8 runs are waiting/),
  ]);
  expect([(await record(first)).state, (await record(second)).state]).toEqual([
    "running",
    "queued",
  ]);

  for (const id of [...rest, first]) await post(`/api/runs/${id}/cancel`);
  expect((await record(first)).state).toBe("cancelled");
  const { state, result } = await dashboard.ended(second);
  expect(state).toBe("done");
  expect(result.evaluation.comparisons.map(({ objective }) => objective)).toEqual(
    Array.from({ length: 10 }, (_, i) => expect.closeTo(4.5 + (3 * i) / 4)),
  );
  // Only rye moves, so one axis holds all the variance.
  expect(result.spectrum.shares).toEqual([expect.closeTo(1, 9)]);
});

test("runs are there after a restart, and one that was working shows as cut short", async () => {
  const failed = await run({ kind: "learn", family: "feed", training: 31 });
  expect(failed).toMatchObject({
    state: "failed",
    error: expect.stringContaining("the family has 30"),
  });
  const id = await start(ENDLESS);
  await dashboard.restart();
  expect(await record(failed.id)).toEqual(failed);
  expect((await record(id)).state).toBe("interrupted");

  expect((await call(dashboard.address(), "DELETE", `/api/runs/${id}`)).status).toBe(200);
  expect((await get(`/api/runs/${id}`)).status).toBe(404);
});

test("the command prints its address, and a run that dies with it shows as cut short", async () => {
  const child = spawn(process.execPath, [CLI, "dashboard", "--dir", dir, "--port", "0"]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const [line] = await once(child.stdout.setEncoding("utf8"), "data");
  expect(line).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n$/);
  const { id } = (await call(line.trim(), "POST", "/api/runs", ENDLESS)).json;
  child.kill("SIGKILL");
  await once(child, "exit");
  expect((await record(id)).state).toBe("interrupted");
});

test("a sweep measures the methods that apply, and says why the others do not", async () => {
  const methods = ["edges", "pca", "hull"];
  const { result } = await run({
    kind: "sweep",
    family: "feed",
    training: 16,
    methods,
    ks: [1, 2],
  });
  const { points, curve, notes } = result.sweep;
  expect(points.map(({ method, k }) => `${method} ${k}`)).toEqual([
    expect.stringMatching(/^edges/),
    "pca 1",
    "pca 2",
  ]);
  expect(points[0].testGap).toBeCloseTo(0, 9);
  expect(points[2].testGap).toBeCloseTo(0, 6);
  expect(curve.map(({ training }) => training)).toEqual([2, 4, 8, 16]);
  expect(notes).toEqual([expect.stringMatching(/^hull/)]);
});

test("noise on a user's LP makes a new family", async () => {
  const made = await run({
    kind: "generate",
    generator: "noise",
    family: "feed",
    cost: 0.1,
    count: 12,
  });
  const { report } = (await get(`/api/family?name=${made.family}`)).json;
  expect(report).toMatchObject({ instances: 12, kinds: [{ kind: "cost", varying: 2 }] });
});

test("a model and an evaluation from the command line show up", async () => {
  save("a/days", { "=1+1.lp": feedLp(2), "day2.lp": feedLp(3), "day3.lp": feedLp(4) });
  await lpfold("learn work/a/days --out work/a/days.lpfold");
  const { stderr } = await lpfold("evaluate work/a/days --model work/a/days.lpfold --json");
  expect(stderr).toContain("Kept this run for the dashboard");
  const { families, models, runs } = await overview();
  expect(families).toContainEqual({ name: "a/days", files: 3, table: false });
  expect(models).toContain("a/days.lpfold");
  expect(runs[0]).toMatchObject({
    origin: "cli",
    state: "done",
    family: "a/days",
    model: "a/days.lpfold",
  });
  expect((await get(`/api/runs/${runs[0].id}/csv`)).text).toMatch(
    /^id,status,route,objective,optimum,gap,violation,ms,warmMs\b.*\n'=1\+1.lp,optimal,/,
  );

  await lpfold("evaluate work/a/days --model work/a/days.lpfold --dir other");
  expect(readdirSync(join(outside, "other", ".lpfold", "runs"))).toHaveLength(1);
});

test("a reproduction from the command line shows up, and agrees with one made here", async () => {
  await lpfold("reproduce --datasets packing -k max --training 2 --test 1 --out work/paper");
  const found = (await overview()).runs.find(({ settings }) => settings.folder === "paper");
  const here = await run({ kind: "reproduce", datasets: ["packing"], training: 2, test: 1 });
  const ratios = ({ result }) =>
    result.reproduction.map(({ method, ratio }) => [method, ratio.toFixed(6)]);
  expect(ratios(here)).toHaveLength(4);
  expect(ratios(await record(found.id))).toEqual(ratios(here));
  expect((await get(`/api/runs/${found.id}/figures`)).json.results).toContain("Packing");
});

test.each(readdirSync(FIXTURES).filter((name) => name.endsWith(".json")))(
  "the stored record %s opens with nothing lost",
  async (name) => {
    const text = readFileSync(join(FIXTURES, name), "utf8");
    const stored = JSON.parse(text);
    save(".lpfold/runs", { [`${stored.id}.json`]: text });
    expect(stored).toMatchObject(await record(stored.id));
    expect((await record(stored.id)).result).toEqual(stored.result);
    expect((await get(`/api/runs/${stored.id}/csv`)).status).toBe(200);
  },
);

test("a record that cannot be read is named, and hides no other", async () => {
  const before = (await overview()).runs;
  save(".lpfold/runs", {
    "cut.json": '{"format":',
    "later.json": '{"format":"lpfold-run","version":2}',
  });
  const { runs, unreadable } = await overview();
  expect(runs).toEqual(before);
  expect(unreadable).toEqual([
    expect.stringMatching(/^\.lpfold\/runs\/cut\.json: this is not JSON/),
    ".lpfold/runs/later.json: version: this record needs a later release of lpfold",
  ]);
});
