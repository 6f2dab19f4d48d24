import type { SparseMatrix } from "@lpfold/core";

/** One row or column: positions in ascending order, and their values. */
export interface Line {
  readonly index: readonly number[];
  readonly value: readonly number[];
}

/** A sparse matrix that gains columns and rows at its ends, in place. */
export class GrowingMatrix {
  rows = 0;
  columns = 0;
  private readonly start: Int32Array;
  private readonly added: Int32Array;
  private index = new Int32Array(0);
  private value = new Float64Array(0);

  constructor(mostColumns: number) {
    this.start = new Int32Array(mostColumns + 1);
    this.added = new Int32Array(mostColumns);
  }

  /** Leaves `columns` empty columns and no rows. */
  reset(columns: number): void {
    this.rows = 0;
    this.columns = columns;
    this.start.fill(0, 0, columns + 1);
  }

  addColumn(column: Line): void {
    const end = this.start[this.columns];
    this.reserve(end + column.index.length);
    this.index.set(column.index, end);
    this.value.set(column.value, end);
    this.start[++this.columns] = end + column.index.length;
  }

  addRows(rows: readonly Line[]): void {
    const { start, added, columns } = this;
    let shift = 0;
    added.fill(0, 0, columns);
    for (const row of rows) {
      for (const j of row.index) added[j]++;
      shift += row.index.length;
    }
    this.reserve(start[columns] + shift);
    const { index, value } = this;

    // From the back, move each stretch of columns by the entries that are added before it.
    // `added` then holds the place of each column's first new entry.
    let stretchEnd = start[columns];
    for (let j = columns - 1; j >= 0 && shift > 0; j--) {
      const end = start[j + 1];
      start[j + 1] = end + shift;
      if (added[j] === 0) continue;
      index.copyWithin(end + shift, end, stretchEnd);
      value.copyWithin(end + shift, end, stretchEnd);
      stretchEnd = end;
      shift -= added[j];
      added[j] = end + shift;
    }
    for (const row of rows) {
      for (let t = 0; t < row.index.length; t++) {
        const place = added[row.index[t]]++;
        index[place] = this.rows;
        value[place] = row.value[t];
      }
      this.rows++;
    }
  }

  /** Valid until the next change. */
  view(): SparseMatrix {
    const { rows, columns } = this;
    const count = this.start[columns];
    return {
      rows,
      columns,
      start: this.start.subarray(0, columns + 1),
      index: this.index.subarray(0, count),
      value: this.value.subarray(0, count),
    };
  }

  private reserve(count: number): void {
    if (count <= this.index.length) return;
    const { index, value } = this;
    this.index = new Int32Array(2 * count);
    this.value = new Float64Array(2 * count);
    this.index.set(index);
    this.value.set(value);
  }
}
