import { Indices, pair, Reals, setPair } from "./arrays";

// A step of a sweep takes 16 bytes: the addresses of its target and its source, then its weight.

/** Runs `target += weight·source` for each step in order. */
export function sweep(count: i32, steps: usize): void {
  const end = steps + ((<usize>count) << 4);
  for (let step = steps; step < end; step += 16) {
    const target = load<u32>(step);
    store<f64>(target, load<f64>(target) + load<f64>(step, 8) * load<f64>(load<u32>(step, 4)));
  }
}

/** The transpose of `sweep`: `source += weight·target`, last step first. */
export function sweepBack(count: i32, steps: usize): void {
  for (let step = steps + ((<usize>count) << 4); step > steps; ) {
    step -= 16;
    const source = load<u32>(step, 4);
    store<f64>(source, load<f64>(source) + load<f64>(step, 8) * load<f64>(load<u32>(step)));
  }
}

/** Sets all bits of `live` wherever the vector is not zero. Returns whether that changed any. */
export function markLive(count: i32, vector: Reals, live: Reals): bool {
  let i = 0;
  if (ASC_FEATURE_SIMD) {
    let unmarked = f64x2.splat(0);
    for (; i + 8 <= count; i += 8) {
      const a = changetype<usize>(vector) + ((<usize>i) << 3);
      const b = changetype<usize>(live) + ((<usize>i) << 3);
      const low = v128.or(
        v128.andnot(v128.load(a), v128.load(b)),
        v128.andnot(v128.load(a, 16), v128.load(b, 16)),
      );
      const high = v128.or(
        v128.andnot(v128.load(a, 32), v128.load(b, 32)),
        v128.andnot(v128.load(a, 48), v128.load(b, 48)),
      );
      unmarked = v128.or(unmarked, v128.or(low, high));
    }
    if (v128.any_true(f64x2.ne(unmarked, f64x2.splat(0)))) i = 0;
  }
  let isNew = false;
  for (; i < count; i++) {
    if (vector[i] === 0 || live[i] !== 0) continue;
    live[i] = reinterpret<f64>(-1);
    isNew = true;
  }
  return isNew;
}

/**
 * Copies to `out` the steps whose source is marked by the time that they run, and returns their
 * count. A number's mark lies `offset` bytes after it.
 */
export function keepLiveSteps(count: i32, steps: usize, offset: u32, out: usize): i32 {
  let kept = 0;
  for (let step = steps, end = steps + ((<usize>count) << 4); step < end; step += 16) {
    if (load<i64>(load<u32>(step, 4) + offset) === 0) continue;
    store<i64>(load<u32>(step) + offset, -1);
    const to = out + ((<usize>kept) << 4);
    store<i64>(to, load<i64>(step));
    store<i64>(to, load<i64>(step, 8), 8);
    kept++;
  }
  return kept;
}

/** out += A·x, for A stored by columns. */
export function multiply(
  columns: i32,
  start: Indices,
  index: Indices,
  value: Reals,
  x: Reals,
  out: Reals,
): void {
  for (let j = 0; j < columns; j++) {
    const xj = x[j];
    if (xj === 0) continue;
    for (let p = start[j], end = start[j + 1]; p < end; p++) out[index[p]] += value[p] * xj;
  }
}

// The next two work on a vector z = (x, A·x) and on a list of its positions, of which they skip
// those in x. Row i has the columns column[p] and values value[entry[p]], from p = start[i].

/** z[columns + i] = (row i)·x for each listed row. */
export function dotRows(
  count: i32,
  list: Indices,
  columns: i32,
  start: Indices,
  column: Indices,
  entry: Indices,
  value: Reals,
  z: Reals,
): void {
  for (let t = 0; t < count; t++) {
    const i = list[t] - columns;
    if (i < 0) continue;
    let sum = 0.0;
    for (let p = start[i], end = start[i + 1]; p < end; p++) sum += value[entry[p]] * z[column[p]];
    z[columns + i] = sum;
  }
}

/** The transpose of `dotRows`: x += z[columns + i]·(row i) for each listed row. */
export function addRows(
  count: i32,
  list: Indices,
  columns: i32,
  start: Indices,
  column: Indices,
  entry: Indices,
  value: Reals,
  z: Reals,
): void {
  for (let t = 0; t < count; t++) {
    const i = list[t] - columns;
    if (i < 0) continue;
    const weight = z[columns + i];
    if (weight === 0) continue;
    for (let p = start[i], end = start[i + 1]; p < end; p++)
      z[column[p]] += weight * value[entry[p]];
  }
}

// The next two write numbers and return flags: 1 if any number changed, and 2 if any is NaN or
// reaches `limit` in size.

/** out[slot[t]] = offset[t] + (column t of the weights)·x */
export function affineMap(
  count: i32,
  slot: Indices,
  offset: Reals,
  start: Indices,
  index: Indices,
  weight: Reals,
  x: Reals,
  out: Reals,
  limit: f64,
): i32 {
  let flags = 0;
  for (let t = 0, p = start[0]; t < count; t++) {
    let sum = offset[t];
    for (const end = start[t + 1]; p < end; p++) sum += weight[p] * x[index[p]];
    flags |= <i32>(out[slot[t]] !== sum) | ((<i32>!(abs(sum) < limit)) << 1);
    out[slot[t]] = sum;
  }
  return flags;
}

/** Copies stretches of x to `out`. Each run is three integers: from, to and length. */
export function copyRuns(count: i32, runs: Indices, x: Reals, out: Reals, limit: f64): i32 {
  let flags = 0;
  for (let r = 0; r < 3 * count; r += 3) {
    let from = runs[r];
    let to = runs[r + 1];
    const end = from + runs[r + 2];
    if (ASC_FEATURE_SIMD) {
      const limits = f64x2.splat(limit);
      let changed = i64x2.splat(0);
      let usual = i64x2.splat(-1);
      for (; from + 2 <= end; from += 2, to += 2) {
        const value = pair(x, from);
        changed = v128.or(changed, f64x2.ne(value, pair(out, to)));
        usual = v128.and(usual, f64x2.lt(f64x2.abs(value), limits));
        setPair(out, to, value);
      }
      flags |= <i32>v128.any_true(changed) | ((<i32>!i64x2.all_true(usual)) << 1);
    }
    for (; from < end; from++, to++) {
      flags |= <i32>(out[to] !== x[from]) | ((<i32>!(abs(x[from]) < limit)) << 1);
      out[to] = x[from];
    }
  }
  return flags;
}

/**
 * Copies each x that differs from `held` there and to two places of `out`. `routes` has for each x
 * those places and its flags, or zero to pass it over. Returns the flags of the numbers that
 * changed, with the sign bit if one is NaN or reaches `limit`; those flagged `open` may be infinite.
 */
export function scatterChanges(
  count: i32,
  x: Reals,
  held: Reals,
  routes: Indices,
  out: Reals,
  open: i32,
  limit: f64,
): i32 {
  let flags = 0;
  for (let i = 0; i < count; ) {
    if (ASC_FEATURE_SIMD) {
      for (; i + 4 <= count; i += 4) {
        const first = f64x2.ne(pair(x, i), pair(held, i));
        if (v128.any_true(v128.or(first, f64x2.ne(pair(x, i + 2), pair(held, i + 2))))) break;
      }
    }
    for (const end = min(count, i + 8); i < end; i++) {
      const value = (held[i] = x[i]);
      const kind = routes[3 * i + 2];
      if (kind === 0) continue;
      const first = routes[3 * i];
      const second = routes[3 * i + 1];
      flags |= kind & -(<i32>(out[first] !== value) | <i32>(out[second] !== value));
      out[first] = out[second] = value;
      if (!(abs(value) < limit) && !(kind === open && abs(value) === Infinity)) flags |= 1 << 31;
    }
  }
  return flags;
}
