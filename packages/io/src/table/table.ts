// What the forms of a table (CSV, workbooks, Parquet, JSON) give to the readers of its shapes.
import type { Place } from "@lpfold/core";

/** Null is empty. A date or a truth value is text. */
export type Cell = string | number | null;

/** How to read a row in one go. */
export interface PlainRow {
  /** Where each cell's number goes, and -1 for a cell of text. */
  readonly slots: Int32Array;
  readonly textCells: Int32Array;
  /** What each slot gets from an empty cell. */
  readonly blanks: Float64Array;
  /** The infinity that each slot may take, or NaN. */
  readonly loose: Float64Array;
  /** The byte of the decimal mark. */
  readonly mark: number;
}

/** A cursor over rows of data: no titles, blank rows or comments. */
export interface Rows {
  readonly line: number;
  /** Moves to the next row. False if there is none, or none yet. */
  next(): boolean;
  /** As `next`, at less cost, but the cells cannot be looked at. */
  skip(): boolean;
  /** As `next`, if the row is plain. If not, it stays where it is. */
  nextPlain?(plan: PlainRow, out: Float64Array): boolean;
  /** Why the row's cells do not line up with the header, if they do not. */
  fault(): string | undefined;
  value(cell: number): Cell;
  /** The number in a plainly written cell, and NaN for any other. */
  number(cell: number, mark: string): number;
  /** Whether the cell is text with a point or a comma. */
  hasMark(cell: number): boolean;
}

/** A table whose header has been found. Its head is the part that is in memory. */
export interface Table {
  readonly header: readonly string[];
  readonly headerLine: number;
  /** Whether the head is all of it. */
  readonly isWhole: boolean;
  /** That of CSV, which hints at the decimal mark. */
  readonly delimiter?: string;
  /** True only if no cell of the head holds a comma. */
  readonly hasNoCommas?: boolean;
  place(line?: number, cell?: number): Place;
  headRows(): Rows;
  /** One cursor, given anew whenever it has more rows, with the share of the file read so far. */
  parts(): AsyncGenerator<readonly [Rows, number]>;
}

/** A heading or a name without the blanks round it. */
export function tidy(text: string): string {
  return text.replaceAll("\u200b", "").trim();
}

export function textOf(rows: Rows, cell: number): string {
  return String(rows.value(cell) ?? "");
}
