import type { Place } from "@lpfold/core";
import { type Limits, overLimit } from "../../options.js";
import type { Line } from "../find-header.js";
import { type Cell, type Rows, type Table, tidy } from "../table.js";

const PLAIN_NUMBER = /^-?\d{1,15}(\.\d+)?$/;

/** Cells in memory. Lines count from 1, and the cells of a line from 0. */
export interface Grid {
  readonly lines: number;
  readonly width: number;
  readonly delimiter?: string;
  cell(line: number, cell: number): Cell;
  place(line?: number, cell?: number): Place;
}

/** Refuses a table that must be held in memory, before its cells are. */
export function checkSize(lines: number, width: number, limits: Limits, place: Place): void {
  if (lines > limits.rows + 1) throw overLimit("rows", limits, place);
  if (width > limits.columns) throw overLimit("columns", limits, place);
  if ((lines - 1) * width > limits.entries) throw overLimit("entries", limits, place);
}

export function lineOf(grid: Grid, line: number): Line {
  const text = (_: unknown, cell: number): string => tidy(String(grid.cell(line, cell) ?? ""));
  return { line, cells: Array.from({ length: grid.width }, text) };
}

/** Whether a line holds nothing, or only a comment that starts with `#`. */
function isIdle(grid: Grid, line: number): boolean {
  for (let cell = 0; cell < grid.width; cell++) {
    const value = grid.cell(line, cell);
    if (value === null) continue;
    if (cell > 0 || typeof value !== "string" || !value.startsWith("# ")) return false;
  }
  return true;
}

export function* linesOf(grid: Grid): Generator<Line> {
  for (let line = 1; line <= grid.lines; line++) if (!isIdle(grid, line)) yield lineOf(grid, line);
}

class GridRows implements Rows {
  line: number;
  private readonly grid: Grid;
  private readonly keepsBlanks: boolean;

  constructor(grid: Grid, line: number, keepsBlanks: boolean) {
    this.grid = grid;
    this.line = line;
    this.keepsBlanks = keepsBlanks;
  }

  next(): boolean {
    while (this.line < this.grid.lines) {
      this.line++;
      if (this.keepsBlanks || !isIdle(this.grid, this.line)) return true;
    }
    return false;
  }

  skip(): boolean {
    return this.next();
  }

  fault(): undefined {
    return undefined;
  }

  value(cell: number): Cell {
    return this.grid.cell(this.line, cell);
  }

  number(cell: number, mark: string): number {
    const value = this.value(cell);
    if (typeof value === "number") return value;
    return value !== null && mark === "." && PLAIN_NUMBER.test(value) ? Number(value) : NaN;
  }

  hasMark(cell: number): boolean {
    const value = this.value(cell);
    return typeof value === "string" && /[.,]/.test(value);
  }
}

/**
 * The table under a header. Without one, the first line is the header and every other is a row,
 * even if it is blank, as in a form that a program wrote.
 */
export function tableOfGrid(grid: Grid, header?: Line): Table {
  const { line, cells } = header ?? lineOf(grid, 1);
  const headRows = (): Rows => new GridRows(grid, line, header === undefined);
  return {
    header: cells,
    headerLine: line,
    isWhole: true,
    delimiter: grid.delimiter,
    place: (...where) => grid.place(...where),
    headRows,
    async *parts() {
      yield [headRows(), 1];
    },
  };
}
