import { once } from "node:events";
import { beforeAll, describe, expect, test } from "vitest";
import {
  freePort,
  HAS_REDIS,
  kill,
  PASSWORD,
  PATIENTLY,
  startRedis,
  withRedis,
} from "../../../packages/jobs/test/redis.js";
import { isClose } from "../../../test/support/judge.js";
import { feedLp, parseLines, workspace } from "./cli.js";

const { json, lpfold, save, shell, start } = workspace();
const GRID = "grid/base.mps --scenarios grid/scenarios.csv.gz --parameters grid/parameters.csv";
const LONG = "solve feed.lp --scenarios long.csv";
const LONG_ROWS = 30_000;
const needOf = (row) => (row % 10_000 === 9999 ? NaN : 2 + (row % 4));

beforeAll(async () => {
  save("feed.lp", feedLp(4));
  save(
    "long.csv",
    `rhs:need\n${Array.from({ length: LONG_ROWS }, (_, row) => `${needOf(row)}\n`).join("")}`,
  );
  save("mixed/day1.lp", feedLp(2));
  save("mixed/day2.lp", "Maximize\n z: 4 barley\nSubject To\n room: barley <= 2\nEnd\n");
  save("mixed/day3.lp", "Minimize\n cost: 2 oats +");
  save("mixed/day4.lp", feedLp(3));
  await lpfold("generate dispatch --buses 40 --bottlenecks 5 --count 400 --out grid");
  await lpfold(`learn ${GRID} --range 1:200 --method edges --threads 1 --out grid.lpfold`);
});

/** The records that are not the answer to their row of long.csv. */
const wrongAmong = (records) =>
  records.filter(({ id, status, objective }, row) => {
    const right = Number.isNaN(needOf(row))
      ? status === "error"
      : objective === 3 * needOf(row) - 1.5;
    return !right || !id.endsWith(`${row + 1}`);
  });

function expectSameEvaluation(spread, local) {
  expect(spread).toMatchObject({
    instances: local.instances,
    disagreements: 0,
    model: { statuses: local.model.statuses, solves: local.instances },
    warm: { solves: local.instances },
    cold: { solves: local.cold.solves },
    meanSolution: { feasibleShare: local.meanSolution.feasibleShare },
  });
}

const EVALUATE = `evaluate ${GRID} --range 201: --model grid.lpfold`;
const REPRODUCE = "reproduce --datasets packing -k max --training 4 --test 2";
const scoresOf = ({ records }) => records.map(({ method, ratio, gap }) => [method, ratio, gap]);

describe.concurrent("threads", () => {
  test("a long batch keeps its order and its error records", async () => {
    const { status, records, stderr } = await json(`${LONG} --threads 3`);
    expect([status, records.length, wrongAmong(records)]).toEqual([2, LONG_ROWS, []]);
    expect(stderr.match(/line \d+/g)).toEqual(["line 10001", "line 20001", "line 30001"]);
  });

  test("a short batch loads no thread pool, no Redis client, and HiGHS only if it must", async () => {
    save(
      "loaded.cjs",
      'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));',
    );
    const solve = '"$1" -r ./loaded.cjs "$2" solve feed.lp --threads 4';
    const [learning, plain] = await Promise.all([shell(solve), shell(`${solve} --no-learn`)]);
    expect(plain.stdout).toContain("highs.js");
    expect(learning.stdout).toContain("1 optimal");
    expect(learning.stdout).not.toMatch(/piscina|ioredis|bullmq|highs/);
  });

  test("evaluate merges its runs", async () => {
    const [spread, local] = await Promise.all([json(`${EVALUATE} --threads 2`), json(EVALUATE)]);
    expectSameEvaluation(spread.records[0], local.records[0]);
  });

  test.each([
    ["solve feed.lp --threads 0", /at least 1/],
    [`solve feed.lp --redis :${PASSWORD}@nowhere`, /a Redis URL has the form/],
    [`solve feed.lp --threads 2 --redis redis://:${PASSWORD}@/`, /cannot be used with/],
    [
      `solve feed.lp --model grid.lpfold --save-model m --redis redis://:${PASSWORD}@/`,
      /one thread/,
    ],
    [`inspect feed.lp --redis=redis://:${PASSWORD}@/`, /unknown option/],
    [`solve redis://:${PASSWORD}@/`, /no such file/],
  ])("%s is refused", async (words, cause) => {
    const { status, stderr } = await lpfold(words);
    expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
    expect(stderr).not.toContain(PASSWORD);
  });

  test.each(["worker", "solve feed.lp"])("%s says that Redis cannot be reached", async (words) => {
    const address = `127.0.0.1:${await freePort()}`;
    expect(await lpfold(`${words} --redis redis://:${PASSWORD}@${address}`)).toMatchObject({
      status: 1,
      stderr: `error: Redis at ${address} cannot be reached: ECONNREFUSED\n`,
    });
  });
});

describe.skipIf(!HAS_REDIS).concurrent(withRedis("--redis"), () => {
  /** Workers run in another folder, so they can see none of the files. */
  const elsewhere = workspace();

  async function startWorker(context, redis) {
    const worker = elsewhere.start(`worker --redis ${redis.url} --threads 1`);
    context.onTestFinished(() => kill(worker.child));
    await once(worker.child.stdout, "data");
    return worker;
  }

  test("each command gives what it gives locally, and leaves no key", async (context) => {
    const redis = await startRedis(context);
    const workers = await Promise.all([startWorker(context, redis), startWorker(context, redis)]);
    const both = (words, local = "") =>
      Promise.all([
        json(`${words}${local && " far"} --redis ${redis.url}`),
        json(`${words}${local} --threads 1`),
      ]);

    const [far, near] = await both(`learn ${GRID} --range 1:200 --method edges --out`, " near");
    expect(far.records[0].training).toMatchObject({ instances: 200, skipped: 0 });
    expect(far.records[0].subspace.columns).toBeLessThan(1.5 * near.records[0].subspace.columns);

    const [solved, reference] = await both(`solve ${GRID} --model far`);
    const differing = reference.records.filter(({ id, status, objective }, k) => {
      const other = solved.records[k];
      return other.id !== id || other.status !== status || !isClose(other.objective, objective);
    });
    expect([solved.records.length, differing]).toEqual([400, []]);

    const untimed = ({ records, status, stderr }) => [
      status,
      stderr,
      records.map((record) => ({ ...record, ms: 0, route: "" })),
    ];
    const files = await both("solve mixed --values");
    expect(untimed(files[0])).toEqual(untimed(files[1]));
    expect(files[0].records.map(({ objective }) => objective)).toEqual([4.5, 8, null, 7.5]);

    expectSameEvaluation(...(await both(EVALUATE)).map(({ records }) => records[0]));
    const cells = await Promise.all([
      json(`${REPRODUCE} --out far-cells --redis ${redis.url}`),
      json(`${REPRODUCE} --out near-cells --threads 1`),
    ]);
    expect([cells[0].records.length, scoresOf(cells[0])]).toEqual([4, scoresOf(cells[1])]);

    await context.expect.poll(redis.keys, PATIENTLY).toEqual([]);
    await kill(workers[0].child, "SIGTERM");
    const { stdout, stderr, signal } = await workers[0].ended;
    expect([signal, stdout]).toEqual(["SIGTERM", expect.stringMatching(/serves Redis at 127/)]);
    expect(stdout + stderr).not.toContain(PASSWORD);
  });

  test("a killed worker and a Redis that lost its data cost no answer", async (context) => {
    const redis = await startRedis(context);
    const doomed = await startWorker(context, redis);
    const { child, ended } = start(`${LONG} --json --redis ${redis.url} --redis-wait 100`);
    await once(child.stdout, "data");
    await kill(doomed.child);
    await redis.stop();
    await redis.start();
    await startWorker(context, redis);
    const records = parseLines((await ended).stdout);
    expect([records.length, wrongAmong(records)]).toEqual([LONG_ROWS, []]);
    await context.expect.poll(redis.keys, PATIENTLY).toEqual([]);
  });

  test.for([`${LONG} --out cut.jsonl`, `learn ${GRID} --out never.lpfold`])(
    "with no worker, Ctrl-C leaves no key: %s",
    async (words, context) => {
      const redis = await startRedis(context);
      const { child, ended } = start(`${words} --redis ${redis.url} --redis-wait 100`);
      const [warning] = await once(child.stderr, "data");
      expect(warning).toMatch(/has no worker; waiting up to 100 s for "lpfold worker --redis URL"/);
      expect(redis.keys()).not.toEqual([]);
      child.kill("SIGINT");
      expect([(await ended).signal, redis.keys()]).toEqual(["SIGINT", []]);
    },
  );

  test("a queue that gets no worker is status 1", async (context) => {
    const redis = await startRedis(context);
    const { status, stderr } = await lpfold(`solve feed.lp --redis ${redis.url} --redis-wait 1`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/error: .*has no worker; gave up/)]);
    expect(redis.keys()).toEqual([]);
  });
});

test("learn and evaluate say that exact answers need no statistics", async () => {
  for (const words of [
    `learn ${GRID} --range 1:50 --out said.lpfold`,
    `${EVALUATE} --range 391:`,
  ]) {
    expect((await lpfold(words)).stdout).toMatch(
      /^In exact mode every answer is proved.*\nIf the /m,
    );
  }
});
