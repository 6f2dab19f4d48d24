import { Indices, Reals } from "./arrays";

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
  let isNew = false;
  let i = 0;
  if (ASC_FEATURE_SIMD) {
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
      if (!v128.any_true(f64x2.ne(v128.or(low, high), f64x2.splat(0)))) continue;
      if (markEach(i, i + 8, vector, live)) isNew = true;
    }
  }
  return markEach(i, count, vector, live) || isNew;
}

function markEach(from: i32, to: i32, vector: Reals, live: Reals): bool {
  let isNew = false;
  for (let i = from; i < to; i++) {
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
