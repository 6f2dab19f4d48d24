import { instantiate } from "@lpfold/core";
import { openEngine } from "@lpfold/engine";
import { learn } from "@lpfold/learners";
import { denseSolver } from "@lpfold/solver-dense";
import { loadHighs } from "@lpfold/solver-highs";
import { describe, expect, test } from "vitest";
import { faultsOfOptimum, isClose } from "./support/judge.js";
import { KINDS, PARTS, randomFamily } from "./support/random-family.js";

const highs = await loadHighs();
/** LPFOLD_SEEDS raises the number of families for a longer hunt. */
const SEEDS = Number(process.env.LPFOLD_SEEDS ?? 30);

function solveCold(lp) {
  const session = highs.open({ careful: true });
  const result = session.solve(lp);
  session.dispose();
  return result;
}

/** Learns near the base, then solves near it and far from it. Counts routes and statuses. */
async function compareWithHighs(kind, reduced, seeds) {
  const solvers = { full: highs, reduced };
  const seen = { projected: 0, widened: 0, full: 0, infeasible: 0, unbounded: 0 };
  const faults = [];
  for (let seed = 0; seed < seeds; seed++) {
    const parts = PARTS.filter((_, bit) => (1 + (seed % 15)) & (1 << bit));
    const { template, draw } = randomFamily(seed, kind, parts, seed % 7 === 0 ? 60 : 15);
    const scenarios = [...draw(1, 0), ...draw(11, 0.03)];
    if (solveCold(template.base).status !== "optimal") continue;
    const model = await learn({ template, scenarios }, { solvers, method: "edges" });
    const engine = openEngine(template, { solvers, model, adaptive: false });
    for (const [i, { values }] of [...draw(6, 0.03), ...draw(8, 0.3), ...draw(6, 2)].entries()) {
      const lp = instantiate(template, values);
      const expected = solveCold(lp);
      const answer = engine.solve(i % 5 === 4 ? lp : values);
      const found = [];
      if (answer.status !== expected.status) found.push(`${answer.status}, not ${expected.status}`);
      else if (answer.status === "optimal") {
        found.push(...faultsOfOptimum(lp, answer));
        if (!isClose(answer.objective, expected.objective)) {
          found.push(`objective ${answer.objective}, not ${expected.objective}`);
        }
      } else if (!answer.proved) found.push(`${answer.status} is not proved`);
      faults.push(
        ...found.map((fault) => `seed ${seed}, instance ${i}, ${answer.route}: ${fault}`),
      );
      seen[answer.status === "optimal" ? answer.route : answer.status]++;
    }
    engine.dispose();
  }
  return { faults, seen };
}

describe.each(KINDS)("on %s families, status and objective equal HiGHS's", (kind) => {
  test("with the dense solver in the subspace", async () => {
    const { faults, seen } = await compareWithHighs(kind, denseSolver, SEEDS);
    expect(faults).toEqual([]);
    expect(seen.projected).toBeGreaterThan(50);
    expect(seen.widened).toBeGreaterThan(10);
    expect(seen.infeasible).toBeGreaterThan(10);
    expect(seen.full, "optima that the subspace gave up on").toBeLessThan(seen.widened / 20);
    expect(seen.unbounded).toBeGreaterThanOrEqual(kind === "open" ? 10 : 0);
  });

  test("with HiGHS in the subspace", async () => {
    const { faults, seen } = await compareWithHighs(kind, highs, SEEDS / 3);
    expect(faults).toEqual([]);
    expect(seen.projected).toBeGreaterThan(20);
  });
});
