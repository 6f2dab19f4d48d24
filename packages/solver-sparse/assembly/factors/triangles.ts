// Triangular solves on the work vector. A sparse one visits the marked slots in order. Once many
// are non-zero it goes over to running every step, in a loop that has no branch to mispredict.
import { Bits, clear, FIRST, Indices, next, Packed, pair, Reals, setTwo } from "../memory";
import { Size, spend } from "../state";
import { at, put, run, scatter, STEP, Steps, Vector } from "./steps";

/** The work of a slot and of a step in a sparse solve, and of eight steps in a dense one. */
const SLOT_WORK = 8;
const STEP_WORK = 2;
const EIGHT_STEPS_WORK = 9;

function denseWork(steps: i32): i32 {
  return (steps >> 3) * EIGHT_STEPS_WORK;
}

function forwardDense(steps: Steps, dead: Bits, firstWord: i32): void {
  const rows = Size.rows;
  const first = steps.start[min(rows, firstWord << 6)];
  let step = steps.address(first);
  for (let w = firstWord; w << 6 < rows; w++) {
    for (let word = dead[w]; word !== 0; word &= word - 1) {
      const slot = (w << 6) + <i32>ctz(word);
      for (const end = steps.address(steps.start[slot]); step < end; step += STEP) run(step);
      step = steps.address(steps.start[slot + 1]);
      put(slot, 0);
    }
  }
  for (const end = steps.address(steps.count); step < end; step += STEP) run(step);
  Vector.dense = true;
  spend(denseWork(steps.count - first));
}

/** Runs the steps from the first source up. Dead slots are left out, and end as zeros. */
export function forward(steps: Steps, dead: Bits, firstSlot: i32, tiny: f64): void {
  const marks = Vector.bits;
  const start = steps.start;
  const data = steps.data;
  const words = (Size.rows + 63) >> 6;
  if (Vector.dense) return forwardDense(steps, dead, firstSlot >> 6);
  const most = denseWork(steps.count) + 2 * Size.rows;
  let work = words;
  for (let w = firstSlot >> 6; w < words; w++) {
    if (marks[w] === 0) continue;
    if (work > most) {
      forwardDense(steps, dead, w);
      break;
    }
    for (let ahead = ~dead[w], word = marks[w] & ahead; word !== 0; word = marks[w] & ahead) {
      const slot = (w << 6) + <i32>ctz(word);
      ahead &= ~(word ^ (word - 1));
      const value = at(slot);
      if (!(abs(value) > tiny)) continue;
      const from = start[slot];
      const to = start[slot + 1];
      scatter(data + STEP * <usize>from, data + STEP * <usize>to, value, marks);
      work += SLOT_WORK + STEP_WORK * (to - from);
    }
    for (let word = marks[w] & dead[w]; word !== 0; word &= word - 1) {
      put((w << 6) + <i32>ctz(word), 0);
    }
  }
  spend(work);
}

function backwardDense(steps: Steps, dead: Bits, lastWord: i32): void {
  const last = steps.start[min(Size.rows, (lastWord + 1) << 6)];
  let step = steps.address(last);
  for (let w = lastWord; w >= 0; w--) {
    for (let word = dead[w]; word !== 0; ) {
      const bit = 63 - <i32>clz(word);
      const slot = (w << 6) + bit;
      word ^= (<u64>1) << bit;
      for (const end = steps.address(steps.start[slot + 1]); step > end; ) run((step -= STEP));
      step = steps.address(steps.start[slot]);
      put(slot, 0);
    }
  }
  for (const end = steps.data; step > end; ) run((step -= STEP));
  spend(denseWork(last));
}

/** Moves the slots below `end` to `out`, which holds `count` items. Returns its new count. */
function takeDense(end: i32, tiny: f64, label: Indices, gain: Reals, out: Packed, count: i32): i32 {
  const index = out.index;
  const result = out.value;
  let slot = 0;
  if (ASC_FEATURE_SIMD) {
    for (const least = f64x2.splat(tiny); slot + 1 < end; slot += 2) {
      const both = v128.load((<usize>slot) << 3, FIRST);
      const mask = i64x2.bitmask(f64x2.gt(f64x2.abs(both), least));
      const second = count + (mask & 1);
      index[count] = label[slot];
      index[second] = next(label, slot);
      setTwo(result, count, second, f64x2.mul(both, pair(gain, slot)));
      count = second + (mask >> 1);
    }
  }
  for (; slot < end; slot++) {
    index[count] = label[slot];
    result[count] = at(slot) * gain[slot];
    count += <i32>(abs(at(slot)) > tiny);
  }
  memory.fill(FIRST, 0, (<usize>end) << 3);
  return count;
}

/**
 * Runs the steps from the last source down, and moves the result to the end of `out`: each slot
 * under its `label`, times its `gain`. The work vector is then empty.
 */
export function backward(
  steps: Steps,
  dead: Bits,
  tiny: f64,
  label: Indices,
  gain: Reals,
  out: Packed,
): void {
  const marks = Vector.bits;
  const start = steps.start;
  const data = steps.data;
  const index = out.index;
  const result = out.value;
  const rows = Size.rows;
  let w = (rows - 1) >> 6;
  let count = out.count;
  let work = w;
  const most = Vector.dense ? -1 : denseWork(steps.count) + rows;
  for (; w >= 0 && work <= most; w--) {
    for (let word = marks[w]; word !== 0; word = marks[w]) {
      const bit = 63 - <i32>clz(word);
      const slot = (w << 6) + bit;
      marks[w] = word ^ ((<u64>1) << bit);
      const value = at(slot);
      put(slot, 0);
      if (!(abs(value) > tiny) || (dead[w] >> bit) & 1) continue;
      index[count] = label[slot];
      result[count++] = value * gain[slot];
      const from = start[slot];
      const to = start[slot + 1];
      scatter(data + STEP * <usize>from, data + STEP * <usize>to, value, marks);
      work += SLOT_WORK + STEP_WORK * (to - from);
    }
  }
  if (w >= 0) {
    backwardDense(steps, dead, w);
    const end = min(rows, (w + 1) << 6);
    count = takeDense(end, tiny, label, gain, out, count);
    clear(marks, w + 1);
    work += end;
  }
  Vector.dense = false;
  out.count = count;
  spend(work);
}
