import { Indices, Reals } from "./arrays";
import { centre } from "./centre";

/** Each pass halves the exponent of the imbalance that is left. */
const MOST_PASSES = 8;

/** The power of two that is nearest to the square root, by their logarithms. */
function rootOf(size: f64): f64 {
  const exponent = <i64>(reinterpret<u64>(size) >> 52) - 1023;
  return reinterpret<f64>((((exponent + 1) >> 1) + 1023) << 52);
}

/** Ruiz scaling: see src/equilibrate.ts. `largest` is scratch, by variable. */
export function equilibrate(
  columns: i32,
  rows: i32,
  start: Indices,
  index: Indices,
  value: Reals,
  unit: Reals,
  largest: Reals,
): void {
  const count = columns + rows;
  if (!centre(columns, rows, start, index, value, unit, largest)) {
    for (let v = 0; v < count; v++) unit[v] = 1;
  }
  for (let pass = 0, changed = true; changed && pass < MOST_PASSES; pass++) {
    // Sizes are compared as integers, which takes no branch.
    const most = changetype<StaticArray<u64>>(largest);
    memory.fill(changetype<usize>(largest), 0, (<usize>count) << 3);
    for (let j = 0, p = 0; j < columns; j++) {
      let ofColumn: u64 = 0;
      for (const end = start[j + 1]; p < end; p++) {
        const i = columns + index[p];
        const size = reinterpret<u64>((abs(value[p]) * unit[j]) / unit[i]);
        most[i] = max(most[i], size);
        ofColumn = max(ofColumn, size);
      }
      most[j] = ofColumn;
    }
    changed = false;
    for (let v = 0; v < count; v++) {
      if (largest[v] === 0 || (largest[v] > 0.25 && largest[v] < 4)) continue;
      unit[v] = v < columns ? unit[v] / rootOf(largest[v]) : unit[v] * rootOf(largest[v]);
      changed = true;
    }
  }
}
