import type { Structure } from "@lpfold/core";
import { formatCell } from "../csv.js";
import { type Column, headingsOf } from "./columns.js";
import { NumberRun } from "./number-run.js";
import type { Encoder, Sink, SolveRecord } from "./record.js";

const csvNumber = (value?: number | null): string => (Number.isFinite(value) ? `${value}` : "");

/** Gives the column's cells, each after a comma. */
function printerOf(column: Column): (record: SolveRecord, own?: Structure) => string {
  if (column.type === "number") return (record) => `,${csvNumber(column.read(record))}`;
  if (column.type !== "block") return (record, own) => `,${formatCell(column.read(record, own))}`;
  const commas = column.headings.map(() => ",");
  const [run, empty] = [new NumberRun(commas, csvNumber), commas.join("")];
  return (record, own) => {
    const numbers = column.read(record, own);
    return numbers ? run.format(numbers) : empty;
  };
}

export function csvEncoder(columns: readonly Column[], sink: Sink): Encoder {
  const [first, ...rest] = columns.map(printerOf);
  sink(`${columns.flatMap(headingsOf).map(formatCell).join(",")}\n`);
  return {
    add(record, own) {
      let line = first(record, own).slice(1);
      for (const print of rest) line += print(record, own);
      sink(`${line}\n`);
    },
    end() {},
  };
}
