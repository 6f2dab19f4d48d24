// Loops over whole rows of the tableau, two numbers at a time. Lengths are multiples of 4, and
// the plain versions add in the same order as the SIMD ones, so that both give the same bits.
import { Bits, Indices, Reals, tableauRow } from "./state";

function at<T>(array: T, i: i32): usize {
  return changetype<usize>(array) + ((<usize>i) << 3);
}

export function dot(count: i32, a: Reals, b: Reals): f64 {
  if (ASC_FEATURE_SIMD) {
    let low = f64x2.splat(0);
    let high = f64x2.splat(0);
    for (let i = 0; i < count; i += 4) {
      low = f64x2.add(low, f64x2.mul(v128.load(at(a, i)), v128.load(at(b, i))));
      high = f64x2.add(high, f64x2.mul(v128.load(at(a, i), 16), v128.load(at(b, i), 16)));
    }
    const both = f64x2.add(low, high);
    return f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  }
  return (
    lane(count, 0, a, b) + lane(count, 2, a, b) + (lane(count, 1, a, b) + lane(count, 3, a, b))
  );
}

function lane(count: i32, first: i32, a: Reals, b: Reals): f64 {
  let sum = 0.0;
  for (let i = first; i < count; i += 4) sum += a[i] * b[i];
  return sum;
}

function times(factor: v128, x: Reals, i: i32): v128 {
  return f64x2.mul(factor, v128.load(at(x, i)));
}

/** Adds to y multiples of four rows of the tableau, which are listed from place t. */
export function addFour(count: i32, rows: Indices, factors: Reals, t: i32, y: Reals): void {
  const a = tableauRow(rows[t]);
  const b = tableauRow(rows[t + 1]);
  const c = tableauRow(rows[t + 2]);
  const d = tableauRow(rows[t + 3]);
  if (ASC_FEATURE_SIMD) {
    const ofA = f64x2.splat(factors[t]);
    const ofB = f64x2.splat(factors[t + 1]);
    const ofC = f64x2.splat(factors[t + 2]);
    const ofD = f64x2.splat(factors[t + 3]);
    for (let i = 0; i < count; i += 2) {
      const first = f64x2.add(times(ofA, a, i), times(ofB, b, i));
      const second = f64x2.add(times(ofC, c, i), times(ofD, d, i));
      v128.store(at(y, i), f64x2.add(v128.load(at(y, i)), f64x2.add(first, second)));
    }
  } else {
    for (let i = 0; i < count; i++) {
      const first = factors[t] * a[i] + factors[t + 1] * b[i];
      y[i] += first + (factors[t + 2] * c[i] + factors[t + 3] * d[i]);
    }
  }
}

/** y += factor·x. Returns x·y from before the change. */
export function dotAndAdd(count: i32, factor: f64, x: Reals, y: Reals): f64 {
  if (ASC_FEATURE_SIMD) {
    const f = f64x2.splat(factor);
    let low = f64x2.splat(0);
    let high = f64x2.splat(0);
    for (let i = 0; i < count; i += 4) {
      const x0 = v128.load(at(x, i));
      const x1 = v128.load(at(x, i), 16);
      const y0 = v128.load(at(y, i));
      const y1 = v128.load(at(y, i), 16);
      low = f64x2.add(low, f64x2.mul(x0, y0));
      high = f64x2.add(high, f64x2.mul(x1, y1));
      v128.store(at(y, i), f64x2.add(y0, f64x2.mul(f, x0)));
      v128.store(at(y, i), f64x2.add(y1, f64x2.mul(f, x1)), 16);
    }
    const both = f64x2.add(low, high);
    return f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  }
  const product = dot(count, x, y);
  for (let i = 0; i < count; i++) y[i] += factor * x[i];
  return product;
}

/** Line `to` of a table of bits gains the bits of line `from`. A line has an even count of words. */
export function unite(bits: Bits, words: i32, to: i32, from: i32): void {
  const target = at(bits, to * words);
  const source = at(bits, from * words);
  const bytes = (<usize>words) << 3;
  if (ASC_FEATURE_SIMD) {
    for (let b: usize = 0; b < bytes; b += 16) {
      v128.store(target + b, v128.or(v128.load(target + b), v128.load(source + b)));
    }
  } else {
    for (let b: usize = 0; b < bytes; b += 8) {
      store<u64>(target + b, load<u64>(target + b) | load<u64>(source + b));
    }
  }
}
