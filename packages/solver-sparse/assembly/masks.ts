// Searches of the variables, sixteen at a time. Bit k of a mask stands for variable v + k. The arrays
// have room for a block beyond their end.
import { Indices, pair, Reals, setPair } from "./memory";
import { BASIC, Var } from "./state";

export const BLOCK = 16;

/** Each of the four ways to keep some of a pair. */
const KEEP = memory.data<i64>([0, 0, -1, 0, 0, -1, -1, -1], 16);

/** The variables of a block that come before `end`. */
export function before(v: i32, end: i32): i32 {
  return (1 << min(BLOCK, end - v)) - 1;
}

export function basics(v: i32): i32 {
  if (ASC_FEATURE_SIMD) {
    const statuses = v128.load(changetype<usize>(Var.status) + v);
    return i8x16.bitmask(i8x16.eq(statuses, i8x16.splat(<i8>BASIC)));
  }
  let mask = 0;
  for (let k = 0; k < BLOCK; k++) mask |= (<i32>(Var.status[v + k] === BASIC)) << k;
  return mask;
}

/** Lists the basic variables from `first` up to `end`, and returns their count. */
export function listBasics(first: i32, end: i32, list: Indices): i32 {
  let count = 0;
  for (let v = first; v < end; v += BLOCK) {
    for (let mask = basics(v) & before(v, end); mask !== 0; mask &= mask - 1) {
      list[count++] = v + ctz(mask);
    }
  }
  return count;
}

function fourNonZeros(array: Reals, v: i32): i32 {
  const zero = f64x2.splat(0);
  const low = i64x2.bitmask(f64x2.ne(pair(array, v), zero));
  return low | (i64x2.bitmask(f64x2.ne(pair(array, v + 2), zero)) << 2);
}

export function nonZeros(array: Reals, v: i32): i32 {
  let mask = 0;
  if (ASC_FEATURE_SIMD) for (let k = 0; k < BLOCK; k += 4) mask |= fourNonZeros(array, v + k) << k;
  else for (let k = 0; k < BLOCK; k++) mask |= (<i32>(array[v + k] !== 0)) << k;
  return mask;
}

function twoDifferences(given: Reals, gain: Reals, sign: f64, held: Reals, v: i32): i32 {
  const scaled = f64x2.mul(f64x2.mul(pair(given, v), pair(gain, v)), f64x2.splat(sign));
  return i64x2.bitmask(f64x2.ne(scaled, pair(held, v)));
}

/** Where `given`·`gain`·`sign` is not `held`. */
export function differences(given: Reals, gain: Reals, sign: f64, held: Reals, v: i32): i32 {
  let mask = 0;
  if (ASC_FEATURE_SIMD) {
    for (let k = 0; k < BLOCK; k += 4) {
      mask |= twoDifferences(given, gain, sign, held, v + k) << k;
      mask |= twoDifferences(given, gain, sign, held, v + k + 2) << (k + 2);
    }
  } else {
    for (let k = 0; k < BLOCK; k++) {
      mask |= (<i32>(given[v + k] * gain[v + k] * sign !== held[v + k])) << k;
    }
  }
  return mask;
}

/** Zeroes a block but for the variables of a mask. */
export function keepOnly(array: Reals, v: i32, mask: i32): void {
  if (ASC_FEATURE_SIMD) {
    for (let k = 0; k < BLOCK; k += 2) {
      const keep = v128.load(KEEP + <usize>(((mask >> k) & 3) << 4));
      setPair(array, v + k, v128.and(pair(array, v + k), keep));
    }
  } else for (let k = 0; k < BLOCK; k++) if (!((mask >> k) & 1)) array[v + k] = 0;
}
