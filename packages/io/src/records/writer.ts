import { closeSync, ftruncateSync, mkdirSync, openSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { InputError, type Structure } from "@lpfold/core";
import { LF } from "../text.js";
import { writeFailure } from "../write-file.js";
import { openEncoder, PIECE_LENGTH, type RecordFormat } from "./encode.js";
import type { RecordColumns, SolveRecord } from "./record.js";

/** Lines wait no longer than this, so a kill loses next to no work. */
const FLUSH_MS = 10;

/** Writes answers to a file as they come. */
export interface RecordWriter {
  /** Copies the record at once. `names` is for an LP whose structure is not the writer's. */
  write(record: SolveRecord, names?: Structure): void;
  /**
   * Hands the waiting lines to the system. Call it before a wait or a long solve. A Parquet file
   * can be read only once it is closed.
   */
  flush(): void;
  /** Flushes and closes. It may be called again, and after a failure. */
  close(): void;
}

/** The format that a file's name chooses. Throws an `InputError` if it chooses none. */
export function recordFormatOf(file: string): RecordFormat {
  if (/\.csv$/i.test(file)) return "csv";
  if (/\.parquet$/i.test(file)) return "parquet";
  if (/\.(jsonl|ndjson|json)$/i.test(file) || file.startsWith("/dev/")) return "jsonl";
  const reason = "the name must end in .parquet, .csv or .jsonl, which chooses the format";
  throw new InputError(reason, { file });
}

function create(file: string): number {
  try {
    mkdirSync(dirname(file), { recursive: true });
    return openSync(file, "w");
  } catch (error) {
    throw writeFailure(error, file);
  }
}

/**
 * Starts a file of records: CSV for `.csv`, Parquet for `.parquet`, and JSON Lines for `.jsonl`,
 * `.ndjson` and `.json`. With `names`, values and duals are written too. After a full disk, text
 * ends with a whole record, and a Parquet file is removed, as nothing could read it.
 */
export function openRecordWriter(
  file: string,
  names?: Structure,
  columns: RecordColumns = {},
): RecordWriter {
  const format = recordFormatOf(file);
  let descriptor: number | undefined = create(file);
  let waiting = "";
  let size = 0;
  let flushedAt = -Infinity;
  const encoder = openEncoder(format, names, columns, (chunk) => {
    if (typeof chunk === "string") waiting += chunk;
    else append(chunk);
  });

  function append(bytes: Uint8Array): void {
    if (descriptor === undefined) return;
    let written = 0;
    try {
      while (written < bytes.length) written += writeSync(descriptor, bytes, written);
      size += written;
    } catch (error) {
      try {
        const whole = size + bytes.subarray(0, written).lastIndexOf(LF) + 1;
        ftruncateSync(descriptor, format === "parquet" ? 0 : whole);
        if (format === "parquet") rmSync(file);
      } catch {
        // Pipes and devices cannot be cut back, and the first failure is the one to report.
      }
      release();
      throw writeFailure(error, file);
    }
  }

  function flush(): void {
    if (waiting === "") return;
    const bytes = Buffer.from(waiting);
    waiting = "";
    flushedAt = performance.now();
    append(bytes);
  }

  function release(): void {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  }

  return {
    write(record, own) {
      if (descriptor === undefined) throw new InputError("the file has been closed", { file });
      encoder.add(record, own);
      if (waiting.length >= PIECE_LENGTH || performance.now() - flushedAt >= FLUSH_MS) flush();
    },
    flush,
    close() {
      if (descriptor !== undefined) encoder.end();
      flush();
      release();
    },
  };
}
