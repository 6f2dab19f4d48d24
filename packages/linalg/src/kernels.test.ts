import { seededRandom } from "@lpfold/core/internal";
import { expect, test } from "vitest";
import { Arena } from "./arena.js";
import { plain, simd } from "./generated/wasm.js";
import { NOTE, REPORT } from "./kernels.js";
import { Sweep } from "./sweep.js";

/** Runs every kernel that has a SIMD form on seeded vectors, and gives all that they produce. */
function runKernels(binaries, length) {
  const random = seededRandom(length);
  const arena = new Arena(16384, binaries);
  const { kernels } = arena;
  const draw = (count, make) => arena.reals(Array.from({ length: count }, make));
  // The LP has `length` columns and rows, and column j has one entry, in row j.
  const z = draw(2 * length, () => random.normal());
  const lower = draw(2 * length, () => [-1, -Infinity, 0][random.below(3)]);
  const upper = draw(2 * length, () => [1, Infinity, 0.5][random.below(3)]);
  const [cost, entry] = [0, 0].map(() => draw(length, () => random.below(3) * random.normal()));
  const prices = draw(3 * length + NOTE.length, () => random.below(3) * random.normal());
  const unit = draw(2 * length, () => 1);
  const start = arena.indices(Array.from({ length: length + 1 }, (_, j) => j));
  const [list, report] = [arena.indices(2 * length), arena.reals(REPORT.length)];
  const room = [2, 8].map((count) => arena.reals(count * length + 2));
  const at = (...arrays) => arrays.map((array) => array.byteOffset);
  const [Z, L, U, C, P, UNIT] = at(z, lower, upper, cost, prices, unit);
  const inputs = [
    z.subarray(0, length),
    lower,
    upper,
    cost,
    entry,
    prices.subarray(length, 2 * length),
  ].map((array) => [...array]);
  kernels.bindLp(length, length, ...at(start, start, entry, unit, ...room, list, report));
  kernels.bindTolerances(1e-14, 1e-14, 1e-14, 1e-5, 1e-2, 1e-14);
  const breaches = [...list.subarray(0, kernels.measurePoint(Z, L, U, C, 0, 0, 0))];
  kernels.price(P, C, 1, 0, 0, 0);
  const slack = [...list.subarray(0, kernels.findSlack(Z, L, U, C, P, 0.8, 0, 0, false, 1))];
  const sizes = [kernels.minProduct(length, Z, C), kernels.maxProduct(length, Z, C)];
  const dot = kernels.dot(length, Z, C);
  kernels.axpy(length, 0.3, C, Z);
  kernels.dropSmall(length, Z, UNIT, 0.5);
  const flags = kernels.copyRuns(1, arena.indices([0, 0, length]).byteOffset, Z, C, 2);
  const produced = { report: [...report], prices: [...prices], copied: [...cost] };
  return { inputs, dot, sizes, breaches, slack, flags, ...produced };
}

const LENGTHS = [0, 1, 2, 3, 4, 7, 18, 61];

test.each(LENGTHS)("the plain kernels give the same bits as SIMD on %i numbers", (length) => {
  expect(runKernels({ simd: plain, plain }, length)).toEqual(runKernels({ simd, plain }, length));
});

test.each(LENGTHS)("the kernels follow their definitions on %i numbers", (length) => {
  const { inputs, ...got } = runKernels(undefined, length);
  const [x, lower, upper, cost, entry, y] = inputs;
  const z = [...x, ...x.map((value, j) => entry[j] * value)];
  const d = [...cost.map((c, j) => c - entry[j] * y[j]), ...y];
  const above = (numbers, limit) => [...numbers.keys()].filter((i) => numbers[i] > limit);
  const breach = z.map((value, v) => Math.max(0, lower[v] - value, value - upper[v]));
  const term = z.map((value, v) =>
    d[v] === 0 ? 0 : Math.abs(d[v] * (value - (d[v] > 0 ? lower[v] : upper[v]))),
  );
  const worth = x.map((value, j) => value * cost[j]);
  const sizes = worth.filter((size) => size !== 0).map(Math.abs);
  expect(got.dot).toBeCloseTo(
    worth.reduce((a, b) => a + b, 0),
    12,
  );
  expect(got.report[REPORT.objective]).toBeCloseTo(got.dot, 12);
  expect(got.sizes).toEqual([Math.min(...sizes), Math.max(0, ...sizes)]);
  expect(got.breaches).toEqual(above(breach, 0));
  expect(got.report[REPORT.violation]).toBe(Math.max(0, ...breach));
  expect(got.slack).toEqual(above(term, 0.8));
  expect(got.report[REPORT.slack]).toBeGreaterThanOrEqual(term.reduce((a, b) => a + b, 0));
  expect(got.copied).toEqual(
    x.map((value, j) => value + 0.3 * cost[j]).map((value) => (Math.abs(value) < 0.5 ? 0 : value)),
  );
});

test.each([1, -1])("leastRow finds the best row for the sign %i", (sign) => {
  const random = seededRandom(3);
  const draw = () => Array.from({ length: 7 }, () => random.normal());
  const [x, ...rows] = Array.from({ length: 20 }, draw);
  const products = rows.map((row) => sign * row.reduce((sum, a, j) => sum + a * x[j], 0));
  const arena = new Arena(4096);
  const [table, X] = [rows.flat(), x].map((numbers) => arena.reals(numbers).byteOffset);
  expect(arena.kernels.leastRow(rows.length, 7, table, X, sign)).toBe(
    products.indexOf(Math.min(...products)),
  );
});

test("a runtime that cannot validate the SIMD build gets the plain one", () => {
  expect(runKernels({ simd: btoa("no such instructions"), plain }, 7)).toEqual(
    runKernels(undefined, 7),
  );
});

test("a sweep gives the bits of its steps taken in order, both ways", () => {
  const random = seededRandom(1);
  const target = Array.from({ length: 300 }, () => random.below(40));
  const source = target.map((t) => (t + 1 + random.below(39)) % 40);
  const weight = target.map(() => random.normal());
  const sweep = new Sweep(40, { target, source, weight });
  const expected = Float64Array.from({ length: 40 }, () => random.normal());
  sweep.vector.set(expected);
  sweep.forward();
  for (let s = 0; s < 300; s++) expected[target[s]] += weight[s] * expected[source[s]];
  expect(sweep.vector).toEqual(expected);
  for (const places of [[3], [3], [3], [3], [3, 17], [17], [17], [3, 17], []]) {
    const results = ["forwardSparse", "forward"].map((way) => {
      sweep.vector.fill(0);
      for (const place of places) sweep.vector[place] = 1 + place;
      sweep[way]();
      return sweep.vector.map((value) => value + 0);
    });
    expect(results[0]).toEqual(results[1]);
  }
  sweep.vector.set(expected);
  sweep.transposed();
  for (let s = 299; s >= 0; s--) expected[source[s]] += weight[s] * expected[target[s]];
  expect(sweep.vector).toEqual(expected);
});

test("a released arena's memory comes back as zeros, to one arena only", () => {
  const first = new Arena(800);
  const { buffer } = first.reals(100).fill(7);
  first.release();
  const [second, third] = [new Arena(1600).reals(200), new Arena(800).reals(100)];
  expect([second.buffer === buffer, third.buffer === buffer]).toEqual([true, false]);
  expect(second).toEqual(new Float64Array(200));
});
