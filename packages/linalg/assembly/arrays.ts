export type Reals = StaticArray<f64>;
export type Indices = StaticArray<i32>;

/** Items i and i + 1. */
export function pair(array: Reals, i: i32): v128 {
  return v128.load(changetype<usize>(array) + ((<usize>i) << 3));
}

export function setPair(array: Reals, i: i32, value: v128): void {
  v128.store(changetype<usize>(array) + ((<usize>i) << 3), value);
}

/** Any two items. V8 makes far shorter code of such pairs than of two passes through a scalar loop. */
export function two(array: Reals, i: i32, k: i32): v128 {
  const first = v128.load64_zero(changetype<usize>(from(array, i)));
  return v128.load64_lane(changetype<usize>(from(array, k)), first, 1);
}

export function setTwo(array: Reals, i: i32, k: i32, value: v128): void {
  v128.store64_lane(changetype<usize>(from(array, i)), value, 0);
  v128.store64_lane(changetype<usize>(from(array, k)), value, 1);
}

/** Item t + 1 of a list, at an offset from the address of item t. */
export function next(list: Indices, t: i32): i32 {
  return load<i32>(changetype<usize>(after(list, t)), 4);
}

export function larger(both: v128): f64 {
  return max(f64x2.extract_lane(both, 0), f64x2.extract_lane(both, 1));
}

export function from(array: Reals, i: i32): Reals {
  return changetype<Reals>(changetype<usize>(array) + ((<usize>i) << 3));
}

export function after(array: Indices, count: i32): Indices {
  return changetype<Indices>(changetype<usize>(array) + ((<usize>count) << 2));
}
