import { from, Indices, larger, pair, Reals, setPair } from "./arrays";

function product(a: f64, b: f64, ofSizes: bool): f64 {
  return ofSizes ? abs(a * b) : a * b;
}

/** a·b, summed in four interleaved parts. */
export function dot(count: i32, a: Reals, b: Reals): f64 {
  return sumProducts(count, a, b, false);
}

function sumProducts(count: i32, a: Reals, b: Reals, ofSizes: bool): f64 {
  let i = 0;
  let sum: f64;
  if (ASC_FEATURE_SIMD) {
    const mask = i64x2.splat(ofSizes ? i64.MAX_VALUE : -1);
    let low = f64x2.splat(0);
    let high = f64x2.splat(0);
    for (; i + 4 <= count; i += 4) {
      low = f64x2.add(low, v128.and(f64x2.mul(pair(a, i), pair(b, i)), mask));
      high = f64x2.add(high, v128.and(f64x2.mul(pair(a, i + 2), pair(b, i + 2)), mask));
    }
    const both = f64x2.add(low, high);
    sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  } else {
    let s0 = 0.0;
    let s1 = 0.0;
    let s2 = 0.0;
    let s3 = 0.0;
    for (; i + 4 <= count; i += 4) {
      s0 += product(a[i], b[i], ofSizes);
      s1 += product(a[i + 1], b[i + 1], ofSizes);
      s2 += product(a[i + 2], b[i + 2], ofSizes);
      s3 += product(a[i + 3], b[i + 3], ofSizes);
    }
    sum = s0 + s2 + (s1 + s3);
  }
  for (; i < count; i++) sum += product(a[i], b[i], ofSizes);
  return sum;
}

/** The first of `rows` rows of `count` numbers in `table` whose sign·row·x is least. */
export function leastRow(rows: i32, count: i32, table: Reals, x: Reals, sign: f64): i32 {
  let best = 0;
  let least = Infinity;
  for (let r = 0; r < rows; r++) {
    const row = changetype<Reals>(changetype<usize>(table) + 8 * <usize>r * <usize>count);
    const product = sign * dot(count, row, x);
    if (product < least) {
      least = product;
      best = r;
    }
  }
  return best;
}

/**
 * out[place[r]] = anchor[r] + (row r of `slopes`)·(x − origin). `origin` has room for as many numbers
 * again. Returns whether all results are finite.
 */
export function extrapolate(
  rows: i32,
  count: i32,
  slopes: Reals,
  anchor: Reals,
  x: Reals,
  origin: Reals,
  place: Indices,
  out: Reals,
): bool {
  const change = from(origin, count);
  let finite = true;
  for (let i = 0; i < count; i++) change[i] = x[i] - origin[i];
  for (let r = 0; r < rows; r++) {
    const value = (out[place[r]] = anchor[r] + dot(count, from(slopes, r * count), change));
    if (!isFinite(value)) finite = false;
  }
  return finite;
}

/** y += factor·x */
export function axpy(count: i32, factor: f64, x: Reals, y: Reals): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const f = f64x2.splat(factor);
    for (; i + 4 <= count; i += 4) {
      setPair(y, i, f64x2.add(pair(y, i), f64x2.mul(f, pair(x, i))));
      setPair(y, i + 2, f64x2.add(pair(y, i + 2), f64x2.mul(f, pair(x, i + 2))));
    }
  }
  for (; i < count; i++) y[i] += factor * x[i];
}

/** out[i] = source[index[i]]. Returns whether all of them are finite. */
export function gather(count: i32, index: Indices, source: Reals, out: Reals): bool {
  let finite = true;
  for (let i = 0; i < count; i++) {
    const value = source[index[i]];
    out[i] = value;
    if (!(value - value === 0)) finite = false;
  }
  return finite;
}

/** out[i] = a[index[i]] − b[index[i]] */
export function gatherDifference(count: i32, index: Indices, a: Reals, b: Reals, out: Reals): void {
  for (let i = 0; i < count; i++) {
    const j = index[i];
    out[i] = a[j] - b[j];
  }
}

/** Zeroes each value that is smaller than factor·floor. */
export function dropSmall(count: i32, values: Reals, floor: Reals, factor: f64): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const f = f64x2.splat(factor);
    for (; i + 4 <= count; i += 4) {
      const low = pair(values, i);
      const high = pair(values, i + 2);
      const isLowSmall = f64x2.lt(f64x2.abs(low), f64x2.mul(f, pair(floor, i)));
      const isHighSmall = f64x2.lt(f64x2.abs(high), f64x2.mul(f, pair(floor, i + 2)));
      setPair(values, i, v128.andnot(low, isLowSmall));
      setPair(values, i + 2, v128.andnot(high, isHighSmall));
    }
  }
  for (; i < count; i++) if (abs(values[i]) < factor * floor[i]) values[i] = 0;
}

/** The largest |a[i]·b[i]|. */
export function maxProduct(count: i32, a: Reals, b: Reals): f64 {
  let largest = 0.0;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    let low = f64x2.splat(0);
    let high = low;
    for (; i + 4 <= count; i += 4) {
      low = f64x2.pmax(low, f64x2.abs(f64x2.mul(pair(a, i), pair(b, i))));
      high = f64x2.pmax(high, f64x2.abs(f64x2.mul(pair(a, i + 2), pair(b, i + 2))));
    }
    largest = larger(f64x2.pmax(low, high));
  }
  for (; i < count; i++) {
    const size = abs(a[i] * b[i]);
    if (size > largest) largest = size;
  }
  return largest;
}

/** The least |a[i]·b[i]| that is not zero, or Infinity. */
export function minProduct(count: i32, a: Reals, b: Reals): f64 {
  let least = Infinity;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    const zero = f64x2.splat(0);
    let low = f64x2.splat(Infinity);
    let high = low;
    for (; i + 4 <= count; i += 4) {
      const first = f64x2.abs(f64x2.mul(pair(a, i), pair(b, i)));
      const second = f64x2.abs(f64x2.mul(pair(a, i + 2), pair(b, i + 2)));
      // A zero becomes NaN, which `pmin` passes over.
      low = f64x2.pmin(low, v128.or(first, f64x2.eq(first, zero)));
      high = f64x2.pmin(high, v128.or(second, f64x2.eq(second, zero)));
    }
    least = -larger(f64x2.neg(f64x2.pmin(low, high)));
  }
  for (; i < count; i++) {
    const size = abs(a[i] * b[i]);
    if (size < least && size > 0) least = size;
  }
  return least;
}

/** The least |a[i]| that is not zero, or Infinity. */
export function leastSize(count: i32, a: Reals): f64 {
  return sqrt(minProduct(count, a, a));
}

/** Σ |a[i]·b[i]|, summed as in `dot`. */
export function dotOfSizes(count: i32, a: Reals, b: Reals): f64 {
  return sumProducts(count, a, b, true);
}

/** A 30-bit hash of the non-zero values, in single precision, and of their labels. */
export function fingerprint(count: i32, labels: Indices, values: Reals): i32 {
  let hash: u32 = 0;
  for (let i = 0; i < count; i++) {
    if (values[i] === 0) continue;
    const mixed = (reinterpret<u32>(<f32>values[i]) + <u32>labels[i] * 0x9e3779b1) * 0x85ebca6b;
    hash += (mixed ^ (mixed >> 15)) * 0xc2b2ae35;
  }
  return <i32>(hash >> 2);
}
