// A run that solves a whole table. The feed LP's optima are known in closed form.
import { cpSync, existsSync, readFileSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { call, FARM, farmFiles, feedLp, openDashboard, PATIENTLY } from "./support.js";

const dashboard = await openDashboard();
const { get, save, run, dir } = dashboard;
const at = (id, route, question = {}) =>
  get(`/api/runs/${id}/${route}?q=${encodeURIComponent(JSON.stringify(question))}`);
const ask = async (id, topic, question?) => (await at(id, `answers/${topic}`, question)).json;

const near = (value) => (value === null ? null : expect.closeTo(value));

const HOURS = 1100;
const hours = Array.from({ length: HOURS }, (_, i) => FARM.hour(i));
const solved = hours.filter(({ objective }) => objective !== null);
save("farm", farmFiles(HOURS));
const { id, result, model } = await run({ kind: "solve", family: "farm", keepModel: true });

test("the summary gives statuses, extremes, times and what moves, also after a restart", async () => {
  const statuses = { optimal: solved.length, infeasible: HOURS - solved.length };
  expect(result.answers).toEqual({ total: HOURS, statuses });
  await dashboard.restart();
  const summary = await ask(id, "summary");
  const objectives = solved.map(({ objective }) => objective);
  expect(summary).toMatchObject({
    statuses,
    labels: ["time", "note"],
    times: ["label:time"],
    inputs: ["input:rhs:need", "input:cost:rye"],
    lively: ["value:rye", "value:oats", "dual:need", "dual:cap"],
    objective: {
      mean: expect.closeTo(objectives.reduce((a, b) => a + b) / solved.length),
      most: { value: expect.closeTo(Math.max(...objectives)) },
    },
  });
  const binned = summary.objective.bins.reduce((sum, { count }) => sum + count, 0);
  expect(binned).toBe(solved.length);
});

test("the limits that bind are counted, with their prices", async () => {
  const cheap = solved.filter(({ rye }) => rye < 2);
  const dear = solved.filter(({ rye }) => rye > 2);
  const mean = (some, of) => expect.closeTo(some.reduce((sum, h) => sum + of(h), 0) / some.length);
  const limits = async (group) => (await ask(id, "limits", { group, most: 9 })).items;
  expect(await limits("rows")).toMatchObject([
    { target: "rowlb:need", count: solved.length, meanPrice: mean(solved, (h) => h.price) },
    {
      target: "rowub:cap",
      count: dear.length,
      meanPrice: mean(dear, (h) => 2 - h.rye),
      peakPrice: -2,
    },
  ]);
  expect(await limits("bounds")).toMatchObject([
    { target: "ub:rye", count: cheap.filter(({ need }) => need > 5).length, meanPrice: -1 },
  ]);
  expect(await limits("zeros")).toMatchObject([
    { target: "lb:oats", count: cheap.filter(({ need }) => need < 5).length, meanPrice: 1 },
  ]);
});

test("a maximised LP's limits bind on the other side, and an equality has none", async () => {
  save("shop", {
    "base.lp":
      "Maximize\n 3 a + b\nSubject To\n all: a + b + c = 4\n low: c >= 1\nBounds\n a <= 2\nEnd\n",
    "scenarios.csv": "id,rhs:all\nx,4\ny,5\n",
  });
  const shop = await run({ kind: "solve", family: "shop" });
  const found = ["rows", "bounds", "equalities"].map((group) =>
    ask(shop.id, "limits", { group, most: 9 }),
  );
  expect((await Promise.all(found)).flatMap(({ items }) => items)).toMatchObject([
    { target: "rowlb:low", count: 2, meanPrice: -1 },
    { target: "ub:a", count: 2, meanPrice: 2 },
    { target: "rhs:all", count: 2, meanPrice: 1 },
  ]);
});

test("infeasible instances are listed with their conflicts", async () => {
  const short = hours.filter(({ objective }) => objective === null);
  const { items } = await ask(id, "conflicts", { most: 9 });
  expect(Object.fromEntries(items.map(({ target, count }) => [target, count]))).toEqual({
    "rowlb:need": short.length,
    "rowub:cap": short.length,
    "ub:rye": short.length,
  });
  const listed = await ask(id, "instances", { most: 2, conflict: "ub:rye" });
  expect(listed.total).toBe(short.length);
  expect(listed.items.map((each) => each.id)).toEqual([short[0].time, short[1].time]);
  const [top] = (await ask(id, "instances", { most: 1, order: "highest", find: "01-0*T" })).items;
  const early = solved.filter(({ time }) => time < "2026-01-10");
  expect(top.objective).toBeCloseTo(Math.max(...early.map(({ objective }) => objective)));
});

test("a plot is pooled, keeps its peaks, and is whole in a narrow window", async () => {
  const whole = await ask(id, "plot", { x: "label:time", y: ["objective"] });
  expect(whole).toMatchObject({ joined: true, pooled: 24 });
  const firstDay = hours.slice(0, 24).flatMap(({ objective }) => objective ?? []);
  expect(whole.lines[0].stretches[0]).toMatchObject({
    mean: expect.closeTo(firstDay.reduce((a, b) => a + b) / firstDay.length),
    high: expect.closeTo(Math.max(...firstDay)),
  });

  // The window spans blocks of the stored numbers.
  const part = hours.slice(200, 800);
  const window = [part[0], part.at(-1)].map(({ time }) => Date.parse(`${time}Z`));
  const { lines } = await ask(id, "plot", { x: "label:time", y: ["dual:need"], window });
  expect(lines[0].points.map(({ y }) => y)).toEqual(part.map(({ price }) => near(price)));

  const cloud = await ask(id, "plot", { x: "input:rhs:need", y: ["objective"] });
  expect(cloud.joined).toBe(false);
  for (const { position, x, y } of cloud.lines[0].points) {
    expect([x, y]).toEqual([
      hours[position - 1].need,
      expect.closeTo(hours[position - 1].objective),
    ]);
  }
  expect(cloud.missing.every(({ x }) => x > 6.5)).toBe(true);
  expect((await ask(id, "plot", { x: "position", y: ["value:rie"] })).error).toContain("value:rie");
});

test("downloads hold every answer, and users' text stays text", async () => {
  const { text } = await at(id, "records", { format: "jsonl", content: "all" });
  const records = text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(records.map(({ labels }) => labels)).toEqual(
    hours.map(({ time }) => ({ time, note: FARM.note })),
  );
  const costs = records.map(({ values }, i) =>
    values ? 2 * values.oats + hours[i].rye * values.rye : null,
  );
  expect(costs).toEqual(hours.map(({ objective }) => near(objective)));

  const chosen = await at(id, "records", { content: "values", select: ["r*"] });
  expect(chosen.text.split("\n")[0].match(/(value|dual):\w+/g)).toEqual(["value:rye"]);
  const plotted = await at(id, "answers/csv", { series: ["dual:need"] });
  expect(plotted.text.split("\n").slice(0, 2)).toEqual([
    "id,time,note,status,objective,dual:need",
    `${hours[0].time},${hours[0].time},'${FARM.note},optimal,${hours[0].objective},${hours[0].price}`,
  ]);
  expect(chosen.text).toContain(`,'${FARM.note}`);
  const refused = await at(id, "records", { content: "values", select: ["wheat"] });
  expect([refused.status, refused.json.error]).toEqual([400, expect.stringContaining('"wheat"')]);
});

test("a download that its client gives up makes way for the next", async () => {
  for (let i = 0; i < 2; i++) {
    const signal = AbortSignal.timeout(20);
    await fetch(`${dashboard.address()}/api/runs/${id}/records`, { signal }).catch(() => {});
  }
  await expect.poll(async () => (await at(id, "records")).status, PATIENTLY).toBe(200);
});

test("the model that a run has kept solves the table again", async () => {
  expect(model).toBe("farm/learned.lpfold");
  expect((await get("/api/family?name=farm")).json.models).toEqual([model]);
  const again = await run({ kind: "solve", family: "farm", model });
  expect(again.result).toEqual(result);
  const { mean } = (await ask(id, "summary")).objective;
  expect((await ask(again.id, "summary")).objective.mean).toBeCloseTo(mean, 9);

  await call(dashboard.address(), "DELETE", `/api/runs/${again.id}`);
  expect(existsSync(join(dir, ".lpfold", "answers", again.id))).toBe(false);
  expect((await at(again.id, "answers/summary")).status).toBe(404);
});

test("a cancelled run keeps the answers up to its last checkpoint", async () => {
  const rows = Array.from({ length: 100_000 }, (_, i) => `${2 + (i % 4)}\n`).join("");
  save("long", { "base.lp": feedLp(2), "scenarios.csv": `rhs:need\n${rows}` });
  const long = await dashboard.start({ kind: "solve", family: "long" });
  await vi.waitUntil(async () => (await dashboard.record(long)).result.answers, PATIENTLY);
  await dashboard.post(`/api/runs/${long}/cancel`);
  const lines = (await at(long, "answers/csv", { series: ["value:rye"] })).text
    .trimEnd()
    .split("\n");
  expect(lines.length - 1).toBeGreaterThanOrEqual(
    (await dashboard.record(long)).result.answers.statuses.optimal,
  );
  const isRight = (line, i) => Math.abs(line.split(",").at(-1) - 0.5 - (i % 4)) < 1e-9;
  expect(lines.slice(1).every(isRight)).toBe(true);
});

test("answers that are damaged, or lie outside the folder, are refused", async () => {
  save("days", { "a.lp": feedLp(2), "b.lp": feedLp(3) });
  const days = await run({ kind: "solve", family: "days" });
  const numbers = join(dir, ".lpfold", "answers", days.id, "numbers.bin");
  truncateSync(numbers, statSync(numbers).size - 20);
  expect((await ask(days.id, "plot", { x: "position", y: ["dual:cap"] })).error).toMatch(
    /^\.lpfold\/answers\/.*numbers\.bin: this file is cut short/,
  );
  const broken = fetch(`${dashboard.address()}/api/runs/${days.id}/records?q={"content":"all"}`);
  await expect(broken.then((reply) => reply.text())).rejects.toThrow(/fetch failed|terminated/);

  save("../private", { "index.json": readFileSync(join(numbers, "..", "index.json"), "utf8") });
  symlinkSync(join(dashboard.outside, "private"), join(dir, ".lpfold", "answers", "linked"));
  expect((await at("linked", "answers/summary")).status).toBe(404);
  expect((await at("..%2F..%2F..%2Fprivate", "records")).status).toBe(404);
});

test("answers that were stored in version 1 open whole", async () => {
  cpSync(new URL("fixtures/answers-v1", import.meta.url), join(dir, ".lpfold"), {
    recursive: true,
  });
  expect((await dashboard.record("farm")).result.answers.statuses).toEqual({
    optimal: 18,
    infeasible: 2,
  });
  const { text } = await at("farm", "records", { format: "jsonl", content: "all" });
  const records = text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(
    records.map(({ labels, objective, duals }) => [labels.time, objective, duals?.need ?? null]),
  ).toEqual(
    hours.slice(0, 20).map(({ time, objective, price }) => [time, near(objective), near(price)]),
  );
  expect(records[17].conflict).toHaveLength(3);
  expect((await ask("farm", "limits", { group: "rows", most: 1 })).items[0].count).toBe(18);
});
