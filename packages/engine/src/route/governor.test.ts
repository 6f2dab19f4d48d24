import { expect, test } from "vitest";
import { Governor } from "./governor.js";

const RIVAL = 1e6;

/** Plays instances, and gives their mean work beside that of solving the whole LP. */
function play(governor, count, subspaceShare, handsOver = false) {
  let total = 0;
  for (let t = 0; t < count; t++) {
    const share = governor.resting ? 1 : subspaceShare + Number(handsOver);
    governor.record(share * RIVAL, RIVAL);
    total += share;
  }
  return total / count;
}

test("a subspace that pays is never rested, even after one slow instance", () => {
  const governor = new Governor(RIVAL);
  expect(play(governor, 1000, 0.1)).toBeCloseTo(0.1);
  play(governor, 1, 10_000);
  expect(play(governor, 1000, 0.1)).toBeCloseTo(0.1);
});

test.each([
  ["is slow", 30, false],
  ["always hands over", 0.5, true],
])("a subspace that %s costs under a tenth in the long run", (_, share, handsOver) => {
  expect(play(new Governor(RIVAL), 10_000, share, handsOver)).toBeLessThan(1.1);
});

test("the subspace comes back once it pays again", () => {
  const governor = new Governor(RIVAL);
  play(governor, 1000, 5);
  play(governor, 3000, 0.1);
  expect(play(governor, 1000, 0.1)).toBeCloseTo(0.1);
});
