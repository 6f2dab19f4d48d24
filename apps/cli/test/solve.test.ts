import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { feedLp, MAIN, parseLines, workspace } from "./cli.js";

const { json, lpfold, path, save, shell, start } = workspace();
const read = (name) => readFileSync(path(name), "utf8");
const OTHER_LP = "Maximize\n z: 4 barley\nSubject To\n room: barley <= 2\nEnd\n";
const LONG = "solve feed.lp --scenarios long.csv";
const LONG_ROWS = 400_000;

beforeAll(async () => {
  save("feed.lp", feedLp(4));
  save("other.lp", OTHER_LP);
  save("needs.csv", "id,rhs:need\na,2\nb,3\nc,4\nd,5\ne,6\nf,7\n");
  save("long.csv", `rhs:need\n${"2\n3\n4\n5\n".repeat(LONG_ROWS / 4)}`);
  await lpfold("learn feed.lp --scenarios needs.csv --method edges --out feed.lpfold");
});

describe.concurrent("answers", () => {
  test.each(["highs", "glpk", "dense"])("%s gives values and duals by name", async (solver) => {
    const { records, stderr } = await json(`solve feed.lp --values --solver ${solver}`);
    expect(stderr).toBe("");
    expect(records).toEqual([
      {
        id: "feed.lp",
        status: "optimal",
        objective: 10.5,
        bound: expect.closeTo(10.5, 9),
        route: "full",
        violation: 0,
        proved: true,
        ms: expect.any(Number),
        values: { oats: 1.5, rye: 2.5 },
        duals: { need: 3, cap: -1 },
      },
    ]);
  });

  test("a model answers a range, and an infeasible LP is an answer", async () => {
    const { status, records } = await json(
      "solve feed.lp --scenarios needs.csv --range 4: --model feed.lpfold --save-model wide.lpfold",
    );
    expect(status).toBe(0);
    expect(records).toMatchObject([
      { id: "d", status: "optimal", objective: 13.5, route: "projected" },
      { id: "e", status: "optimal", objective: 16.5 },
      { id: "f", status: "infeasible", objective: null },
    ]);
    expect((await json("solve feed.lp --model wide.lpfold")).records[0].objective).toBe(10.5);
  });

  test("without --json there is a table and a summary", async () => {
    const { stdout, stderr } = await lpfold("solve feed.lp --scenarios needs.csv --values");
    expect(stdout).toMatch(/^c +optimal +10\.5 +[a-z]+ +[\d.]+$/m);
    expect(stdout).toMatch(/^ +rye +2\.5$/m);
    expect(stdout).toContain("6 instances: 5 optimal, 1 infeasible.");
    expect(stderr).toBe("");
  });

  test("a bad row gets an error record, the rest are solved, and the status is 2", async () => {
    save("bad.csv", "id,rhs:need\na,2\nb,NaN\nc,4\n");
    const { status, records, stderr } = await json("solve feed.lp --scenarios bad.csv");
    expect(records.map((record) => record.status)).toEqual(["optimal", "error", "optimal"]);
    expect(records[1].message).toMatch(/bad\.csv, line 3.*NaN/);
    expect(stderr).toContain(records[1].message);
    expect(status).toBe(2);
  });

  test("a foreign LP among matching ones is warned about and solved in full", async () => {
    save("mixed/day1.lp", feedLp(2));
    save("mixed/day2.lp", OTHER_LP);
    save("mixed/day10.lp", feedLp(3));
    const { status, records, stderr } = await json("solve mixed --model feed.lpfold --values");
    expect(records).toMatchObject([
      { id: "day1.lp", objective: 4.5 },
      { id: "day2.lp", objective: 8, route: "full", values: { barley: 2 } },
      { id: "day10.lp", objective: 7.5 },
    ]);
    expect(stderr).toMatch(/^warning: .*day2\.lp.*solved in full\n$/);
    expect(status).toBe(0);
  });

  test("--out chooses its format by extension", async () => {
    await lpfold("solve feed.lp --values --out answers/a.csv");
    expect(read("answers/a.csv")).toMatch(/^id,status,.*value:oats.*\nfeed\.lp,optimal,10\.5,/);
    const { stdout } = await json("solve feed.lp --scenarios needs.csv --out answers/a.jsonl");
    expect(parseLines(stdout)).toHaveLength(6);
    expect(read("answers/a.jsonl")).toBe(stdout);
  });

  test.each(["", " --json"])("control characters do not reach the terminal%s", async (flag) => {
    save(`odd${flag.length}.csv`, 'id,rhs:need\n"a\x1b[2J\x9b",2\nb,\x1b[31m\n');
    const { stdout, stderr } = await lpfold(
      `solve feed.lp --scenarios odd${flag.length}.csv${flag}`,
    );
    expect(stdout).toContain("a\\u001b[2J\\u009b");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  });
});

describe.concurrent("refusals", () => {
  test.each([
    ["solve", /missing required argument/],
    ["slove feed.lp", /Did you mean solve/],
    ["solve absent.lp", /absent\.lp: there is no such file/],
    ["solve feed.lp --gap 0.1 --approximate", /cannot be used with/],
    ["solve feed.lp --gap abc", /--gap.*Give a number/],
    ["solve feed.lp --range 3:2", /Give A:B/],
    ["solve feed.lp --out a.xlsx", /\.csv or \.jsonl/],
    ["solve feed.lp --scenarios needs.csv --out needs.csv", /is an input too/],
    ["solve feed.lp --no-learn --save-model m.lpfold", /cannot be used with/],
    ["solve feed.lp --out m.csv --save-model ./m.csv", /need a file each/],
    ["solve feed.lp --select oat", /"oat" matches no column or row; did you mean "oats"/],
    ["solve feed.lp --limit fileBytes=20", /raise it with --limit fileBytes=N/],
    ["solve other.lp --model feed.lpfold", /other\.lp.*the model/],
    ["solve feed.lp --model needs.csv", /needs\.csv.*model/],
  ])("%s", async (words, cause) => {
    const { status, stdout, stderr } = await lpfold(words);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, stdout]).toEqual([2, ""]);
  });

  test("a file on standard input is not written over", async () => {
    const { stderr } = await shell('"$@" solve feed.lp --scenarios - --out needs.csv < needs.csv');
    expect(stderr).toMatch(/is an input too/);
  });

  test("a refused source leaves the old --out file alone", async () => {
    save("kept.csv", "earlier answers");
    expect((await lpfold("solve other.lp --model feed.lpfold --out kept.csv")).status).toBe(2);
    expect(read("kept.csv")).toBe("earlier answers");
  });

  test("without the GLPK package only --solver glpk is refused", async () => {
    const home = join(MAIN, "../..");
    cpSync(join(home, "dist"), path("bare/dist"), { recursive: true });
    cpSync(join(home, "package.json"), path("bare/package.json"));
    mkdirSync(path("bare/node_modules/@lpfold"), { recursive: true });
    for (const name of Object.keys(JSON.parse(read("bare/package.json")).dependencies)) {
      symlinkSync(join(home, "node_modules", name), path(`bare/node_modules/${name}`));
    }
    const solve = '"$1" bare/dist/main.js solve feed.lp';
    const { status, stdout, stderr } = await shell(`${solve} && ${solve} --solver glpk`);
    expect(stdout).toContain("10.5");
    expect(stderr).toMatch(/needs the package @lpfold\/solver-glpk/);
    expect(status).toBe(2);
  });
});

describe("faults", () => {
  test("a closed pipe ends the work quietly", async () => {
    const { child, ended } = start(`${LONG} --json`);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
  });

  test.each(["SIGINT", "SIGTERM"])("%s keeps the finished answers", async (signal) => {
    const { child, ended } = start(`${LONG} --model feed.lpfold --json --out ${signal}.jsonl`);
    for (let chunks = 0; chunks < 5; chunks++) await once(child.stdout, "data");
    child.kill(signal);
    const result = await ended;
    const { length } = parseLines(result.stdout);
    expect(result.signal).toBe(signal);
    expect(length).toBeLessThan(LONG_ROWS);
    expect(result.stderr).toBe(`Stopped after ${length.toLocaleString("en-US")} instances.\n`);
    expect(read(`${signal}.jsonl`)).toBe(result.stdout);
  });

  test.skipIf(!existsSync("/dev/full"))(
    "a full disk under standard output is status 1",
    async () => {
      const { status, stderr } = await shell('"$@" solve feed.lp > /dev/full');
      expect(stderr).toBe("error: standard output cannot be written: the disk is full\n");
      expect(status).toBe(1);
    },
  );

  test("when --out can grow no more, it ends with a whole record", async () => {
    const { status, stderr } = await shell(`ulimit -f 8; "$@" ${LONG} --out cut.jsonl`);
    expect(stderr).toMatch(/^error: cut\.jsonl: cannot be written/);
    expect(status).toBe(1);
    expect(read("cut.jsonl")).toMatch(/}\n$/);
  });

  test("a model that cannot be written leaves the old one, and nothing else", async () => {
    save("models/old.lpfold", "the old model");
    const { status } = await shell('ulimit -f 0; "$@" learn feed.lp --out models/old.lpfold');
    expect(status).toBe(1);
    expect(readdirSync(path("models"))).toEqual(["old.lpfold"]);
    expect(read("models/old.lpfold")).toBe("the old model");
  });
});
