// Arrays are plain addresses in one memory that only grows. Nothing is freed but by `startOver`.
import { Indices, Reals, setPair } from "../../linalg/assembly/arrays";

export { Indices, next, pair, Reals, setPair, setTwo, two } from "../../linalg/assembly/arrays";

export type Bytes = StaticArray<u8>;
export type Bits = StaticArray<u64>;

/** The address of the first array. Being a constant, it costs that array's loops no register. */
export const FIRST: usize = 16384;

let top: usize = FIRST;

export function startOver(): void {
  if (top > FIRST) memory.fill(FIRST, 0, top - FIRST);
  top = FIRST;
}

/** The address of zeroed bytes that start on a cache line. It traps when memory runs out. */
export function take(bytes: u64): usize {
  const address = top;
  const end = (<u64>address + bytes + 63) & ~(<u64>63);
  const missing = <i64>((end + 65535) >> 16) - memory.size();
  if (missing > 0 && memory.grow(<i32>max(missing, memory.size() >> 2)) < 0) unreachable();
  top = <usize>end;
  return address;
}

export function reals(count: i32): Reals {
  return changetype<Reals>(take(8 * <u64>count));
}

export function indices(count: i32): Indices {
  return changetype<Indices>(take(4 * <u64>count));
}

export function bytes(count: i32): Bytes {
  return changetype<Bytes>(take(count));
}

export function bits(count: i32): Bits {
  return changetype<Bits>(take(8 * <u64>((count >> 6) + 1)));
}

/** The array that a field holds until memory is reserved. */
export function none<T>(): T {
  return changetype<T>(0);
}

export function clear<T>(array: StaticArray<T>, count: i32): void {
  memory.fill(changetype<usize>(array), 0, count * sizeof<T>());
}

/** Sets the first `count` items to −1. */
export function unset(array: Indices, count: i32): void {
  memory.fill(changetype<usize>(array), 255, 4 * count);
}

export function copy<T>(to: StaticArray<T>, from: StaticArray<T>, count: i32): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), count * sizeof<T>());
}

/** A copy of the first `count` items, in a new array with room for more. */
export function enlarged<T>(array: StaticArray<T>, count: i32, room: i32): StaticArray<T> {
  const larger = changetype<StaticArray<T>>(take(<u64>room * sizeof<T>()));
  copy(larger, array, count);
  return larger;
}

export function fill(array: Reals, count: i32, value: f64): void {
  let i = 0;
  if (ASC_FEATURE_SIMD) for (; i + 2 <= count; i += 2) setPair(array, i, f64x2.splat(value));
  for (; i < count; i++) array[i] = value;
}

/** The non-zeros of a vector. */
@unmanaged
export class Packed {
  count: i32;
  index: Indices;
  value: Reals;
}

export function packed(room: i32): Packed {
  const vector = changetype<Packed>(take(offsetof<Packed>()));
  vector.index = indices(room + 2);
  vector.value = reals(room + 2);
  return vector;
}

/** The larger number. A scalar maximum or choice would compile to a branch, and this does not. */
export function larger(a: f64, b: f64): f64 {
  if (ASC_FEATURE_SIMD) return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
  return a < b ? b : a;
}
