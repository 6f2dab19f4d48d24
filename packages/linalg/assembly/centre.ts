// Undoes a change of units, which a few passes of the usual scalings do not. It minimises the summed
// squares of the scaled entries' binary orders, as Curtis and Reid do, by over-relaxed passes.
import { Indices, Reals } from "./arrays";

/** Only entries whose orders have such a standard deviation are centred. */
const WILD: f64 = 5;
/** Among fewer rows and columns, units could explain away any entry that is truly tiny. */
const LEAST_VARIABLES = 128;
/** The first and last few passes are plain ones. After the first, at most `KEPT` of the deviation may be left. */
const PASSES = 40;
const PLAIN_PASSES = 3;
const KEPT: f64 = 0.5;
const OVER_RELAXATION: f64 = 1.8;
const FURTHEST: f64 = 200;

function orderOf(value: f64): f64 {
  return <f64>(<i32>((reinterpret<u64>(value) >> 52) & 2047) - 1023);
}

function deviationOf(entries: i32, value: Reals): f64 {
  let sum = 0.0;
  let squares = 0.0;
  for (let p = 0; p < entries; p++) {
    const order = value[p] === 0 ? 0 : orderOf(value[p]);
    sum += order;
    squares += order * order;
  }
  return sqrt(<f64>entries * squares - sum * sum) / <f64>entries;
}

/**
 * Sets units that bring the mean order of each row's and column's entries to zero. Returns false,
 * with `unit` spoilt, if the entries are not wild or the units are not the cause, as with dust in cuts.
 */
export function centre(
  columns: i32,
  rows: i32,
  start: Indices,
  index: Indices,
  value: Reals,
  unit: Reals,
  scratch: Reals,
): bool {
  if (columns + rows <= LEAST_VARIABLES) return false;
  const given = deviationOf(start[columns], value);
  if (!(given > WILD)) return false;
  // For each row, a sum and a count.
  const sums = changetype<StaticArray<f32>>(scratch);
  memory.fill(changetype<usize>(unit), 0, (<usize>(columns + rows)) << 3);
  for (let pass = 0; pass < PASSES; pass++) {
    const step = pass < PLAIN_PASSES || pass >= PASSES - PLAIN_PASSES ? 1.0 : OVER_RELAXATION;
    memory.fill(changetype<usize>(scratch), 0, (<usize>rows) << 3);
    let squares = 0.0;
    for (let j = 0; j < columns; j++) {
      let sum = 0.0;
      let count = 0;
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        if (value[p] === 0) continue;
        sum += unit[columns + index[p]] - orderOf(value[p]);
        count++;
      }
      if (count > 0) unit[j] += step * (sum / <f64>count - unit[j]);
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        if (value[p] === 0) continue;
        const order = unit[j] + orderOf(value[p]);
        const left = order - unit[columns + index[p]];
        squares += left * left;
        sums[2 * index[p]] += <f32>order;
        sums[2 * index[p] + 1] += 1;
      }
    }
    if (pass === PLAIN_PASSES - 1 && sqrt(squares / <f64>start[columns]) > KEPT * given)
      return false;
    for (let i = 0, v = columns; i < rows; i++, v++) {
      if (sums[2 * i + 1] > 0) unit[v] += step * (<f64>(sums[2 * i] / sums[2 * i + 1]) - unit[v]);
    }
  }
  for (let v = 0; v < columns + rows; v++) {
    const order = <i64>nearest(max(-FURTHEST, min(FURTHEST, unit[v])));
    unit[v] = reinterpret<f64>((order + 1023) << 52);
  }
  return true;
}
