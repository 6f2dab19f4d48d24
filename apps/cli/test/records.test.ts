import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { feedLp, workspace } from "./cli.js";

const { json, lpfold, path, save } = workspace();
const DAYS = "solve feed.lp --scenarios days.csv";

beforeAll(() => {
  save("feed.lp", feedLp(4));
  save("days.csv", "day,note,need\n2026-01-01,=1+1,1\n2026-01-02,a\x1b[2J,9\n2026-01-03,why,x\n");
  save("open.lp", "Maximize\n z: up + flat\nSubject To\n r: flat <= 1\n s: up >= 0\nEnd\n");
});

describe.concurrent("records", () => {
  test("have labels, the selected numbers, and the reason for no optimum", async () => {
    const flags = "--select r* --select dual:need --reduced-costs --explain --out days-out.csv";
    const [fine, short, bad] = (await json(`${DAYS} ${flags}`)).records;
    expect(fine).toMatchObject({ proved: true, labels: { day: "2026-01-01", note: "=1+1" } });
    expect([fine.values, fine.duals, fine.reducedCosts]).toEqual([
      { rye: 0 },
      { need: 2 },
      { rye: 1 },
    ]);
    expect(short).toMatchObject({ status: "infeasible", proved: true });
    expect(short.conflict.toSorted()).toEqual(["rowlb:need", "rowub:cap", "ub:rye"]);
    expect(short.ray.need / short.ray.cap).toBeCloseTo(-1, 9);
    expect(bad).toMatchObject({ status: "error", proved: false, labels: { note: "why" } });
    const [header, first] = readFileSync(path("days-out.csv"), "utf8").split("\n");
    expect(header).toMatch(
      /,message,value:rye,dual:need,other,proved,day,note,conflict,ray,reducedCost:rye$/,
    );
    expect(first).toMatch(/,0,2,,true,2026-01-01,'=1\+1,,,1$/);
  });

  test("have no ray unless it is asked for", async () => {
    const { records } = await json(DAYS);
    expect(Object.keys(records[1]).join()).toBe(
      "id,status,objective,bound,route,violation,ms,proved,labels",
    );
  });

  test("are explained in the table too", async () => {
    const [days, open] = await Promise.all([
      lpfold(`${DAYS} --explain --reduced-costs`),
      lpfold("solve open.lp --explain"),
    ]);
    expect(days.stdout).toMatch(
      /infeasible .* note: a\\u001b\[2J\n +These limits cannot all hold: .*ub:rye/,
    );
    expect(days.stdout).toMatch(/column +reduced cost\n +oats +0\n +rye +1\n/);
    expect(open.stdout).toMatch(/unbounded.*\n +The objective improves without end along: up \+/);
  });
});
