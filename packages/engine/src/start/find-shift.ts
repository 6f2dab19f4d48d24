// Finds the step of a rolling horizon: for each variable, the one that played its part an instance
// before. The numbers show some pairs, and the matrix's pattern gives the rest.
import type { LpData } from "@lpfold/core";
import { type Slots, slotsOf } from "@lpfold/core/internal";
import { spreadShift } from "./spread-shift.js";

/** This many neighbouring instances are compared. */
export const HISTORY = 6;
/** A shift must explain this share of the numbers that keep changing. */
const LEAST_SHARE = 0.25;
/** Where numbers reappear only roughly, this many of them vote on how far they move. */
const VOTERS = 96;
/** And the move must leave at most this share of the squared change from one instance to the next. */
const ROUGH_GAIN = 0.5;

type Pair = readonly [now: number, before: number];

/** The slots that change in nearly every step, as one-off changes do not. */
function livelySlots(history: readonly Float32Array[], from: number, to: number): number[] {
  const changes = new Uint8Array(to);
  for (let t = 1; t < history.length; t++) {
    const [now, before] = [history[t], history[t - 1]];
    for (let slot = from; slot < to; slot++) if (now[slot] !== before[slot]) changes[slot]++;
  }
  const lively: number[] = [];
  for (let slot = from; slot < to; slot++)
    if (changes[slot] >= history.length - 2) lively.push(slot);
  return lively;
}

function groupsBy(slots: readonly number[], series: readonly Int32Array[]): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (const slot of slots) {
    let hash = 0;
    for (const bits of series) hash = Math.imul(hash ^ (hash >>> 15) ^ bits[slot], 0x9e3779b1);
    const group = groups.get(hash >> 2);
    if (group) group.push(slot);
    else groups.set(hash >> 2, [slot]);
  }
  return groups;
}

/** Pairs whose series are the same but for one instance's delay. */
function exactPairs(history: readonly Float32Array[], lively: readonly number[]): Pair[] {
  const bits = history.map(({ buffer }) => new Int32Array(buffer));
  const earlier = groupsBy(lively, bits.slice(0, -1));
  const pairs: Pair[] = [];
  for (const [hash, group] of groupsBy(lively, bits.slice(1))) {
    const others = earlier.get(hash);
    if (others?.length === group.length) group.forEach((slot, k) => pairs.push([slot, others[k]]));
  }
  return pairs;
}

/** Pairs for forecasts, which are revised as they come nearer: all at the commonest distance. */
function roughPairs(history: readonly Float32Array[], lively: readonly number[]): Pair[] {
  const misfit = (now: number, before: number, limit = Infinity): number => {
    let sum = 0;
    for (let t = 1; t < history.length && sum < limit; t++) {
      sum += (history[t][now] - history[t - 1][before]) ** 2;
    }
    return sum;
  };
  const votes = new Map<number, number>();
  const stride = Math.ceil(lively.length / VOTERS);
  for (let k = 0; k < lively.length; k += stride) {
    const slot = lively[k];
    let [least, distance] = [Infinity, 0];
    for (const other of lively) {
      const error = misfit(slot, other, least);
      if (error < least) [least, distance] = [error, other - slot];
    }
    votes.set(distance, (votes.get(distance) ?? 0) + 1);
  }
  const [[distance]] = [...votes].sort((a, b) => b[1] - a[1]);
  const isLively = new Set(lively);
  return lively
    .filter((slot) => isLively.has(slot + distance))
    .filter((slot) => misfit(slot, slot + distance) < ROUGH_GAIN * misfit(slot, slot))
    .map((slot) => [slot, slot + distance]);
}

function pairsAmong(history: readonly Float32Array[], from: number, to: number): Pair[] {
  const lively = livelySlots(history, from, to);
  if (lively.length < 2) return [];
  const exact = exactPairs(history, lively);
  if (exact.length >= LEAST_SHARE * lively.length) return exact;
  const rough = roughPairs(history, lively);
  return rough.length >= 2 * LEAST_SHARE * lively.length ? rough : [];
}

/** Pairs of variables. Entries pair their rows, or their columns if they stay in their row. */
function seedsOf(history: readonly Float32Array[], lp: LpData, slots: Slots): Pair[] {
  const { columns, start, index } = lp.matrix;
  const { lower, upper, constant, entries, length } = slots;
  const parts = [
    [0, lower],
    [lower, upper],
    [upper, constant],
  ];
  const seeds = parts.flatMap(([from, to]) =>
    pairsAmong(history, from, to).map(([now, before]): Pair => [now - from, before - from]),
  );
  const entryPairs = pairsAmong(history, entries, length);
  if (entryPairs.length === 0) return seeds;
  const column = new Int32Array(length - entries);
  for (let j = 0; j < columns; j++) column.fill(j, start[j], start[j + 1]);
  for (const [now, before] of entryPairs) {
    const [p, q] = [now - entries, before - entries];
    seeds.push([columns + index[p], columns + index[q]], [column[p], column[q]]);
  }
  return seeds;
}

/**
 * `history` holds the slots of neighbouring instances, in order. Gives for each variable the one
 * whose status it should take, or undefined if the numbers show no shift.
 */
export function findShift(history: readonly Float32Array[], lp: LpData): Int32Array | undefined {
  const slots = slotsOf(lp);
  const seeds = seedsOf(history, lp, slots);
  if (seeds.every(([now, before]) => now === before)) return undefined;
  const first = history[0].subarray(slots.entries);
  const steady = first.map((value, p) =>
    history.every((numbers) => numbers[slots.entries + p] === value) ? value : Infinity,
  );
  return spreadShift(seeds, { ...lp.matrix, value: Float64Array.from(steady) });
}
