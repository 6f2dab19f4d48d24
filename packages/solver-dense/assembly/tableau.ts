// The tableau is stored dense, but a bitmap for each row and column covers its non-zeros, so the
// work of a pivot follows the sparsity. A set bit may mark a zero; gathering clears such bits.
// A dense LP does without them.
import { dot, dotAndAdd, unite } from "./lanes";
import { BASIC, Column, paddedColumns, Reals, Row, State, tableauRow, Var, Work } from "./state";
import { ZERO } from "./tolerances";

/** A row with a non-zero in one of this many places is faster handled whole than by its list. */
const DENSE = 4;
/** A pivot adds 1 to the doubt, and 1 more for each time that it magnifies errors by this much. */
const GROWTH_PER_DOUBT: f64 = 20;

export function addEntry(i: i32, j: i32, value: f64): void {
  tableauRow(i)[j] += value;
  if (State.isDense) return;
  Row.bits[i * Row.words + (j >> 6)] |= (<u64>1) << (<u64>j);
  Column.bits[j * Column.words + (i >> 6)] |= (<u64>1) << (<u64>i);
}

function gatherDenseRow(row: Reals): void {
  const index = Work.rowIndex;
  const values = Work.rowValue;
  let count = 0;
  for (let j = 0, columns = Column.count; j < columns; j++) {
    const value = row[j];
    const keep = <i32>(abs(value) > ZERO);
    row[j] = reinterpret<f64>(reinterpret<i64>(value) & -(<i64>keep));
    index[count] = j;
    values[count] = value;
    count += keep;
  }
  Work.rowCount = count;
}

function gatherDenseColumn(top: usize, stride: usize): void {
  const index = Work.columnIndex;
  const values = Work.columnValue;
  const awake = Row.awake;
  let count = 0;
  for (let t = 0, end = Row.count - State.sleepers; t < end; t++) {
    const address = top + <usize>awake[t] * stride;
    const value = load<f64>(address);
    const keep = <i32>(abs(value) > ZERO);
    store<i64>(address, reinterpret<i64>(value) & -(<i64>keep));
    index[count] = awake[t];
    values[count] = value;
    count += keep;
  }
  Work.columnCount = count;
}

/** Lists row i in `Work`, and zeroes what cancellation left in it. */
export function gatherRow(i: i32): void {
  const row = tableauRow(i);
  if (State.isDense) return gatherDenseRow(row);
  const bits = Row.bits;
  const index = Work.rowIndex;
  const values = Work.rowValue;
  const first = i * Row.words;
  let count = 0;
  for (let w = 0, words = (Column.count + 63) >> 6; w < words; w++) {
    let kept: u64 = 0;
    for (let word = bits[first + w]; word !== 0; word &= word - 1) {
      const bit = ctz(word);
      const j = (w << 6) + <i32>bit;
      const value = row[j];
      const keep = <i32>(abs(value) > ZERO);
      row[j] = reinterpret<f64>(reinterpret<i64>(value) & -(<i64>keep));
      kept |= (<u64>keep) << bit;
      index[count] = j;
      values[count] = value;
      count += keep;
    }
    bits[first + w] = kept;
  }
  Work.rowCount = count;
}

/** Lists column j in `Work`, and zeroes what cancellation left in it. */
export function gatherColumn(j: i32): void {
  const bits = Column.bits;
  const index = Work.columnIndex;
  const values = Work.columnValue;
  const top = State.tableau + ((<usize>j) << 3);
  const stride = (<usize>Column.room) << 3;
  if (State.isDense) return gatherDenseColumn(top, stride);
  const first = j * Column.words;
  let count = 0;
  for (let w = 0, words = (Row.count + 63) >> 6; w < words; w++) {
    let kept: u64 = 0;
    for (let word = bits[first + w]; word !== 0; word &= word - 1) {
      const bit = ctz(word);
      const i = (w << 6) + <i32>bit;
      const address = top + <usize>i * stride;
      const value = load<f64>(address);
      const keep = <i32>(abs(value) > ZERO);
      store<i64>(address, reinterpret<i64>(value) & -(<i64>keep));
      kept |= (<u64>keep) << bit;
      index[count] = i;
      values[count] = value;
      count += keep;
    }
    bits[first + w] = kept;
  }
  Work.columnCount = count;
}

/** (Row i)·vector, for a vector that is zero beyond the last column. */
export function rowTimes(i: i32, vector: Reals): f64 {
  const row = tableauRow(i);
  const bits = Row.bits;
  const first = i * Row.words;
  const columns = paddedColumns();
  if (State.isDense) return dot(columns, row, vector);
  let sum = 0.0;
  for (let w = 0; w << 6 < columns; w++) {
    let word = bits[first + w];
    if (<i32>popcnt(word) * DENSE >= 64) {
      const skip = (<usize>w) << 9;
      const part = changetype<Reals>(changetype<usize>(row) + skip);
      sum += dot(
        min(64, columns - (w << 6)),
        part,
        changetype<Reals>(changetype<usize>(vector) + skip),
      );
      continue;
    }
    for (; word !== 0; word &= word - 1) {
      const j = (w << 6) + <i32>ctz(word);
      sum += row[j] * vector[j];
    }
  }
  return sum;
}

/** target += factor·(row i), which must be the gathered one. Returns target·row from before. */
export function addGatheredRow(i: i32, factor: f64, target: Reals): f64 {
  const count = Work.rowCount;
  if (count * DENSE >= Column.count)
    return dotAndAdd(paddedColumns(), factor, tableauRow(i), target);
  const index = Work.rowIndex;
  const values = Work.rowValue;
  let product = 0.0;
  for (let t = 0; t < count; t++) {
    const j = index[t];
    const old = target[j];
    product += old * values[t];
    target[j] = old + factor * values[t];
  }
  return product;
}

/** Moves the basic variables as the gathered column's variable moves by `step`. */
export function moveAlongColumn(step: f64): void {
  const index = Work.columnIndex;
  const values = Work.columnValue;
  const basic = Row.value;
  for (let t = 0, count = Work.columnCount; t < count; t++) basic[index[t]] += step * values[t];
}

/**
 * Swaps the variables of row p and column q, which must both be gathered. It updates the tableau,
 * the weights of its rows and the reduced costs, and leaves the new row p gathered.
 */
export function exchange(p: i32, q: i32): void {
  const pivotRow = tableauRow(p);
  const pivot = pivotRow[q];
  const rowIndex = Work.rowIndex;
  const rowValue = Work.rowValue;
  const rowCount = Work.rowCount;

  // Solve row p for the entering variable.
  const factor = -1 / pivot;
  let norm = 1.0;
  pivotRow[q] = -1;
  for (let t = 0; t < rowCount; t++) {
    const j = rowIndex[t];
    const value = pivotRow[j] * factor;
    pivotRow[j] = rowValue[t] = value;
    norm += value * value;
  }
  const hasBits = !State.isDense;
  for (let t = 0; hasBits && t < rowCount; t++) unite(Column.bits, Column.words, rowIndex[t], q);

  // Substitute it in the other rows: rowᵢ ← rowᵢ without its entry a in column q, plus a·row p.
  const weight = Row.weight;
  let largest = norm;
  for (let t = 0, count = Work.columnCount; t < count; t++) {
    const i = Work.columnIndex[t];
    if (i === p) continue;
    const a = Work.columnValue[t];
    const row = tableauRow(i);
    row[q] = 0;
    const product = addGatheredRow(p, a, row);
    if (hasBits) unite(Row.bits, Row.words, i, p);
    const entry = a * factor;
    if (entry * entry > largest) largest = entry * entry;
    const updated = weight[i] + a * (2 * product + a * (norm - 2));
    weight[i] = updated > 1 + entry * entry ? updated : 1 + entry * entry;
  }
  weight[p] = norm;

  const price = Column.price[q];
  Column.price[q] = 0;
  if (price !== 0) addGatheredRow(p, price, Column.price);

  const entering = Column.variable[q];
  const leaving = Row.variable[p];
  Row.variable[p] = entering;
  Column.variable[q] = leaving;
  Var.position[entering] = p;
  Var.position[leaving] = q;
  Var.status[entering] = BASIC;
  const perRow = min(<f64>rowCount * 1.5, <f64>Column.count * 0.2) + 15;
  const perColumn = hasBits ? 15 : 8;
  State.work += <f64>Work.columnCount * perRow + <f64>(perColumn * rowCount + 2 * Row.count + 200);
  State.pivotsSinceBuild++;
  State.doubt += 1 + sqrt(largest) / GROWTH_PER_DOUBT;
}

export function clearTableau(): void {
  if (State.isDense) {
    memory.fill(State.tableau, 0, 8 * Row.count * Column.room);
    return;
  }
  const bits = Row.bits;
  for (let i = 0; i < Row.count; i++) {
    const row = tableauRow(i);
    for (let w = 0, at = i * Row.words; w < Row.words; w++, at++) {
      for (let word = bits[at]; word !== 0; word &= word - 1) row[(w << 6) + <i32>ctz(word)] = 0;
      bits[at] = 0;
    }
  }
  memory.fill(changetype<usize>(Column.bits), 0, 8 * Column.count * Column.words);
}
