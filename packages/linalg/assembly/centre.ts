// Undoes a change of units, which Ruiz's passes do not: they stop once each row and column has one
// entry near 1, however small the rest. Sizes are binary orders here.
import { Indices, Reals } from "./arrays";

/** Only entries that span so many orders, with such a standard deviation, are centred. */
const WILD = 36;
const WILD_DEVIATION: f64 = 5;
/** Among fewer rows and columns, units could explain away any entry that is truly tiny. */
const LEAST_VARIABLES = 512;
const PASSES = 12;
/** From the second pass on, at most this share of the span may be left. */
const KEPT = 0.7;
const FURTHEST: f64 = 200;

function orderOf(value: f64): f64 {
  return <f64>(<i32>((reinterpret<u64>(value) >> 52) & 2047) - 1023);
}

function spanOf(entries: i32, value: Reals): f64 {
  let least = Infinity;
  let most = 0.0;
  for (let p = 0; p < entries; p++) {
    const size = abs(value[p]);
    if (size > most) most = size;
    if (size < least && size > 0) least = size;
  }
  return orderOf(most) - orderOf(least);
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
  const given = spanOf(start[columns], value);
  if (given <= WILD || deviationOf(start[columns], value) <= WILD_DEVIATION) return false;
  // For each row, a sum and a count.
  const sums = changetype<StaticArray<f32>>(scratch);
  memory.fill(changetype<usize>(unit), 0, (<usize>(columns + rows)) << 3);
  for (let pass = 0; pass < PASSES; pass++) {
    memory.fill(changetype<usize>(scratch), 0, (<usize>rows) << 3);
    let least = 0.0;
    let most = 0.0;
    for (let j = 0; j < columns; j++) {
      let sum = 0.0;
      let count = 0;
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        if (value[p] === 0) continue;
        sum += unit[columns + index[p]] - orderOf(value[p]);
        count++;
      }
      unit[j] = sum / <f64>max(count, 1);
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        if (value[p] === 0) continue;
        const order = unit[j] + orderOf(value[p]);
        const left = order - unit[columns + index[p]];
        if (left < least) least = left;
        if (left > most) most = left;
        sums[2 * index[p]] += <f32>order;
        sums[2 * index[p] + 1] += 1;
      }
    }
    if (pass > 0 && most - least > KEPT * given) return false;
    for (let i = 0; i < rows; i++) unit[columns + i] = <f64>(sums[2 * i] / max(sums[2 * i + 1], 1));
  }
  for (let v = 0; v < columns + rows; v++) {
    const order = <i64>nearest(max(-FURTHEST, min(FURTHEST, unit[v])));
    unit[v] = reinterpret<f64>((order + 1023) << 52);
  }
  return true;
}
