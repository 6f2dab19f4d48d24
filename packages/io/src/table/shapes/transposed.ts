import { InputError } from "@lpfold/core";
import { limitsOf, type TableOptions, warn } from "../../options.js";
import { quote } from "../../printable.js";
import { isNumeric, isSwitch } from "../cells.js";
import { checkSize, type Grid, lineOf, tableOfGrid } from "../forms/grid.js";
import { type Cell, type Table, textOf, tidy } from "../table.js";
import type { Vocabulary } from "../vocabulary.js";

/** The headings of columns that describe the targets, and are no instances. */
const NOTES = /^(units?|notes?|comments?|remarks?|description|source)$/i;

/** Turns a table with its targets down the column `side` into one with an instance a row. */
export async function transpose(
  table: Table,
  side: number,
  vocabulary: Vocabulary,
  options: TableOptions,
): Promise<Table> {
  const { header, headerLine } = table;
  const limits = limitsOf(options);
  const lines = [headerLine];
  /** Each starts with its heading. */
  const columns: Cell[][] = [header.map((name, cell) => (cell === side ? "id" : name || null))];
  for await (const [rows] of table.parts()) {
    while (rows.next()) {
      // Every instance has a cell in the row, so none can be trusted.
      const fault = rows.fault();
      if (fault !== undefined) throw new InputError(fault, table.place(rows.line));
      checkSize(header.length, lines.push(rows.line), limits, table.place(rows.line));
      const name = tidy(textOf(rows, side));
      if (vocabulary.isId(name)) columns[0] = [];
      columns.push(header.map((_, cell) => (cell === side ? name : rows.value(cell))));
    }
  }
  const ofNumbers = columns.filter((column) => {
    const meaning = vocabulary.meaningOf(String(column[side] ?? ""));
    return meaning && !isSwitch(meaning);
  });
  const cells = [...header.keys()].filter((cell) => {
    if (cell <= side) return cell === side;
    if (!NOTES.test(header[cell]) || ofNumbers.some((column) => isNumeric(column[cell])))
      return true;
    warn(
      options,
      `${quote(header[cell])} is no instance, and is not read`,
      table.place(headerLine, cell),
    );
    return false;
  });
  const grid: Grid = {
    lines: cells.length,
    width: columns.length,
    delimiter: table.delimiter,
    cell: (line, cell) => columns[cell][cells[line - 1]] ?? null,
    place: (line, cell) => table.place(line && lines[cell ?? 0], line && cells[line - 1]),
  };
  return tableOfGrid(grid, lineOf(grid, 1));
}
