import { existsSync } from "node:fs";
import { readModel, writeModel } from "@lpfold/io";
import { beforeAll, describe, expect, test } from "vitest";
import { feedLp, workspace } from "./cli.js";

const { json, lpfold, path, save } = workspace();
const SOLVE = "solve feed.lp --scenarios needs.csv";
const OPTIMA = [4.5, 7.5, 2, 10.5].map((objective) => expect.closeTo(objective, 9));
const column = ({ records }, field) => records.map((record) => record[field]);

beforeAll(() => {
  save("feed.lp", feedLp(4));
  save("needs.csv", "rhs:need\n2\n3\n1\n4\n");
});

describe.concurrent("solve with no model", () => {
  test("learns as it goes, and --save-model keeps what it learned", async () => {
    const first = await json(`${SOLVE} --save-model learned.lpfold`);
    expect(column(first, "objective")).toEqual(OPTIMA);
    expect(column(first, "route")).toContain("projected");
    const again = await json(`${SOLVE} --model learned.lpfold`);
    expect(column(again, "objective")).toEqual(OPTIMA);
    expect(again.records[0].route).toBe("projected");
  });

  test("with --no-learn solves each instance in full", async () => {
    const plain = await json(`${SOLVE} --no-learn`);
    expect(column(plain, "objective")).toEqual(OPTIMA);
    expect(column(plain, "route")).toEqual(Array(4).fill("full"));
  });

  test("leaves a few instances of a large LP to HiGHS", async () => {
    const sum = Array.from({ length: 25_000 }, (_, k) => `x${k}`).join("\n + ");
    save("wide.lp", `Minimize\n z: ${sum}\nSubject To\n need: ${sum} >= 1\nEnd\n`);
    save("eleven.csv", `need\n${"2\n".repeat(11)}`);
    const solve = "solve wide.lp --scenarios eleven.csv";
    const [ten, eleven] = await Promise.all([json(`${solve} --range 1:10`), json(solve)]);
    expect([ten.records[1].route, eleven.records[1].route]).toEqual(["full", "projected"]);
  });

  test("stays exact under --approximate", async () => {
    const result = await json(`${SOLVE} --approximate`);
    expect(column(result, "objective")).toEqual(OPTIMA);
    expect(result.stderr).toMatch(/every instance is solved exactly/);
  });

  test("saves nothing if no instance has an optimum", async () => {
    save("none.lp", feedLp(9));
    const { status, stderr, records } = await json("solve none.lp --save-model none.lpfold");
    expect([status, records[0].status]).toEqual([2, "infeasible"]);
    expect(stderr).toMatch(/none\.lpfold: not written: no instance had an optimum/);
    expect(existsSync(path("none.lpfold"))).toBe(false);
  });
});

test("--solver leaves the model's own choice of solver in the saved model", async () => {
  await lpfold(`${SOLVE} --save-model own.lpfold`);
  const file = path("own.lpfold");
  await writeModel(file, { ...(await readModel(file)), reducedSolver: "full" });
  expect(column(await json(`${SOLVE} --model own.lpfold`), "objective")).toEqual(OPTIMA);
  await lpfold(`${SOLVE} --model own.lpfold --solver dense --save-model kept.lpfold`);
  expect((await readModel(path("kept.lpfold"))).reducedSolver).toBe("full");
});
