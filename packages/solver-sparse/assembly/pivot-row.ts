// A vector by row times the columns of the movable variables. It is summed in `Work.sum`, by rows or
// by columns, and then moved to `Work.pivotRow`.
import { before, BLOCK, nonZeros } from "./masks";
import { Indices, Packed } from "./memory";
import { Movable, multiplyPacked } from "./movable";
import { Matrix, Size, spend, State, Work } from "./state";
import { TINY } from "./tolerances";

/** The work of visiting a row, whose length is hard to predict. */
const ROW_WORK = 5;
/** Noting where an entry was added costs as much as searching this many sums afterwards. */
const SUMS_PER_NOTE = 2;

/** How many entries the movable variables have in the rows of a vector. */
function countEntries(row: Packed): i32 {
  const start = Matrix.rowStart;
  const split = Matrix.rowSplit;
  const index = row.index;
  let entries = 0;
  for (let t = 0, count = row.count; t < count; t++) entries += split[index[t]] - start[index[t]];
  return entries;
}

/** Whether a vector by row, which reaches so many entries, is quicker to multiply by columns. */
export function isQuickerByColumns(row: Packed, entries: i32): bool {
  const all = Matrix.movableEntries;
  return <i64>ROW_WORK * row.count + entries > <i64>all + (all >> 2);
}

function addRows(row: Packed): void {
  const variable = Matrix.rowVariable;
  const value = Matrix.rowValue;
  const sum = Work.sum;
  for (let t = 0; t < row.count; t++) {
    const i = row.index[t];
    const weight = row.value[t];
    for (let p = Matrix.rowStart[i], end = Matrix.rowSplit[i]; p < end; p++) {
      sum[variable[p]] += weight * value[p];
    }
  }
}

function listSums(list: Indices): i32 {
  const sum = Work.sum;
  let listed = 0;
  for (let first = 0, count = Size.variables; first < count; first += BLOCK) {
    for (let mask = nonZeros(sum, first) & before(first, count); mask !== 0; mask &= mask - 1) {
      list[listed++] = first + ctz(mask);
    }
  }
  return listed;
}

/** As `addRows`, and lists each variable that it meets with a sum of zero, so perhaps twice. */
function addAndList(row: Packed, list: Indices): i32 {
  const variable = Matrix.rowVariable;
  const value = Matrix.rowValue;
  const sum = Work.sum;
  let listed = 0;
  for (let t = 0; t < row.count; t++) {
    const i = row.index[t];
    const weight = row.value[t];
    for (let p = Matrix.rowStart[i], end = Matrix.rowSplit[i]; p < end; p++) {
      const v = variable[p];
      const old = sum[v];
      list[listed] = v;
      listed += <i32>!(abs(old) > 0);
      sum[v] = old + weight * value[p];
    }
  }
  return listed;
}

/** A variable that is listed twice has a sum of zero the second time. */
function takeSums(list: Indices, listed: i32): void {
  const sum = Work.sum;
  const index = Work.pivotRow.index;
  const result = Work.pivotRow.value;
  const tiny = TINY * State.sharpness;
  let kept = 0;
  for (let t = 0; t < listed; t++) {
    const v = list[t];
    const entry = sum[v];
    sum[v] = 0;
    index[kept] = v;
    result[kept] = entry;
    kept += <i32>(abs(entry) > tiny);
  }
  Work.pivotRow.count = kept;
  spend(2 * listed);
}

export function priceRow(row: Packed): void {
  const list = Work.pivotRow.index;
  // A count costs a fifth of the visit, and so many rows need none.
  const entries = isQuickerByColumns(row, 0) ? 0 : countEntries(row);
  if (isQuickerByColumns(row, entries)) {
    multiplyPacked(row);
    return takeSums(Movable.variable, Movable.count);
  }
  spend(ROW_WORK * row.count + entries + min(entries >> 1, Size.variables >> 2));
  if (SUMS_PER_NOTE * entries < Size.variables) return takeSums(list, addAndList(row, list));
  addRows(row);
  takeSums(list, listSums(list));
}
