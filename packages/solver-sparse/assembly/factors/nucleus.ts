// Gaussian elimination on what the singletons leave, with Markowitz's pivots under a threshold.
// Columns are numbered by their place in `Active.list`.
import { enlarged, indices, Indices, larger, none, reals, Reals } from "../memory";
import { Matrix, Size, spend } from "../state";
import { SINGULAR, STRICT_THRESHOLD, THRESHOLD, TINY } from "../tolerances";
import { Lu } from "./factors";
import { lines, Lines, SLACK } from "./lines";
import { Active, takePivot } from "./pivots";
import { STEP, targetOf } from "./steps";

/** The search for a pivot ends after this many lines, once it has a candidate. */
const LINES_SEARCHED = 4;
/** A nucleus of this many lines gets the strict threshold. */
const LARGE = 5000;

class Nucleus {
  static columns: Lines = none<Lines>();
  static rows: Lines = none<Lines>();
  /** By column: its largest entry, or a negative number if that is not known. */
  static largest: Reals = none<Reals>();
  /** By row: the pivot column's multiplier, and the last column that met it. */
  static multiplier: Reals = none<Reals>();
  static met: Indices = none<Indices>();
  static meeting: i32 = 0;
  static threshold: f64 = 0;
  /** The best pivot so far, with its size over the least that its column allows. */
  static pivotRow: i32 = 0;
  static pivotColumn: i32 = 0;
  static pivotSize: f64 = 0;
  static merit: i64 = 0;
}

/** Each column's entries in rows that the nucleus has eliminated, as linked lists. */
class Above {
  static first: Indices = none<Indices>();
  static next: Indices = none<Indices>();
  static slot: Indices = none<Indices>();
  static value: Reals = none<Reals>();
  static count: i32 = 0;
  static room: i32 = 0;
}

export function reserveNucleus(rows: i32, columns: i32): void {
  Nucleus.columns = lines(columns, max(rows, columns), true);
  Nucleus.rows = lines(rows, max(rows, columns), false);
  Nucleus.largest = reals(columns);
  Nucleus.multiplier = reals(rows);
  Nucleus.met = indices(rows);
  Above.first = indices(columns);
  Above.room = 0;
}

function pushAbove(column: i32, slot: i32, value: f64): void {
  const count = Above.count++;
  if (count === Above.room) {
    Above.room = 2 * count + 256;
    Above.next = enlarged(Above.next, count, Above.room);
    Above.slot = enlarged(Above.slot, count, Above.room);
    Above.value = enlarged(Above.value, count, Above.room);
  }
  Above.next[count] = Above.first[column];
  Above.slot[count] = slot;
  Above.value[count] = value;
  Above.first[column] = count;
}

function gatherNucleus(longest: i32): void {
  const columns = Nucleus.columns;
  const rows = Nucleus.rows;
  const slotOfRow = Lu.now.slotOfRow;
  columns.reset(longest);
  rows.reset(longest);
  Above.count = Nucleus.meeting = 0;
  for (let i = 0; i < Size.rows; i++) {
    if (slotOfRow[i] >= 0) continue;
    Nucleus.met[i] = 0;
    rows.open(i, Active.rowCount[i] + SLACK);
  }
  for (let c = 0; c < Active.listed; c++) {
    const j = Active.list[c];
    columns.open(c, Active.columnCount[j] + SLACK);
    let to = columns.start[c];
    for (let p = Matrix.start[j], end = Matrix.start[j + 1]; p < end; p++) {
      const i = Matrix.index[p];
      if (slotOfRow[i] >= 0 || Matrix.value[p] === 0) continue;
      columns.index[to] = i;
      columns.value[to++] = Matrix.value[p];
      rows.index[rows.start[i] + rows.length[i]++] = c;
    }
    columns.length[c] = to - columns.start[c];
    columns.file(c);
    Nucleus.largest[c] = -1;
    Above.first[c] = -1;
    spend(20 + 3 * (Matrix.start[j + 1] - Matrix.start[j]));
  }
  for (let i = 0; i < Size.rows; i++) if (slotOfRow[i] < 0) rows.file(i);
  spend(3 * Size.rows);
}

/** The least size of a pivot in a column. */
function leastPivot(c: i32): f64 {
  let largest = Nucleus.largest[c];
  if (largest < 0) {
    const columns = Nucleus.columns;
    const value = columns.value;
    for (let p = columns.start[c], end = p + columns.length[c]; p < end; p++) {
      largest = larger(largest, abs(value[p]));
    }
    Nucleus.largest[c] = largest;
  }
  return larger(Nucleus.threshold * largest, SINGULAR);
}

/** Considers a pivot whose merit is no worse than the best so far. */
function offer(row: i32, column: i32, merit: i64, overLeast: f64): void {
  const size = abs(overLeast);
  if (!(size >= 1) || (merit === Nucleus.merit && size <= Nucleus.pivotSize)) return;
  Nucleus.merit = merit;
  Nucleus.pivotSize = size;
  Nucleus.pivotRow = row;
  Nucleus.pivotColumn = column;
}

/**
 * Looks for the least (row length − 1)·(column length − 1), among the shortest lines. Among equals
 * it takes the entry that is largest for its column, which keeps a network to its diagonal.
 */
function findPivot(longest: i32): bool {
  const columns = Nucleus.columns;
  const rows = Nucleus.rows;
  let searched = 0;
  Nucleus.merit = i64.MAX_VALUE;
  for (let length = 1; length <= longest; length++) {
    const fill = <i64>(length - 1);
    for (let c = columns.first[length]; c >= 0; c = columns.next[c]) {
      const least = leastPivot(c);
      for (let p = columns.start[c], end = p + length; p < end; p++) {
        const merit = fill * (rows.length[columns.index[p]] - 1);
        if (merit <= Nucleus.merit) offer(columns.index[p], c, merit, columns.value[p] / least);
      }
      spend(8 + 3 * length);
      if (Nucleus.merit === i64.MAX_VALUE) continue;
      if (Nucleus.merit <= fill * fill || ++searched >= LINES_SEARCHED) return true;
    }
    for (let i = rows.first[length], next = 0; i >= 0; i = next) {
      next = rows.next[i];
      for (let p = rows.start[i], end = p + length; p < end; p++) {
        const c = rows.index[p];
        const merit = fill * (columns.length[c] - 1);
        if (merit > Nucleus.merit) continue;
        offer(i, c, merit, columns.value[columns.find(c, i)] / leastPivot(c));
      }
      spend(8 + 8 * length);
      // A short row of small entries would else be searched again for every pivot.
      if (Nucleus.merit === i64.MAX_VALUE) rows.park(i);
      else if (Nucleus.merit <= fill * length || ++searched >= LINES_SEARCHED) return true;
    }
  }
  return Nucleus.merit < i64.MAX_VALUE;
}

/** Subtracts `factor` times the multipliers, which are the steps of L from `from` to `to`. */
function updateColumn(c: i32, factor: f64, from: usize, to: usize): void {
  const columns = Nucleus.columns;
  const rows = Nucleus.rows;
  const multiplier = Nucleus.multiplier;
  const met = Nucleus.met;
  const meeting = ++Nucleus.meeting;
  const index = columns.index;
  const value = columns.value;
  let fill = <i32>((to - from) / STEP);
  for (let p = columns.start[c], end = p + columns.length[c]; p < end; p++) {
    const i = index[p];
    value[p] -= factor * multiplier[i];
    fill -= <i32>(multiplier[i] !== 0);
    met[i] = meeting;
  }
  spend(15 + 2 * columns.length[c] + 12 * fill);
  if (fill === 0) return;
  columns.stretch(c, fill);
  for (let step = from; step < to; step += STEP) {
    const i = targetOf(step);
    if (met[i] === meeting) continue;
    const p = columns.start[c] + columns.length[c]++;
    columns.index[p] = i;
    columns.value[p] = -factor * multiplier[i];
    rows.stretch(i, 1);
    rows.index[rows.start[i] + rows.length[i]++] = c;
  }
}

function eliminate(row: i32, column: i32, before: i32): void {
  const columns = Nucleus.columns;
  const rows = Nucleus.rows;
  const lower = Lu.now.lower;
  const upper = Lu.now.upper;
  const place = columns.find(column, row);
  const pivot = columns.value[place];
  const slot = takePivot(row, Active.list[column], pivot, before);
  for (let p = Above.first[column]; p >= 0; p = Above.next[p]) {
    upper.makeRoom(1);
    upper.push(Above.slot[p], slot, Above.value[p] / pivot);
  }
  columns.unfile(column);
  columns.remove(column, place);
  rows.unfile(row);

  const first = columns.start[column];
  const end = first + columns.length[column];
  lower.makeRoom(end - first);
  const from = lower.address(lower.count);
  for (let p = first; p < end; p++) {
    const i = columns.index[p];
    rows.unfile(i);
    rows.remove(i, rows.find(i, column));
    if (!(abs(columns.value[p]) > TINY)) continue;
    lower.push(i, slot, (Nucleus.multiplier[i] = columns.value[p] / pivot));
  }
  const to = lower.address(lower.count);
  for (let t = 0; t < rows.length[row]; t++) {
    const c = rows.index[rows.start[row] + t];
    if (c === column) continue;
    const p = columns.find(c, row);
    const factor = columns.value[p];
    columns.unfile(c);
    columns.remove(c, p);
    Nucleus.largest[c] = -1;
    if (abs(factor) > TINY) {
      pushAbove(c, slot, factor);
      if (to > from) updateColumn(c, factor, from, to);
    }
    columns.file(c);
  }
  for (let p = first; p < end; p++) {
    Nucleus.multiplier[columns.index[p]] = 0;
    rows.file(columns.index[p]);
  }
  columns.release(column);
  rows.release(row);
  spend(40 + 15 * (end - first + rows.length[row]));
}

export function eliminateNucleus(): void {
  const before = Active.slots;
  const longest = max(Active.listed, Size.rows - before);
  Nucleus.threshold = longest < LARGE ? THRESHOLD : STRICT_THRESHOLD;
  gatherNucleus(longest);
  while (Active.slots < Size.rows && findPivot(longest)) {
    eliminate(Nucleus.pivotRow, Nucleus.pivotColumn, before);
  }
}
