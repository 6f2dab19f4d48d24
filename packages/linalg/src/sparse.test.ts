import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { equilibrate } from "./equilibrate.js";
import { factorize } from "./lu.js";
import {
  entryColumns,
  findEntry,
  fromTriplets,
  multiply,
  multiplyTransposed,
  transpose,
  valuesInPattern,
  withPlaces,
} from "./sparse.js";

const RUNS = { seed: 1, numRuns: 200 };

const matrices = fc
  .tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9 }))
  .chain(([rows, columns]) =>
    fc
      .array(fc.tuple(fc.nat(rows - 1), fc.nat(columns - 1), fc.integer({ min: -3, max: 3 })), {
        maxLength: 50,
        size: "max",
      })
      .map((entries) => {
        const dense = Matrix.zeros(rows, columns);
        for (const [i, j, a] of entries) dense.set(i, j, dense.get(i, j) + a);
        const [row, column, value] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
        return { dense, sparse: fromTriplets(rows, columns, { row, column, value }) };
      }),
  );

const ramp = (length) => Array.from({ length }, (_, i) => i - 2);
const plain = (numbers) => Array.from(numbers, (x: number) => x + 0);

/** By fraction-free elimination, which is exact in integers. */
function exactRank(dense) {
  let rows = dense.to2DArray().map((row) => row.map(BigInt));
  let rank = 0;
  for (let j = 0; j < dense.columns; j++) {
    const pivot = rows.find((row) => row[j] !== 0n);
    if (!pivot) continue;
    rows = rows
      .filter((row) => row !== pivot)
      .map((row) => row.map((a, k) => a * pivot[j] - pivot[k] * row[j]));
    rank++;
  }
  return rank;
}

test("products agree with dense ones, repeated entries added up", () => {
  const property = fc.property(matrices, ({ dense, sparse }) => {
    const [x, y] = [ramp(dense.columns), ramp(dense.rows)];
    const byRows = plain(Matrix.rowVector(y).mmul(dense).to1DArray());
    expect(plain(multiply(sparse, x))).toEqual(
      plain(dense.mmul(Matrix.columnVector(x)).to1DArray()),
    );
    expect(plain(multiplyTransposed(sparse, y))).toEqual(byRows);
    expect(plain(multiply(transpose(sparse), y))).toEqual(byRows);
  });
  fc.assert(property, RUNS);
});

test("values move to a wider pattern, and back only if nothing is lost", () => {
  const narrow = fromTriplets(2, 2, { row: [0, 1], column: [0, 1], value: [5, 7] });
  const wide = withPlaces(narrow, [1, 1], [0, 1]);
  expect([findEntry(narrow, 1, 0), findEntry(wide, 1, 0)]).toEqual([-1, 1]);
  expect(valuesInPattern(narrow, wide)).toEqual(Float64Array.of(5, 0, 7));
  expect(valuesInPattern(wide, narrow)).toEqual(Float64Array.of(5, 7));
  expect(valuesInPattern({ ...wide, value: Float64Array.of(5, 1, 7) }, narrow)).toBeUndefined();
});

test("LU finds the exact rank, and its factors multiply back to the matrix", () => {
  const property = fc.property(matrices, ({ dense, sparse }) => {
    const pivots = factorize(sparse);
    expect(pivots).toHaveLength(exactRank(dense));
    const rest = dense.clone();
    for (const { row, column, value, below, belowValues, beside, besideValues } of pivots) {
      const left = Matrix.zeros(dense.rows, 1).set(row, 0, 1);
      const right = Matrix.zeros(1, dense.columns).set(0, column, value);
      below.forEach((i, t) => left.set(i, 0, belowValues[t] / value));
      beside.forEach((j, t) => right.set(0, j, besideValues[t]));
      rest.sub(left.mmul(right));
    }
    expect(rest.abs().max()).toBeLessThan(1e-10);
  });
  fc.assert(property, RUNS);
});

test("equilibration undoes wild scales", () => {
  const property = fc.property(matrices, ({ sparse }) => {
    const column = entryColumns(sparse);
    const value = sparse.value.map((a, p) => a * 10 ** (2 * sparse.index[p] - 3 * column[p]));
    const unit = equilibrate({ ...sparse, value });
    const largest = new Float64Array(unit.length);
    value.forEach((a, p) => {
      const [j, i] = [column[p], sparse.columns + sparse.index[p]];
      for (const v of [i, j]) largest[v] = Math.max(largest[v], (Math.abs(a) * unit[j]) / unit[i]);
    });
    expect(largest.filter((size) => size > 0 && (size < 1 / 8 || size > 8))).toHaveLength(0);
  });
  fc.assert(property, RUNS);
});

test("equilibration brings all entries of a chain in wild units near 1, not only the largest", () => {
  const count = 400;
  const column = Array.from({ length: 2 * count }, (_, p) => p >> 1);
  const row = column.map((j, p) => j + (p & 1));
  const value = row.map((i, p) => 10 ** (((7 * i) % 13) - ((5 * column[p]) % 11)));
  const unit = equilibrate(fromTriplets(count + 1, count, { row, column, value }));
  const scaled = value.map((a, p) => (a * unit[column[p]]) / unit[count + row[p]]);
  expect(Math.max(...scaled) / Math.min(...scaled)).toBeLessThan(64);
});
