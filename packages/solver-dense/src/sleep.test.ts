import { seededRandom } from "@lpfold/core/internal";
import { fromTriplets } from "@lpfold/linalg";
import { loadHighs } from "@lpfold/solver-highs";
import { expect, test } from "vitest";
import { faultsOfOptimum, isClose } from "../../../test/support/judge.js";
import * as binaries from "./generated/wasm.js";
import { denseSolver } from "./index.js";
import { DenseSession } from "./session.js";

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

/** Changes of costs and limits, growth, a matrix that shrinks, and starts from any statuses. */
function* play(seed, session) {
  const random = seededRandom(seed);
  let [rows, columns] = [44, 196];
  for (let step = 0; step < 14; step++) {
    const matrix = step === 9;
    rows += matrix ? -12 : random.below(5);
    columns += matrix ? -7 : random.below(5);
    const lp = denseLp(rows, columns, 20 * seed + step, { slack: random.below(4) ? 1 : -3 });
    if (step % 4 === 3) {
      session.setBasis(Uint8Array.from({ length: rows + columns }, () => random.below(3)));
    }
    yield { lp, result: session.solve(lp, { costs: true, bounds: true, matrix }) };
  }
}

test("an LP that grows past the size at which rows sleep agrees with HiGHS throughout", () => {
  for (let seed = 0; seed < Number(process.env.LPFOLD_SEEDS ?? 2); seed++) {
    const reference = highs.open();
    for (const { lp, result } of play(seed, denseSolver.open())) {
      const expected = reference.solve(lp);
      expect(result.status).toBe(expected.status);
      if (result.status !== "optimal") continue;
      expect(isClose(result.objective, expected.objective)).toBe(true);
      expect(faultsOfOptimum(lp, { ...result, bound: result.objective })).toEqual([]);
    }
  }
});

test("sleeping rows give the same bits without SIMD", () => {
  const traceOf = (simd) =>
    Array.from(play(0, new DenseSession({ simd, plain: binaries.plain })), ({ result }) => [
      ...result.values,
      result.work,
    ]);
  expect(traceOf(binaries.plain)).toEqual(traceOf(binaries.simd));
});
