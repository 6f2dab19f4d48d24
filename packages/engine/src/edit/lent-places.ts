import type { SparseMatrix } from "@lpfold/core";
import { findEntry } from "@lpfold/linalg/internal";
import { type AxisEdit, positionAfter } from "./rebuild.js";

export interface Place {
  readonly row: number;
  readonly column: number;
}

/** They may be this many, or this share of all entries, before they are reclaimed. */
const LEAST_KEPT = 100;
const SHARE_KEPT = 0.5;

/** The places that a matrix was given because a change named them. Most hold zero again. */
export class LentPlaces {
  private places: Place[] = [];

  get count(): number {
    return this.places.length;
  }

  areTooMany({ value }: SparseMatrix): boolean {
    return this.count > Math.max(LEAST_KEPT, SHARE_KEPT * value.length);
  }

  /** The matrix, with NaN in those that hold zero. The others are its own from now on. */
  reclaim(matrix: SparseMatrix): SparseMatrix {
    const value = matrix.value.slice();
    for (const { row, column } of this.places) {
      const entry = findEntry(matrix, row, column);
      if (value[entry] === 0) value[entry] = NaN;
    }
    this.places = [];
    return { ...matrix, value };
  }

  /** Takes in more, and follows an edit. */
  follow(more: readonly Place[], rows: AxisEdit, columns: AxisEdit): void {
    if (this.count + more.length === 0) return;
    this.places = [...this.places, ...more]
      .map(({ row, column }) => ({
        row: positionAfter(rows, row),
        column: positionAfter(columns, column),
      }))
      .filter(({ row, column }) => row >= 0 && column >= 0);
  }
}
