// Writing an instance's numbers. The first two kernels return flags: 1 if any number changed, and 2
// if any is NaN or reaches `limit` in size.
import { after, from, Indices, pair, Reals, setPair } from "./arrays";

/** Among the flags of `scatterChanges`: the sign bit, and the place of those of infinite numbers. */
const UNUSUAL = 1 << 31;
const INFINITE_AT = 8;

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

/** Copies up to 32 numbers to `held`, and gives a bit for each that differed. */
function holdBlock(first: i32, end: i32, x: Reals, held: Reals): i32 {
  let mask = 0;
  let i = first;
  if (ASC_FEATURE_SIMD) {
    for (; i + 4 <= end; i += 4) {
      const low = i64x2.bitmask(f64x2.ne(pair(x, i), pair(held, i)));
      const both = low | (i64x2.bitmask(f64x2.ne(pair(x, i + 2), pair(held, i + 2))) << 2);
      if (both === 0) continue;
      mask |= both << (i - first);
      setPair(held, i, pair(x, i));
      setPair(held, i + 2, pair(x, i + 2));
    }
  }
  for (; i < end; i++) {
    mask |= (<i32>(x[i] !== held[i])) << (i - first);
    held[i] = x[i];
  }
  return mask;
}

/** Kept apart from its caller, so that its loop has all in registers. */
export function scatterBlock(mask: i32, x: Reals, routes: Indices, out: Reals, limit: f64): i32 {
  let flags = 0;
  for (; mask !== 0; mask &= mask - 1) {
    const value = x[ctz(mask)];
    const route = changetype<usize>(routes) + 12 * <usize>ctz(mask);
    const kind = load<i32>(route, 8);
    if (kind === 0) continue;
    out[load<i32>(route)] = out[load<i32>(route, 4)] = value;
    flags |= kind;
    if (!(abs(value) < limit)) flags |= abs(value) === Infinity ? kind << INFINITE_AT : UNUSUAL;
  }
  return flags;
}

/**
 * Copies each x that differs from `held` there and to two places of `out`. `routes` has for each x
 * those places and its flags, or zero to pass it over. Returns the flags of the numbers that
 * changed, with the sign bit if one is NaN or reaches `limit`; those flagged `open` may be infinite.
 * `log` is a count and so many places. It gains those that changed, until it has more than `room`.
 */
export function scatterChanges(
  count: i32,
  x: Reals,
  held: Reals,
  routes: Indices,
  out: Reals,
  open: i32,
  limit: f64,
  log: Indices,
  room: i32,
): i32 {
  let logged = log[0];
  let flags = 0;
  for (let first = 0; first < count; first += 32) {
    let mask = holdBlock(first, min(count, first + 32), x, held);
    if (mask === 0) continue;
    flags |= scatterBlock(mask, from(x, first), after(routes, 3 * first), out, limit);
    for (; mask !== 0 && logged <= room; mask &= mask - 1) {
      const at = 3 * (first + ctz(mask));
      if (routes[at + 2] === 0) continue;
      log[++logged] = routes[at];
      if (routes[at + 1] !== routes[at]) log[++logged] = routes[at + 1];
    }
  }
  log[0] = logged;
  return (flags >> INFINITE_AT) & ~open ? flags | UNUSUAL : flags;
}
