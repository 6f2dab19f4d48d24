// Factors are lists of steps `w[target] −= weight·w[source]` on one work vector w. Its places are
// called slots: one for each pivot in order, then one for each update.
import { bits, Bits, FIRST, indices, Indices, none, reals, take } from "../memory";

/** A step holds its target and its source as offsets in bytes, then its weight. */
export const STEP: usize = 16;

export class Vector {
  /** A bit for each slot that may be non-zero. They mean nothing while `dense` is set. */
  static bits: Bits = none<Bits>();
  static dense: bool = false;
}

/** Must be the first to take memory, as the work vector has a fixed address. */
export function reserveVector(slots: i32): void {
  reals(slots);
  Vector.bits = bits(slots);
  Vector.dense = false;
}

export function at(slot: i32): f64 {
  return load<f64>((<usize>slot) << 3, FIRST);
}

export function put(slot: i32, value: f64): void {
  store<f64>((<usize>slot) << 3, value, FIRST);
}

export function setBit(set: Bits, slot: i32): void {
  set[slot >> 6] |= (<u64>1) << slot;
}

export function hasBit(set: Bits, slot: i32): bool {
  return ((set[slot >> 6] >> slot) & 1) !== 0;
}

export function add(slot: i32, value: f64): void {
  put(slot, at(slot) + value);
  setBit(Vector.bits, slot);
}

/** Steps in the order of their sources. */
@unmanaged
export class Steps {
  /** By source: the number of its first step. */
  start: Indices;
  data: usize;
  count: i32;
  room: i32;

  address(step: i32): usize {
    return this.data + STEP * <usize>step;
  }

  makeRoom(more: i32): void {
    if (this.count + more <= this.room) return;
    this.room = 2 * (this.count + more);
    const data = take(<u64>STEP * this.room);
    memory.copy(data, this.data, STEP * <usize>this.count);
    this.data = data;
  }

  push(target: i32, source: i32, weight: f64): void {
    write(this.address(this.count++), target, source, weight);
  }
}

export function write(step: usize, target: i32, source: i32, weight: f64): void {
  store<u32>(step, target << 3);
  store<u32>(step, source << 3, 4);
  store<f64>(step, weight, 8);
}

export function targetOf(step: usize): i32 {
  return load<u32>(step) >> 3;
}

export function steps(sources: i32): Steps {
  const made = changetype<Steps>(take(offsetof<Steps>()));
  made.start = indices(sources + 2);
  return made;
}

/** Runs steps whose common source holds `value`, and marks their targets. */
export function scatter(from: usize, to: usize, value: f64, marks: Bits): void {
  for (let step = from; step < to; step += STEP) {
    const target = load<u32>(step);
    store<f64>(target, load<f64>(target, FIRST) - value * load<f64>(step, 8), FIRST);
    marks[target >> 9] |= (<u64>1) << (target >> 3);
  }
}

/** Σ weight·w[target] */
export function gather(from: usize, to: usize): f64 {
  let even = 0.0;
  let odd = 0.0;
  let step = from;
  for (; step + STEP < to; step += 2 * STEP) {
    even += load<f64>(step, 8) * load<f64>(load<u32>(step), FIRST);
    odd += load<f64>(step, 24) * load<f64>(load<u32>(step, 16), FIRST);
  }
  if (step < to) even += load<f64>(step, 8) * load<f64>(load<u32>(step), FIRST);
  return even + odd;
}

export function run(step: usize): void {
  const target = load<u32>(step);
  const change = load<f64>(step, 8) * load<f64>(load<u32>(step, 4), FIRST);
  store<f64>(target, load<f64>(target, FIRST) - change, FIRST);
}

/** Fills `to` with the transposes of the steps, in the order of their new sources. */
export function transpose(from: Steps, to: Steps, slots: i32): void {
  to.count = 0;
  to.makeRoom(from.count);
  to.count = from.count;
  const start = to.start;
  const data = to.data;
  const end = from.address(from.count);
  memory.fill(changetype<usize>(start), 0, 4 * (slots + 2));
  for (let step = from.data; step < end; step += STEP) start[targetOf(step) + 2]++;
  for (let k = 2, sum = 0; k < slots + 2; k++) start[k] = sum += start[k];
  for (let step = from.data; step < end; step += STEP) {
    const next = start[targetOf(step) + 1]++;
    const place = data + STEP * <usize>next;
    store<u64>(place, rotl<u64>(load<u64>(step), 32));
    store<f64>(place, load<f64>(step, 8), 8);
  }
}
