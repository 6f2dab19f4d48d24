// Chooses the instances that a plot needs, so that it costs the same however many there are and
// still shows every peak and outlier. Instances are numbered from 0 here.

import type { Stretch } from "./views.js";

/** A longer line is pooled into stretches, of which there are at most `STRETCHES`. */
const WHOLE_LINE = 1000;
const STRETCHES = 400;
/** A stretch is a multiple of this long, so that a daily cycle of hours does not show as a beat. */
const DAY = 24;
/** A cloud keeps one point in each cell of this grid. */
const GRID = { across: 150, up: 50 };

/** Numbers each value's cell, when the span of the chosen ones is cut into `cells`. */
function cellsOf(values: Float64Array, chosen: readonly number[], cells: number) {
  let [least, most] = [Infinity, -Infinity];
  for (const i of chosen) [least, most] = [Math.min(least, values[i]), Math.max(most, values[i])];
  const scale = most > least ? (cells - 1) / (most - least) : 0;
  return (i: number): number => Math.round((values[i] - least) * scale);
}

/** How many neighbours make one stretch of a line through `count` instances. */
export function stretchSize(count: number): number {
  return count <= WHOLE_LINE ? 1 : DAY * Math.ceil(count / STRETCHES / DAY);
}

/** Each stretch's mean and range, and the instances at its extremes. `order` ascends in x. */
export function poolLine(
  order: readonly number[],
  x: Float64Array,
  y: Float64Array,
): { stretches: Stretch[]; extremes: number[] } {
  const size = stretchSize(order.length);
  const stretches: Stretch[] = [];
  const extremes = new Set<number>();
  for (let from = 0; from < order.length; from += size) {
    const part = order.slice(from, from + size);
    const middle = (x[part[0]] + x[part[part.length - 1]]) / 2;
    const known = part.filter((i) => !Number.isNaN(y[i])).sort((a, b) => y[a] - y[b]);
    const [low, high] = [known[0], known[known.length - 1]];
    const mean = known.reduce((sum, i) => sum + y[i], 0) / known.length;
    if (known.length > 0) extremes.add(low).add(high);
    stretches.push(
      known.length > 0 ? { x: middle, mean, low: y[low], high: y[high] } : { x: middle },
    );
  }
  return { stretches, extremes: [...extremes] };
}

/** Without `y`, the points lie along one line. */
export function thinCloud(order: readonly number[], x: Float64Array, y?: Float64Array): number[] {
  // Taking each cell's last point along x would line them up, so they go in the table's order.
  const known = order.filter((i) => !Number.isNaN(y?.[i])).sort((a, b) => a - b);
  const across = cellsOf(x, known, y ? GRID.across : STRETCHES);
  const up = y ? cellsOf(y, known, GRID.up) : () => 0;
  return [...new Map(known.map((i) => [across(i) * GRID.up + up(i), i])).values()];
}

/** Whether each number says much about the next, as in a time series and not in random draws. */
export function isSmooth(y: Float64Array): boolean {
  const known = y.filter(Number.isFinite);
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  let [spread, steps] = [0, 0];
  for (const [i, value] of known.entries()) {
    spread += (value - mean) ** 2;
    if (i > 0) steps += (value - known[i - 1]) ** 2;
  }
  // Independent draws give steps = 2·spread.
  return steps <= spread;
}
