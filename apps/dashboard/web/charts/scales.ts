import type { ScaleOptions } from "@observablehq/plot";
import { figure } from "../format.js";

const MOST_TICKS = 7;
/** Numbers within this share of their size are drawn as one. */
const SAME = 1e-9;

/** An axis over the values, with short ticks such as 1.25M. It has a length even if they have none. */
export function linearScale(
  values: readonly number[],
): ScaleOptions & { domain: [number, number] } {
  let [low, high] = values.length > 0 ? [Infinity, -Infinity] : [0, 0];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low <= SAME * size) [low, high] = [low - (size / 10 || 1), high + (size / 10 || 1)];
  const notation = size >= 1e5 && size < 1e15 ? "compact" : undefined;
  const tickFormat = (tick: number): string =>
    notation
      ? tick.toLocaleString("en-US", { notation, maximumSignificantDigits: 10 })
      : figure(tick, 10);
  return { domain: [low, high], grid: true, ticks: 5, tickFormat };
}

/** A logarithmic axis over the values, with round ticks of 1, 2 and 5, or fewer if it is long. */
export function logScale(
  label: string | null,
  values: readonly (number | null)[],
  tickFormat: (value: number) => string,
): ScaleOptions & { ticks: number[] } {
  const positive = values.filter((value): value is number => value !== null && value > 0);
  const least = positive.length > 0 ? Math.min(...positive) : 1;
  const most = Math.max(least, ...positive);
  const [low, high] = most > least ? [least, most] : [least / 2, most * 2];
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const steps = high / low < 100 ? [1, 2, 5] : [1];
  const stride = Math.ceil((last - first) / MOST_TICKS);
  const all: number[] = [];
  for (let power = first; power < last + stride; power += stride) {
    all.push(...steps.map((step) => Number(`${step}e${power}`)));
  }
  const from = all.findLastIndex((tick) => tick <= low);
  const to = all.findIndex((tick) => tick >= high);
  const ticks = all.slice(Math.max(from, 0), to < 0 ? undefined : to + 1);
  // Plot leaves some ticks of a "log" axis unlabelled. Far above its constant, "symlog" is the same.
  const shape = { type: "symlog", constant: low / 1e6, inset: 8, grid: true } as const;
  return { ...shape, label, domain: [ticks[0], ticks.at(-1)], ticks, tickFormat };
}
