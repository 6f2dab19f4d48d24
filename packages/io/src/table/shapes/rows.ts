import { InputError, type Scenario } from "@lpfold/core";
import { asLimit, type TableOptions, warn } from "../../options.js";
import { quote } from "../../printable.js";
import type { BadInstance } from "../../source-types.js";
import { isSwitch, looseValue, readCell } from "../cells.js";
import { Decimals } from "../decimals.js";
import { type PlainRow, type Rows, type Table, textOf } from "../table.js";
import type { Meaning, Vocabulary } from "../vocabulary.js";
import { type Columns, labelsOf, rowFault } from "./columns.js";

/** What spreadsheets call the row that they add below a table. */
const SUMMARY = /^((grand |sub)?total|sum(me)?|gesamt)$/i;

/** The columns of a table, with what each of its columns of numbers means. */
export interface Layout extends Columns {
  readonly meanings: readonly Meaning[];
  /** The number for an empty cell. */
  readonly blanks: Float64Array;
}

export function countRows(table: Table): number | undefined {
  if (!table.isWhole) return undefined;
  let count = 0;
  for (const rows = table.headRows(); rows.skip(); ) count++;
  return count;
}

/** Reads each row of a table as a name, labels and one number for each column of numbers. */
export class RowReader {
  private readonly table: Table;
  private readonly layout: Layout;
  private readonly vocabulary: Vocabulary;
  private readonly options: TableOptions;
  private readonly decimals: Decimals;
  /** Undefined if some cells need a closer look than the fast path gives. */
  private readonly plain: PlainRow | undefined;
  /** Whether there is nothing but an id beside the numbers. */
  private readonly isBare: boolean;

  constructor(table: Table, layout: Layout, vocabulary: Vocabulary, options: TableOptions) {
    const { inputCells, meanings, blanks } = layout;
    this.table = table;
    this.layout = layout;
    this.vocabulary = vocabulary;
    this.options = options;
    this.decimals = Decimals.of(table, inputCells, options);
    const slots = new Int32Array(table.header.length).fill(-1);
    const loose = new Float64Array(inputCells.length);
    inputCells.forEach((cell, k) => {
      slots[cell] = k;
      loose[k] = looseValue(meanings[k], vocabulary.base);
    });
    const textCells = slots.map((slot, cell) => (slot < 0 ? cell : -1)).filter((cell) => cell >= 0);
    const mark = this.decimals.mark.charCodeAt(0);
    this.isBare = layout.labelCells.length + layout.spareCells.length === 0;
    this.plain = meanings.some(isSwitch) ? undefined : { slots, textCells, blanks, loose, mark };
  }

  /** The next row, which is the table's `number`th, with its numbers in `values`. */
  next(rows: Rows, number: number, values: Float64Array): Scenario | BadInstance | undefined {
    const { table, layout, plain } = this;
    const isPlain = plain !== undefined && rows.nextPlain?.(plain, values) === true;
    if (!isPlain && !rows.next()) return undefined;
    const id = (layout.idCell >= 0 && textOf(rows, layout.idCell)) || String(number);
    if (id.length <= 11 && SUMMARY.test(id)) {
      const reason = `${quote(id)} looks like a summary row, but is read as an instance`;
      warn(this.options, reason, table.place(rows.line));
    }
    if (isPlain && this.isBare) return { id, values };
    const error =
      rowFault(table, rows, layout, this.vocabulary) ??
      (isPlain ? undefined : this.readNumbers(rows, values));
    const instance = error ? { id, error } : { id, values };
    return layout.labelCells.length === 0
      ? instance
      : { ...instance, labels: labelsOf(rows, layout) };
  }

  private readNumbers(rows: Rows, values: Float64Array): InputError | undefined {
    const { table, decimals } = this;
    const { inputCells, meanings, blanks } = this.layout;
    for (let k = 0; k < inputCells.length; k++) {
      const cell = inputCells[k];
      const quick = rows.number(cell, decimals.mark);
      if (Number.isFinite(asLimit(quick)) && (this.plain || !isSwitch(meanings[k]))) {
        values[k] = quick;
        continue;
      }
      const value = readCell(rows.value(cell), meanings[k], this.vocabulary.base, decimals);
      if (typeof value === "string") {
        const name = table.header[cell];
        return new InputError(`${quote(name)}: ${value}`, table.place(rows.line, cell));
      }
      values[k] = value ?? blanks[k];
    }
    return undefined;
  }
}
