import { InputError } from "@lpfold/core";
import type { TableOptions } from "../../options.js";
import { findClash, type InputPlan, planInputs, writeInputs, writingOrder } from "../input-plan.js";
import type { Table } from "../table.js";
import type { Meaning, Vocabulary } from "../vocabulary.js";
import type { Columns } from "./columns.js";
import { countRows, RowReader } from "./rows.js";
import { type Shape, warnOfUnusedParameters } from "./shape.js";

/** The inputs for a header, all of whose names may be given in one instance. */
export function planHeader(
  table: Table,
  meanings: readonly Meaning[],
  vocabulary: Vocabulary,
  options: TableOptions,
): InputPlan & { readonly isDirect: boolean } {
  const place = table.place(table.headerLine);
  const plan = planInputs(vocabulary.base, meanings, place);
  const isDirect = plan.bindings.every(({ at }, k) => at.length === 1 && at[0] === k);
  const clash = isDirect ? undefined : findClash(plan.bindings);
  if (clash !== undefined) throw new InputError(clash, place);
  warnOfUnusedParameters(vocabulary, meanings, place, options);
  return { ...plan, isDirect };
}

/** One instance a row. */
export function wideShape(
  table: Table,
  columns: Columns,
  vocabulary: Vocabulary,
  options: TableOptions,
): Shape {
  const meanings = columns.inputCells.flatMap(
    (cell) => vocabulary.meaningOf(table.header[cell]) ?? [],
  );
  const { template, bindings, isDirect } = planHeader(table, meanings, vocabulary, options);
  // Where each column is an input of its own, rows are read straight into their instances.
  const blanks = isDirect ? template.defaults : new Float64Array(meanings.length).fill(NaN);
  const reader = new RowReader(table, { ...columns, meanings, blanks }, vocabulary, options);
  const [cells, order] = [blanks.slice(), isDirect ? [] : writingOrder(bindings)];
  return {
    template,
    labelNames: columns.labelNames,
    total: countRows(table),
    async *parts() {
      for await (const [rows, fraction] of table.parts()) {
        yield {
          fraction,
          skip: () => rows.skip(),
          next: (number, values) => {
            const row = reader.next(rows, number, isDirect ? values : cells);
            if (isDirect || !row || "error" in row) return row;
            values.set(template.defaults);
            for (const k of order)
              if (!Number.isNaN(cells[k])) writeInputs(bindings[k], cells[k], values);
            return { ...row, values };
          },
        };
      }
    },
  };
}
