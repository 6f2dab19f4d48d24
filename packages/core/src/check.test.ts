import { expect, test } from "vitest";
import { blend } from "../../../test/support/blend.js";
import { check, createLp, InputError } from "./index.js";

test("proves an optimum with its duals", () => {
  const { bound, ...verdict } = check(blend(), [1.5, 2.5], [3, -1]);
  expect(verdict).toEqual({ objective: 10.5, violation: 0, feasible: true, optimal: true });
  expect(bound).toBeLessThanOrEqual(10.5);
  expect(bound).toBeCloseTo(10.5, 9);
});

test("calls nothing optimal without duals", () => {
  expect(check(blend(), [1.5, 2.5])).toMatchObject({ bound: null, feasible: true, optimal: false });
});

test("bounds the optimum from a worse point, in both senses", () => {
  expect(check(blend(), [0, 4], [3, -1])).toMatchObject({
    objective: 12,
    bound: expect.closeTo(10.5, 9),
    optimal: false,
  });
  const mirrored = { ...blend({ sense: "max", constant: 1 }), cost: Float64Array.of(-2, -3) };
  expect(check(mirrored, [0, 4], [-3, 1])).toMatchObject({
    objective: -11,
    bound: expect.closeTo(-9.5, 9),
    optimal: false,
  });
});

test.each([
  ["a row's dual has the wrong sign", [3, 1]],
  ["a column with no upper bound has a negative reduced cost", [4, -2]],
  ["a dual is NaN", [NaN, -1]],
  ["a dual is infinite", [Infinity, -1]],
])("proves no bound when %s", (_, duals) => {
  expect(check(blend(), [1.5, 2.5], duals)).toMatchObject({ bound: null, optimal: false });
});

test("measures a breach relative to its limit", () => {
  expect(check(blend(), [1.5, 1.5], [3, -1])).toMatchObject({
    violation: 0.25,
    feasible: false,
    optimal: false,
  });
  expect(check(blend(), [-0.5, 9]).violation).toBe(0.5);
});

test.each([NaN, Infinity])("never passes a point that holds %d", (value) => {
  expect(check(blend(), [1.5, value], [3, -1])).toMatchObject({
    violation: Infinity,
    feasible: false,
  });
});

test("no point lies between crossed bounds", () => {
  const lp = createLp({ columns: [{ name: "x", lower: 2, upper: 1 }], rows: [] });
  expect([1, 1.5, 2].map((x) => check(lp, [x]).feasible)).toEqual([false, false, false]);
});

test("huge terms do not hide that a row's limits cross", () => {
  const lp = createLp({
    columns: [{ name: "x" }, { name: "y" }],
    rows: [{ name: "r", terms: { x: 1, y: -1 }, lower: 1, upper: 1 - 1e-9 }],
  });
  expect(check(lp, [1e7 + 1, 1e7], [0]).optimal).toBe(false);
});

test("tiny costs do not make every point optimal", () => {
  const lp = { ...blend(), cost: Float64Array.of(2e-9, 3e-9) };
  expect(check(lp, [0, 4], [3e-9, 0]).optimal).toBe(false);
  expect(check(lp, [1.5, 2.5], [3e-9, -1e-9]).optimal).toBe(true);
});

test("lets a row of huge terms off its rounding, and no more", () => {
  const columns = [{ name: "x" }, { name: "y" }];
  const lp = createLp({
    columns,
    rows: [{ name: "same", terms: { x: 1, y: -1 }, lower: 0, upper: 0 }],
  });
  expect(check(lp, [1e13 + 0.002, 1e13]).feasible).toBe(true);
  expect(check(lp, [1e13 + 100, 1e13]).feasible).toBe(false);
});

test("huge duals that cancel prove nothing", () => {
  const row = { terms: { x: 1, y: 1 }, lower: 1, upper: 1 };
  const lp = createLp({
    columns: [
      { name: "x", cost: 1 },
      { name: "y", cost: 0.5 },
    ],
    rows: [
      { name: "once", ...row },
      { name: "twice", ...row },
    ],
  });
  for (const size of [1e6, 1e15]) {
    const { optimal, bound } = check(lp, [1, 0], [size + 1, -size]);
    expect([optimal, (bound ?? 0) <= 0.5]).toEqual([false, true]);
    expect(check(lp, [0, 1], [size + 0.5, -size]).optimal).toBe(true);
  }
});

test("a breach that decides the optimum is no optimum, however small", () => {
  const lp = createLp({
    sense: "max",
    columns: [
      { name: "grow", cost: 1, upper: 0.8 },
      { name: "make", upper: 0 },
    ],
    rows: [{ name: "trace", terms: { make: 1, grow: -5e-12 }, lower: 0 }],
  });
  expect(check(lp, [0.8, 0], [0])).toMatchObject({ feasible: true, optimal: false });
  expect(check(lp, [0, 0], [-2e11]).optimal).toBe(true);
});

test("proves a point and duals that are only as exact as a solver's", () => {
  expect(check(blend(), [1.5 + 1e-8, 2.5 - 3e-8], [3 + 1e-8, -1]).optimal).toBe(true);
});

test("refuses arrays that do not fit", () => {
  const lp = blend();
  expect(() => check(lp, [1])).toThrow(InputError);
  expect(() => check({ ...lp, rowLower: new Float64Array(1) }, [1, 1])).toThrow(/rowLower has 1/);
  const matrix = { ...lp.matrix, index: Int32Array.of(0, 7, 0) };
  expect(() => check({ ...lp, matrix }, [1, 1])).toThrow(/column 0 .* out of order or range/);
});
