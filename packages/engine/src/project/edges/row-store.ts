import { type Basis, BasisStatus } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";

/** Up to 64 MiB of rows are kept. */
const MOST_CELLS = 2 ** 23;

/**
 * Whole rows of the tableau, from which a new column of the reduced LP can be read with no sweep.
 * They cover the non-basic variables that could move when the store was made.
 */
export class RowStore {
  private readonly covered: Int32Array;
  /** By variable: its place in a row, or -1. */
  private readonly place: Int32Array;
  private readonly rows = new Map<number, Float64Array>();

  constructor({ lower, upper }: Checker, basis: Basis) {
    this.place = new Int32Array(basis.length).fill(-1);
    this.covered = Int32Array.from(basis.keys()).filter(
      (v) => basis[v] !== BasisStatus.basic && lower[v] < upper[v],
    );
    this.covered.forEach((v, t) => (this.place[v] = t));
  }

  /** Keeps a basic variable's row, which is given by variable. Returns whether there was room. */
  add(variable: number, entries: Float64Array): boolean {
    const { covered, rows } = this;
    if ((rows.size + 1) * covered.length > MOST_CELLS) return false;
    const row = new Float64Array(covered.length);
    for (let t = 0; t < row.length; t++) row[t] = entries[covered[t]];
    rows.set(variable, row);
    return true;
  }

  covers(variable: number): boolean {
    return this.place[variable] >= 0;
  }

  /** Writes to `basics` a covered column's entries in the listed rows, which must have been added. */
  readColumn(variable: number, listed: Int32Array, basics: Float64Array): void {
    const place = this.place[variable];
    for (const v of listed) basics[v] = (this.rows.get(v) as Float64Array)[place];
  }
}
