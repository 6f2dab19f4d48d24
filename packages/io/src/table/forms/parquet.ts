import { InputError, type Place } from "@lpfold/core";
import { parquetMetadata, parquetRead, parquetSchema, type SchemaElement } from "hyparquet";
import { type Limits, overLimit } from "../../options.js";
import { printable, quote } from "../../printable.js";
import type { Cell, Table } from "../table.js";
import { dateWriter } from "./dates.js";
import { checkSize, tableOfGrid } from "./grid.js";

/** A column as numbers if it is nothing else, with NaN for null. */
function packed(chunks: readonly ArrayLike<unknown>[], rows: number): Float64Array | undefined {
  const numbers = new Float64Array(rows);
  let row = 0;
  for (const chunk of chunks) {
    for (let k = 0; k < chunk.length; k++) {
      const value = chunk[k] ?? null;
      if (value !== null && (typeof value !== "number" || Number.isNaN(value))) return undefined;
      numbers[row++] = value ?? NaN;
    }
  }
  return numbers;
}

function cellsOf(chunks: readonly ArrayLike<unknown>[], { logical_type }: SchemaElement): Cell[] {
  const values = chunks.flatMap((chunk) => Array.from(chunk));
  const isUtc = logical_type?.type === "TIMESTAMP" && logical_type.isAdjustedToUTC;
  const writeDate = dateWriter(values, isUtc ? "Z" : "");
  return values.map((value) => {
    if (value === null || value === undefined || value === "") return null;
    if (value instanceof Date) return writeDate(value);
    if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    return typeof value === "object" ? JSON.stringify(value) : `${value as string}`;
  });
}

async function readColumns(
  bytes: Buffer,
  limits: Limits,
  place: Place,
): Promise<{ header: string[]; columns: (Float64Array | Cell[])[]; rows: number }> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const fields = parquetSchema(metadata).children;
  const nested = fields.find(({ children }) => children.length > 0)?.element.name;
  if (nested !== undefined) {
    throw new InputError(`the column ${quote(nested)} holds lists or records, not cells`, place);
  }
  const rows = Number(metadata.num_rows);
  checkSize(rows + 1, fields.length, limits, place);
  const parts = metadata.row_groups.flatMap(({ columns }) => columns.map((c) => c.meta_data));
  const size = parts.reduce((sum, part) => sum + Number(part?.total_uncompressed_size ?? 0), 0);
  if (size > limits.unpackedBytes) throw overLimit("unpackedBytes", limits, place);
  const isBuiltIn = parts.every((part) => /^(SNAPPY|UNCOMPRESSED)$/.test(part?.codec ?? ""));
  const { compressors } = isBuiltIn
    ? { compressors: undefined }
    : await import("hyparquet-compressors");

  const header = fields.map(({ element }) => element.name);
  const chunks = new Map(header.map((name) => [name, [] as [number, ArrayLike<unknown>][]]));
  await parquetRead({
    file,
    metadata,
    compressors,
    onChunk: ({ columnName, rowStart, columnData }) =>
      chunks.get(columnName)?.push([rowStart, columnData]),
  });
  const columns = fields.map(({ element }) => {
    const sorted = (chunks.get(element.name) ?? []).sort(([a], [b]) => a - b).map(([, c]) => c);
    if (sorted.reduce((sum, { length }) => sum + length, 0) !== rows) {
      throw new Error(`the column ${quote(element.name)} has not ${rows} rows`);
    }
    return packed(sorted, rows) ?? cellsOf(sorted, element);
  });
  return { header, columns, rows };
}

/** Reads a Parquet file, all of which is held in memory. */
export async function readParquet(bytes: Buffer, file: string, limits: Limits): Promise<Table> {
  const { header, columns, rows } = await readColumns(bytes, limits, { file }).catch((cause) => {
    if (cause instanceof InputError) throw cause;
    const reason = `the Parquet file is cut off or damaged (${printable((cause as Error).message)})`;
    throw new InputError(reason, { file }, { cause });
  });
  return tableOfGrid({
    lines: rows + 1,
    width: header.length,
    cell: (line, cell) => {
      const value = line === 1 ? header[cell] : columns[cell][line - 2];
      return Number.isNaN(value) ? null : value;
    },
    place: (line = 1) => ({ file, part: line > 1 ? `row ${line - 1}` : undefined }),
  });
}
