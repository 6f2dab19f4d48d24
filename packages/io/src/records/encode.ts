import type { Structure } from "@lpfold/core";
import { columnsOf } from "./columns.js";
import { csvEncoder } from "./csv.js";
import { formatRecord } from "./json.js";
import { ParquetEncoder } from "./parquet/encoder.js";
import type { Encoder, RecordColumns, Sink, SolveRecord } from "./record.js";

/** The forms in which records are written. */
export type RecordFormat = "csv" | "jsonl" | "parquet";

/** Text is handed on in pieces of about this length. */
export const PIECE_LENGTH: number = 2 ** 16;

export function openEncoder(
  format: RecordFormat,
  names: Structure | undefined,
  columns: RecordColumns,
  sink: Sink,
): Encoder {
  if (format === "csv") return csvEncoder(columnsOf(names, columns), sink);
  if (format === "parquet") return new ParquetEncoder(columnsOf(names, columns), sink);
  return {
    add: (record, own) => sink(`${formatRecord(record, names && (own ?? names))}\n`),
    end() {},
  };
}

/**
 * The bytes that `openRecordWriter` would put in a file, piece by piece, as for a download. It
 * takes records only as fast as the pieces are taken, and copies each at once.
 */
export async function* encodeRecords(
  records: Iterable<SolveRecord> | AsyncIterable<SolveRecord>,
  format: RecordFormat,
  names?: Structure,
  columns: RecordColumns = {},
): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let text = "";
  const encoder = openEncoder(format, names, columns, (chunk) => {
    if (typeof chunk === "string") text += chunk;
    else pieces.push(new Uint8Array(chunk));
  });
  function take(): Uint8Array[] {
    if (text !== "") pieces.push(Buffer.from(text));
    text = "";
    return pieces.splice(0);
  }
  for await (const record of records) {
    encoder.add(record);
    if (pieces.length > 0 || text.length >= PIECE_LENGTH) yield* take();
  }
  encoder.end();
  yield* take();
}
