import { seededRandom } from "@lpfold/core/internal";
import { fromTriplets } from "@lpfold/linalg";
import { loadHighs } from "@lpfold/solver-highs";
import { expect, test } from "vitest";
import { faultsOfOptimum, isClose } from "../../../test/support/judge.js";
import { denseSolver } from "./index.js";

const highs = await loadHighs();

/** The first rows and columns of one nearly full matrix, with new costs and limits each time. */
function denseLp(rows, columns, seed, { slack = 1, upper = 1 } = {}) {
  const entries = { row: [], column: [], value: [] };
  for (let j = 0; j < columns; j++) {
    const line = seededRandom(j);
    for (let i = 0; i < rows; i++) {
      const value = line.normal();
      if (Math.abs(value) < 0.1) continue;
      entries.row.push(i);
      entries.column.push(j);
      entries.value.push(value);
    }
  }
  const random = seededRandom(1000 + seed);
  const drawn = (length, draw) => Float64Array.from({ length }, draw);
  return {
    sense: "min",
    constant: 0,
    cost: drawn(columns, () => random.normal() + 1.5),
    columnLower: new Float64Array(columns),
    columnUpper: new Float64Array(columns).fill(upper),
    rowLower: drawn(rows, (_, i) => (i % 3 ? -Infinity : -12 * random.uniform() - slack)),
    rowUpper: drawn(rows, () => 12 * random.uniform() + slack),
    matrix: fromTriplets(rows, columns, entries),
  };
}

test("a large dense LP, whose slack rows sleep, agrees with HiGHS as it changes and grows", () => {
  const [session, reference] = [denseSolver.open(), highs.open()];
  const open = (lp) => ({ ...lp, rowLower: lp.rowLower.fill(-Infinity), cost: lp.cost.fill(-1) });
  const lps = [
    denseLp(150, 800, 0),
    denseLp(150, 800, 1),
    denseLp(150, 800, 2, { upper: 0.01, slack: -6 }),
    denseLp(160, 800, 3),
    open(denseLp(160, 820, 4, { upper: Infinity })),
    denseLp(165, 830, 5),
  ];
  const statuses = lps.map((lp) => {
    const result = session.solve(lp, { costs: true, bounds: true, matrix: false });
    const expected = reference.solve(lp);
    expect(result.status).toBe(expected.status);
    if (result.status !== "optimal") return result.status;
    expect(isClose(result.objective, expected.objective)).toBe(true);
    expect(faultsOfOptimum(lp, { ...result, bound: result.objective })).toEqual([]);
    return result.status;
  });
  expect(new Set(statuses)).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
});
