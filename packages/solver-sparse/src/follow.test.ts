import { packNumbers, seededRandom, slotsOf, viewNumbers } from "@lpfold/core/internal";
import { fromTriplets } from "@lpfold/linalg";
import { loadHighs } from "@lpfold/solver-highs";
import { expect, test } from "vitest";
import { faultsOfOptimum, objectiveOf } from "../../../test/support/judge.js";
import * as binaries from "./generated/wasm.js";
import { Simplex } from "./simplex.js";

const highs = await loadHighs();
const SEEDS = Number(process.env.LPFOLD_SEEDS ?? 4);

/** Three entries in each column, within one block of rows. Every other row is an equality, which a point within the bounds meets. */
function sparseLp(random, rows, block = rows) {
  const columns = 2 * rows;
  const entries = { row: [], column: [], value: [] };
  const activity = new Float64Array(rows);
  for (let j = 0; j < columns; j++) {
    const x = random.uniform();
    const first = (j % rows) - (j % block);
    for (const place of new Set([
      j % block,
      (j + 1 + random.below(3)) % block,
      random.below(block),
    ])) {
      const i = first + place;
      const value = random.below(2) ? 1 + random.below(3) : -1;
      entries.row.push(i);
      entries.column.push(j);
      entries.value.push(value);
      activity[i] += value * x;
    }
  }
  return {
    sense: random.below(2) ? "min" : "max",
    constant: 0,
    cost: Float64Array.from({ length: columns }, () => random.normal()),
    columnLower: new Float64Array(columns).fill(-1),
    columnUpper: new Float64Array(columns).fill(2),
    rowLower: activity.map((value, i) => value - (i % 2)),
    rowUpper: activity.map((value, i) => value + (i % 2)),
    matrix: fromTriplets(rows, columns, entries),
  };
}

function faultsOf(lp, result, reference) {
  const expected = reference.solve(lp);
  if (result.status !== expected.status) return [`${result.status}, not ${expected.status}`];
  if (result.status !== "optimal") return [];
  const objective = objectiveOf(lp, result.values);
  const faults = faultsOfOptimum(lp, { ...result, objective, bound: objective });
  return Math.abs(objective - expected.objective) < 1e-6 ? faults : [...faults, objective];
}

/** One-off changes, each of which is undone for the next. */
function* play(seed, simplex) {
  const random = seededRandom(seed);
  const base = sparseLp(random, 80);
  const slots = slotsOf(base);
  const { lower, upper, entries, columns } = slots;
  const usual = packNumbers(base, slots);
  const changes = [
    (numbers) => (numbers[random.below(columns)] = 3 * random.normal()),
    (numbers) => (numbers[entries + random.below(slots.length - entries)] = random.below(3)),
    (numbers, j = random.below(columns)) => (numbers[lower + j] = numbers[upper + j] = 0),
    (numbers, v = columns + random.below(80)) => {
      [numbers[lower + v], numbers[upper + v]] = [-Infinity, Infinity];
    },
    (numbers) => numbers.set(base.cost.map((cost) => cost + 0.05 * random.normal())),
  ];
  simplex.load(base);
  simplex.setBasis();
  simplex.solve(true, Infinity, Infinity);
  simplex.saveHome();
  let last = usual;
  for (let k = 0; k < 60; k++) {
    const numbers = usual.slice();
    for (let left = random.below(4); left > 0; left--) changes[random.below(5)](numbers);
    const lp = viewNumbers(base, numbers);
    const changed = [...numbers.keys()].filter((slot) => numbers[slot] !== last[slot]);
    if (changed.length > 20) simplex.follow(lp, { costs: true, bounds: true, matrix: true });
    else {
      const values = Float64Array.from(changed, (slot) => numbers[slot]);
      simplex.followListed(Int32Array.of(changed.length, ...changed), values);
    }
    last = numbers;
    if (random.below(3) > 0) simplex.goHome();
    yield { lp, result: simplex.solve(random.below(3) > 0, Infinity, Infinity) };
  }
}

test("a few listed changes lead to HiGHS's answer, from home or from the last basis", () => {
  const faults = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const reference = highs.open();
    for (const { lp, result } of play(seed, new Simplex())) {
      faults.push(...faultsOf(lp, result, reference));
    }
  }
  expect(faults).toEqual([]);
});

test("they give the same bits without SIMD", () => {
  const traceOf = (simplex) =>
    Array.from(play(0, simplex), ({ result }) => [...result.values, ...result.duals, simplex.work]);
  expect(traceOf(new Simplex({ ...binaries, simd: binaries.plain }))).toEqual(
    traceOf(new Simplex()),
  );
});

test("solves that are long enough for steepest edges reach HiGHS's answer", () => {
  const random = seededRandom(1);
  const [simplex, reference] = [new Simplex(), highs.open()];
  const base = sparseLp(random, 600, 20);
  simplex.load(base);
  simplex.setBasis();
  for (const flips of [true, false, true, false]) {
    const lp = { ...base, cost: base.cost.map(() => random.normal()) };
    const { pivots } = simplex;
    simplex.follow(lp, { costs: true, bounds: false, matrix: false });
    expect(faultsOf(lp, simplex.solve(flips, Infinity, Infinity), reference)).toEqual([]);
    expect(simplex.pivots - pivots).toBeGreaterThan(300);
  }
});
