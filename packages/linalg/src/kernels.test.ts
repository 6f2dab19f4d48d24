import { seededRandom } from "@lpfold/core/internal";
import { expect, test } from "vitest";
import { Arena } from "./arena.js";
import { plain, simd } from "./generated/wasm.js";
import { Sweep } from "./sweep.js";

/** Runs every kernel that has a SIMD form on seeded vectors, and gives all that they produce. */
function runKernels(binaries, length) {
  const random = seededRandom(length);
  const arena = new Arena(4096, binaries);
  const { kernels } = arena;
  const draw = (make) => arena.reals(Array.from({ length }, make));
  const z = draw(() => random.normal());
  const d = draw(() => random.below(3) * random.normal());
  const lower = draw(() => [-1, -Infinity, 0][random.below(3)]);
  const upper = draw(() => [1, Infinity, 0.5][random.below(3)]);
  const floor = draw(() => 1);
  const list = arena.indices(length);
  const [Z, D, L, U, F, LIST] = [z, d, lower, upper, floor, list].map((array) => array.byteOffset);
  const inputs = { z: [...z], d: [...d], lower: [...lower], upper: [...upper] };
  const dot = kernels.dot(length, Z, D);
  const breaches = [...list.subarray(0, kernels.findBreaches(length, Z, L, U, F, 1, 0.3, LIST))];
  const slack = [...list.subarray(0, kernels.findSlack(length, Z, L, U, D, 1, 0.8, LIST))];
  const [worst, total] = [kernels.worstBreach(), kernels.slackTotal()];
  kernels.axpy(length, 0.3, D, Z);
  kernels.dropSmall(length, Z, F, 0.5);
  const flags = kernels.copyRuns(1, arena.indices([0, 0, length]).byteOffset, Z, D, 2);
  return { inputs, dot, breaches, worst, slack, total, flags, copied: [...d] };
}

const LENGTHS = [0, 1, 2, 3, 4, 7, 18, 61];

test.each(LENGTHS)("the plain kernels give the same bits as SIMD on %i numbers", (length) => {
  expect(runKernels({ simd: plain, plain }, length)).toEqual(runKernels({ simd, plain }, length));
});

test.each(LENGTHS)("the kernels follow their definitions on %i numbers", (length) => {
  const { inputs, ...got } = runKernels(undefined, length);
  const { z, d, lower, upper } = inputs;
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const above = (numbers, limit) => [...numbers.keys()].filter((i) => numbers[i] > limit);
  const breach = z.map((x, i) => Math.max(0, lower[i] - x, x - upper[i]));
  const term = z.map((x, i) =>
    d[i] === 0 ? 0 : Math.abs(d[i] * (x - (d[i] > 0 ? lower[i] : upper[i]))),
  );
  expect(got.dot).toBeCloseTo(sum(z.map((x, i) => x * d[i])), 12);
  expect(got.breaches).toEqual(above(breach, 0.3));
  expect(got.worst).toBe(Math.max(0, ...breach));
  expect(got.slack).toEqual(above(term, 0.8));
  expect(got.total).toBeCloseTo(sum(term.filter((t) => t <= 0.8)), 12);
  expect(got.copied).toEqual(
    z.map((x, i) => x + 0.3 * d[i]).map((x) => (Math.abs(x) < 0.5 ? 0 : x)),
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
