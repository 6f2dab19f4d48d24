/** The median is taken of at most this many rows. */
const MEDIAN_OF = 63;

export interface Spread {
  readonly median: Float64Array;
  /** Around the median. */
  readonly variance: Float64Array;
  /** The share of all numbers that are not their median. */
  readonly unusual: number;
}

/** Describes past instances, given as their changes from the origin. */
export function spreadOf(rows: readonly Float32Array[], features: number): Spread {
  const count = Math.min(rows.length, MEDIAN_OF);
  const sample = Array.from(
    { length: count },
    (_, k) => rows[Math.floor((k * rows.length) / count)],
  );
  const column = new Float32Array(count);
  const median = new Float64Array(features);
  const variance = new Float64Array(features);
  let unusual = 0;
  for (let f = 0; f < rows[0].length; f++) {
    let zeros = 0;
    for (let k = 0; k < count; k++) if ((column[k] = sample[k][f]) === 0) zeros++;
    const middle = 2 * zeros > count ? 0 : column.sort()[count >> 1];
    let sum = 0;
    for (let k = 0; k < count; k++) {
      sum += (column[k] - middle) ** 2;
      if (column[k] !== middle) unusual++;
    }
    median[f] = middle;
    variance[f] = sum / count;
  }
  return { median, variance, unusual: unusual / (count * features) };
}
