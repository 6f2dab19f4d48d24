import { existsSync, readdirSync, readFileSync } from "node:fs";
import { METHODS } from "@lpfold/learners";
import { beforeAll, describe, expect, test } from "vitest";
import { isClose } from "../../../test/support/judge.js";
import { feedLp, workspace } from "./cli.js";

const { json, lpfold, path, save } = workspace();
const GRID = "grid/base.mps --scenarios grid/scenarios.csv.gz --parameters grid/parameters.csv";
const NOISY = "noisy/base.mps --scenarios noisy/scenarios.csv.gz";
let learned;

beforeAll(async () => {
  save("feed.lp", feedLp(4));
  await Promise.all([
    lpfold("generate dispatch --buses 40 --count 240 --out grid"),
    lpfold("generate noise --base feed.lp --cost 0.3 --count 40 --out noisy"),
  ]);
  learned = await lpfold(`learn ${GRID} --range 1:200 --method edges --out grid.lpfold`);
});

describe.concurrent("help", () => {
  test("--version is the package's", async () => {
    const { version } = JSON.parse(
      readFileSync(new URL("../package.json", import.meta.url), "utf8"),
    );
    expect(await lpfold("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  });

  test("each command has examples, and the manual has each of its options", async () => {
    const manual = readFileSync(new URL("../../../docs/cli.md", import.meta.url), "utf8");
    const overview = (await lpfold("--help")).stdout;
    const names = Array.from(overview.matchAll(/^ {2}(\w+) \[options\]/gm), ([, name]) => name);
    expect(names).toEqual(expect.arrayContaining(["demo", "learn", "solve", "reproduce"]));
    for (const name of names) {
      const { status, stdout } = await lpfold(`${name} --help`);
      expect([status, stdout]).toEqual([0, expect.stringContaining(`Examples:\n  lpfold ${name}`)]);
      for (const [, option] of stdout.matchAll(/^ {2}(--[\w-]+)/gm))
        expect(manual).toContain(option);
    }
  });
});

describe.concurrent("learn", () => {
  test("it says what to expect, and its next command works", async () => {
    expect(learned).toMatchObject({ status: 0, stderr: "" });
    expect(learned.stdout).toMatch(/Subspace +\d+ rows? × \d+ columns?/);
    expect(learned.stdout).toMatch(/Expect (a|no) speed-up/);
    expect(learned.stdout).toMatch(/40 held-out instances[^:]*i\.i\.d\./);
    const next = await json(/^ {2}lpfold (solve .*)$/m.exec(learned.stdout)[1]);
    const plain = await json(`solve ${GRID} --range 201:240`);
    expect(next.records).toHaveLength(40);
    const agrees = ({ objective }, k) => isClose(objective, plain.records[k].objective);
    expect(next.records.every(agrees)).toBe(true);
  });

  test.each(METHODS)("--method %s gives a model whose answers are proved", async (method) => {
    const learn = await json(`learn ${NOISY} --method ${method} --out ${method}.lpfold`);
    expect(learn).toMatchObject({ status: 0, records: [{ training: { instances: 40 } }] });
    const { records, stderr } = await json(`solve feed.lp --model ${method}.lpfold`);
    expect(records).toMatchObject([{ status: "optimal", objective: expect.closeTo(10.5, 6) }]);
    expect(stderr.includes("--approximate")).toBe(!["auto", "edges", "starts"].includes(method));
  });

  test("--solver glpk learns, and evaluation still compares with HiGHS", async () => {
    await lpfold(`learn ${NOISY} --method hull -k 2 --solver glpk --out glpk.lpfold`);
    const run = await json(`evaluate ${NOISY} --model glpk.lpfold --solver glpk --approximate`);
    expect(run.records).toMatchObject([{ baseline: "highs", disagreements: 0 }]);
    expect(run.stderr).toBe("");
  });

  test("--origin is read by name", async () => {
    const learn = `learn ${NOISY} --method pca -k 2 --out origin.lpfold --origin`;
    save("inside.csv", "\ufeffColumn;Value\r\nrye;4\r\noats;1\r\n");
    save("outside.csv", "rye,1\noats,4\n");
    save("mistyped.csv", "column,value\nray,4\n");
    expect(await lpfold(learn, "inside.csv")).toMatchObject({ status: 0, stderr: "" });
    expect((await lpfold(learn, "outside.csv")).stderr).toMatch(/^error: .*origin/);
    expect((await lpfold(learn, "mistyped.csv")).stderr).toMatch(/line 2.*did you mean "rye"/);
  });

  test("instances with no optimum are counted", async () => {
    save("some.csv", "rhs:need\n2\n9\n3\n4\n");
    const { status, stdout } = await lpfold("learn feed.lp --scenarios some.csv --out some.lpfold");
    expect([status, stdout]).toEqual([0, expect.stringContaining("1 infeasible")]);
  });

  test.each([
    ["learn absent.lp --out feed.lp/m.lpfold", /cannot be written/],
    ["learn feed.lp --out grid", /not a folder/],
    ["learn feed.lp --out feed.lp", /is an input too/],
    [`learn ${GRID} --range 1:20 --method pca --out no.lpfold`, /edges/],
  ])("%s is refused", async (words, cause) => {
    expect(await lpfold(words)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
    expect(existsSync(path("no.lpfold"))).toBe(false);
  });
});

describe.concurrent("reports", () => {
  test("evaluate times only its range, and prints guarantees", async () => {
    const evaluate = `evaluate ${GRID} --range 201: --model grid.lpfold`;
    expect((await json(evaluate)).records).toMatchObject([
      {
        instances: 40,
        disagreements: 0,
        model: { statuses: { optimal: 40 } },
        guarantees: { instances: 40, gapQuantile: { upper: 0 } },
      },
    ]);
    const { stdout } = await lpfold(evaluate);
    expect(stdout).toMatch(/Warm HiGHS.*Cold HiGHS.*all proved.*Mean solution.*i\.i\.d\./s);
    expect(stdout).not.toMatch(/gap/);
  });

  test("inspect says what varies", async () => {
    expect((await json(`inspect ${NOISY}`)).records).toMatchObject([
      { instances: 40, kinds: [{ kind: "cost", varying: 2 }], varyingEqualities: 0 },
    ]);
    expect((await lpfold(`inspect ${GRID}`)).stdout).toMatch(/pca, sga, colrand +no/);
    expect((await lpfold("inspect feed.lp")).stdout).toContain("Nothing varies");
  });

  test("inspect names what a model keeps, and refuses a cut one", async () => {
    const [{ subspace, moving }] = (await json("inspect grid.lpfold")).records;
    expect(moving).toHaveLength(subspace.columns);
    expect((await lpfold("inspect grid.lpfold")).stdout).toContain(moving[0].name);
    save("cut.lpfold", readFileSync(path("grid.lpfold")).subarray(0, 300));
    const cut = await lpfold("inspect cut.lpfold");
    expect(cut).toMatchObject({ status: 2, stderr: expect.stringContaining("model") });
  });

  test("bound gives the sample size at which the error is epsilon", async () => {
    const bound = "bound --rows 100 --columns 1e6 -k 10 --epsilon 0.2";
    const [{ pdimLower, pdimUpper, samples }] = (await json(bound)).records;
    expect(pdimLower).toBe((1e6 - 20) * 10);
    expect(pdimUpper).toBeGreaterThan(pdimLower);
    expect((await json(`${bound} --instances ${samples}`)).records[0].error).toBeCloseTo(0.2, 6);
    expect((await lpfold(bound)).stdout).toContain("9,999,800");
    expect((await lpfold("bound --rows 5 --columns 5 -k 6")).status).toBe(2);
  });

  test("demo agrees with HiGHS and says what to try next", async () => {
    const { status, stdout, stderr } = await lpfold("demo");
    expect(stdout).toMatch(/1,344 optimal.* 0 disagreements.*lpfold generate/s);
    expect([status, stderr]).toEqual([0, ""]);
  });
});

describe.concurrent("generate", () => {
  test.each([
    "packing --rows 3 --columns 8",
    "maxflow --vertices 6 --arcs 12",
    "mincostflow --vertices 6 --arcs 12",
  ])("%s writes what solve reads", async (words) => {
    const [out] = words.split(" ");
    const [{ base, scenarios }] = (await json(`generate ${words} --count 3 --out ${out}`)).records;
    const { records } = await json("solve", base, "--scenarios", scenarios);
    expect(records.map(({ status }) => status)).toEqual(["optimal", "optimal", "optimal"]);
  });

  test("noise is seeded, and draws again where there is no optimum", async () => {
    const noise = async (out, flags) => {
      const run = await json(
        `generate noise --base feed.lp --rhs 0.6 --count 40 --out ${out} ${flags}`,
      );
      return { ...run.records[0], table: readFileSync(path(`${out}/scenarios.csv.gz`), "hex") };
    };
    const [a, b, c] = [
      await noise("a", "--seed 1"),
      await noise("b", "--seed 1"),
      await noise("c", "--keep-all"),
    ];
    expect(a.table).toBe(b.table);
    expect(a.table).not.toBe(c.table);
    expect([a.redrawn > 0, c.redrawn]).toEqual([true, 0]);
    expect((await lpfold("solve", a.base, "--scenarios", a.scenarios)).stdout).toContain(
      "40 optimal",
    );
  });

  test.each([
    ["generate noise --out x", /--base/],
    ["generate packing --cost 0.1 --out x", /packing has no --cost/],
    ["generate packing --rows 1e5 --columns 1e4 --out x", /--limit entries/],
    ["reproduce --datasets israel --out x", /Data-Netlib/],
    ["reproduce --datasets pakcing --out x", /no data set "pakcing"/],
  ])("%s is refused", async (words, cause) => {
    expect(await lpfold(words)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });
});

test("reproduce writes its results, and runs only what is missing the next time", async () => {
  const reproduce = "reproduce --datasets Packing,stair -k max --training 4 --test 2 --out paper";
  const first = await json(reproduce);
  expect(first.stderr).toMatch(/stair, so only packing will run/);
  expect(first.records).toMatchObject(
    ["full", "colrand", "pca", "sga"].map((method) => ({
      dataset: "packing",
      method,
      columns: 500,
    })),
  );
  expect(readFileSync(path("paper/records.jsonl"), "utf8")).toBe(first.stdout);
  expect(readFileSync(path("paper/records.csv"), "utf8")).toMatch(/^dataset,method,k,/);
  expect(readdirSync(path("paper")).filter((name) => name.endsWith(".svg"))).toHaveLength(3);

  const cell = readdirSync(path("paper/cells/dense")).find((name) => name.includes("pca"));
  save(`paper/cells/dense/${cell}`, '{"dataset":"pack');
  const second = await json(reproduce);
  const sameTime = second.records.map(
    ({ trainMs, ms }, k) => trainMs === first.records[k].trainMs && ms === first.records[k].ms,
  );
  expect(sameTime).toEqual([true, true, false, true]);
  expect(second.records[2].ratio).toBe(first.records[2].ratio);
  expect((await lpfold(reproduce)).stdout).toMatch(/Packing +pca +50 +\d\.\d{3} +0\.976/);
});
