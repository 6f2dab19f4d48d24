/**
 * A matrix in compressed sparse column form. Column j holds the entries `start[j]` up to
 * `start[j + 1]`, with row indices strictly ascending. An entry may be an explicit zero.
 */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly start: Int32Array;
  /** The row of each entry. */
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** Entries in any order, as three lists of one length. */
export interface Triplets {
  readonly row: ArrayLike<number>;
  readonly column: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** Where each group starts once `keys`, all below `groups`, are sorted. */
function groupStarts(keys: ArrayLike<number>, groups: number): Int32Array {
  const start = new Int32Array(groups + 1);
  for (let p = 0; p < keys.length; p++) start[keys[p] + 1]++;
  for (let g = 0; g < groups; g++) start[g + 1] += start[g];
  return start;
}

/** Builds a matrix in linear time. Repeated entries add up, and zeros stay explicit. */
export function fromTriplets(rows: number, columns: number, triplets: Triplets): SparseMatrix {
  const count = triplets.value.length;
  const rowStart = groupStarts(triplets.row, rows);
  const next = rowStart.slice();
  const byRow = { index: new Int32Array(count), value: new Float64Array(count) };
  for (let p = 0; p < count; p++) {
    const q = next[triplets.row[p]]++;
    byRow.index[q] = triplets.column[p];
    byRow.value[q] = triplets.value[p];
  }
  return sumRepeats(transpose({ rows: columns, columns: rows, start: rowStart, ...byRow }));
}

function sumRepeats(matrix: SparseMatrix): SparseMatrix {
  const { columns, start, index, value } = matrix;
  let kept = 0;
  for (let j = 0, p = 0; j < columns; j++) {
    const first = kept;
    for (; p < start[j + 1]; p++) {
      if (kept > first && index[kept - 1] === index[p]) {
        value[kept - 1] += value[p];
      } else {
        index[kept] = index[p];
        value[kept++] = value[p];
      }
    }
    start[j + 1] = kept;
  }
  return { ...matrix, index: index.subarray(0, kept), value: value.subarray(0, kept) };
}

/** The transpose, which is also the matrix itself stored by rows. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const count = matrix.start[matrix.columns];
  const start = groupStarts(matrix.index.subarray(0, count), matrix.rows);
  const next = start.slice();
  const index = new Int32Array(count);
  const value = new Float64Array(count);
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      const q = next[matrix.index[p]]++;
      index[q] = j;
      value[q] = matrix.value[p];
    }
  }
  return { rows: matrix.columns, columns: matrix.rows, start, index, value };
}

/** The column of every entry: with `index` and `value`, the matrix as triplets. */
export function entryColumns(matrix: SparseMatrix): Int32Array {
  const column = new Int32Array(matrix.start[matrix.columns]);
  for (let j = 0; j < matrix.columns; j++) column.fill(j, matrix.start[j], matrix.start[j + 1]);
  return column;
}

/** The position of an entry in `index` and `value`, or -1 if it is not stored. */
export function findEntry(matrix: SparseMatrix, row: number, column: number): number {
  let low = matrix.start[column];
  let high = matrix.start[column + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (matrix.index[middle] === row) return middle;
    if (matrix.index[middle] < row) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** Whether two arrays hold the same items in the same order. */
export function sameItems<T>(a: ArrayLike<T>, b: ArrayLike<T>): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Whether two matrices store entries in the same places. */
export function samePattern(a: SparseMatrix, b: SparseMatrix): boolean {
  return a.rows === b.rows && sameItems(a.start, b.start) && sameItems(a.index, b.index);
}

/** The same matrix, with explicit zeros in those of the given places that it did not store. */
export function withPlaces(
  matrix: SparseMatrix,
  row: ArrayLike<number>,
  column: ArrayLike<number>,
): SparseMatrix {
  const stored = matrix.value.length;
  const all = {
    row: new Int32Array(stored + row.length),
    column: new Int32Array(stored + row.length),
    value: new Float64Array(stored + row.length),
  };
  all.row.set(matrix.index);
  all.row.set(row, stored);
  all.column.set(entryColumns(matrix));
  all.column.set(column, stored);
  all.value.set(matrix.value);
  return fromTriplets(matrix.rows, matrix.columns, all);
}

/** The values of `matrix` in the places of `pattern`; undefined if a non-zero has no place. */
export function valuesInPattern(
  matrix: SparseMatrix,
  pattern: SparseMatrix,
): Float64Array | undefined {
  if (samePattern(matrix, pattern)) return matrix.value;
  const value = new Float64Array(pattern.value.length);
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      if (matrix.value[p] === 0) continue;
      const q = findEntry(pattern, matrix.index[p], j);
      if (q < 0) return undefined;
      value[q] = matrix.value[p];
    }
  }
  return value;
}

/** A·x, written to `out`. */
export function multiply(
  matrix: SparseMatrix,
  x: ArrayLike<number>,
  out: Float64Array = new Float64Array(matrix.rows),
): Float64Array {
  const { columns, start, index, value } = matrix;
  out.fill(0);
  for (let j = 0; j < columns; j++) {
    const xj = x[j];
    if (xj === 0) continue;
    for (let p = start[j], end = start[j + 1]; p < end; p++) out[index[p]] += value[p] * xj;
  }
  return out;
}

/** Aᵀ·y, written to `out`. */
export function multiplyTransposed(
  matrix: SparseMatrix,
  y: ArrayLike<number>,
  out: Float64Array = new Float64Array(matrix.columns),
): Float64Array {
  const { columns, start, index, value } = matrix;
  for (let j = 0; j < columns; j++) {
    let sum = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) sum += value[p] * y[index[p]];
    out[j] = sum;
  }
  return out;
}
