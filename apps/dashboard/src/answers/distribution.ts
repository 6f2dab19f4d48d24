import type { StoredInstance } from "./layout.js";
import type { Distribution, Extreme } from "./views.js";

const MOST_BINS = 40;
/** Objectives within this share of their size are the same. */
const SAME = 1e-9;
/** A tail is left out of the bins if it is this many times as long as the middle nine tenths. */
const LONG_TAIL = 2;

/** The least of 1, 2 and 5 times a power of ten that is no smaller than `size`. */
function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((step) => step * power >= size) ?? 10);
}

function binsOf(sorted: Float64Array): Distribution["bins"] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  if (most - least <= SAME * Math.max(Math.abs(least), Math.abs(most))) return [];
  const step = roundStep((most - least) / Math.min(MOST_BINS, 3 * Math.sqrt(sorted.length)));
  const first = Math.floor(least / step);
  const bins = Array.from({ length: Math.floor(most / step) - first + 1 }, (_, b) => ({
    from: (first + b) * step,
    to: (first + b + 1) * step,
    count: 0,
  }));
  for (const value of sorted) bins[Math.floor(value / step) - first].count++;
  return bins;
}

/** Of the objectives, or undefined if no instance has one. */
export function distributionOf(instances: readonly StoredInstance[]): Distribution | undefined {
  const sorted = Float64Array.from(instances.flatMap(({ objective }) => objective ?? [])).sort();
  if (sorted.length === 0) return undefined;
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const extreme = (value: number): Extreme => {
    const i = instances.findIndex(({ objective }) => objective === value);
    return { position: i + 1, id: instances[i].id, value };
  };
  const [low, high] = [at(0.05), at(0.95)];
  const reach = high - low > SAME * Math.abs(high) ? LONG_TAIL * (high - low) : Infinity;
  const binned = sorted.filter((value) => value >= low - reach && value <= high + reach);
  return {
    mean: sorted.reduce((sum, value) => sum + value, 0) / sorted.length,
    least: extreme(at(0)),
    most: extreme(at(1)),
    quantiles: [low, at(0.5), high],
    bins: binsOf(binned),
    beyond: sorted.length - binned.length,
  };
}
