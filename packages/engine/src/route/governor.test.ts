import { expect, test } from "vitest";
import { Governor } from "./governor.js";

/** Plays instances whose full solve takes 1 ms, and gives the mean time. */
function play(governor, count, subspaceMs, handsOver = false) {
  let total = 0;
  for (let t = 0; t < count; t++) {
    const fullMs = governor.resting || handsOver ? 1 : 0;
    const ms = fullMs + (governor.resting ? 0 : subspaceMs);
    governor.record(ms, fullMs);
    total += ms;
  }
  return total / count;
}

test("a subspace that pays is never rested, even after one slow instance", () => {
  const governor = new Governor(1);
  expect(play(governor, 1000, 0.1)).toBeCloseTo(0.1);
  play(governor, 1, 100);
  expect(play(governor, 1000, 0.1)).toBeCloseTo(0.1);
});

test.each([
  ["is slow", 1, 30, false],
  ["always hands over", 1, 0.5, true],
  ["always hands over, with no time to go by", null, 0.5, true],
])("a subspace that %s costs under a tenth in the long run", (_, fullMs, subspaceMs, handsOver) => {
  expect(play(new Governor(fullMs), 10_000, subspaceMs, handsOver)).toBeLessThan(1.1);
});

test("the subspace comes back once it pays again", () => {
  const governor = new Governor(1);
  play(governor, 1000, 5);
  play(governor, 3000, 0.1);
  expect(play(governor, 1000, 0.1)).toBeCloseTo(0.1);
});
