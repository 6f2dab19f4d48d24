import { readLp } from "@lpfold/io";
import { describe, expect, test } from "vitest";
import { DATA, netlibTable, withData } from "../../../test/support/data.js";
import { isClose, violationOf } from "../../../test/support/judge.js";
import { sparseSolver } from "./index.js";

const SLOW = /^(dfl001|pilot87)\./;

describe.skipIf(!DATA)(withData("Netlib"), () => {
  test("every LP reaches its reference optimum", async () => {
    const wrong = [];
    for (const { file, path, objective } of netlibTable()) {
      if (SLOW.test(file) && !process.env.LPFOLD_SLOW) continue;
      const lp = await readLp(path);
      const result = sparseSolver.open().solve(lp);
      const isRight = result.status === "optimal" && isClose(result.objective, objective);
      if (!isRight || violationOf(lp, result.values) > 1e-6) wrong.push(file);
    }
    expect(wrong).toEqual([]);
  });
});
