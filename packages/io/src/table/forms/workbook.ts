import { InputError, type Place } from "@lpfold/core";
import { unzipSync, zipSync } from "fflate";
import readSheets from "read-excel-file/universal";
import { type Limits, overLimit } from "../../options.js";
import { printable, quote } from "../../printable.js";
import type { Cell } from "../table.js";
import { dateWriter } from "./dates.js";
import type { Grid } from "./grid.js";
import { columnLetters, mendSheet } from "./sheet-xml.js";

export interface Sheet extends Grid {
  readonly name: string;
  readonly isHidden: boolean;
}

function unzipParts(bytes: Buffer, limits: Limits, place: Place): Record<string, Uint8Array> {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (!/\.xml(\.rels)?$/.test(name)) return false;
      size += originalSize;
      if (size > limits.unpackedBytes) throw overLimit("unpackedBytes", limits, place);
      return true;
    },
  });
  if (!("xl/workbook.xml" in parts)) {
    throw new InputError("the file is a zip archive, but no .xlsx workbook; save it as one", place);
  }
  return parts;
}

const textOfPart = (part: Uint8Array): string =>
  Buffer.from(part.buffer, part.byteOffset, part.length).toString("latin1");

function sheetOf(file: string, name: string, data: unknown[][], isHidden: boolean): Sheet {
  const writers: ((date: Date) => string)[] = [];
  const cellOf = (value: unknown, cell: number): Cell => {
    if (typeof value === "boolean") return String(value);
    if (!(value instanceof Date)) return (value ?? null) as Cell;
    return (writers[cell] ??= dateWriter(data.map((row) => row[cell])))(value);
  };
  return {
    name,
    isHidden,
    lines: data.length,
    width: data[0]?.length ?? 0,
    cell: (line, cell) => cellOf(data[line - 1][cell], cell),
    place: (line, cell) => {
      const spot = cell === undefined ? `row ${line}` : `cell ${columnLetters(cell)}${line}`;
      return { file, part: `sheet ${quote(name)}${line === undefined ? "" : `, ${spot}`}` };
    },
  };
}

/** Reads the sheets of an .xlsx workbook, all of which are held in memory. */
export async function readWorkbook(bytes: Buffer, file: string, limits: Limits): Promise<Sheet[]> {
  try {
    const parts = unzipParts(bytes, limits, { file });
    for (const name of Object.keys(parts).filter((each) => /sheets\/[^/]+$/.test(each))) {
      parts[name] = Buffer.from(mendSheet(textOfPart(parts[name]), limits, { file }), "latin1");
    }
    const tags = textOfPart(parts["xl/workbook.xml"]).match(/<(\w+:)?sheet\s[^>]*>/g) ?? [];
    const sheets = await readSheets(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    const isHidden = (k: number): boolean =>
      tags.length === sheets.length && /\sstate=["'](veryH|h)idden/.test(tags[k]);
    // A sheet that is a chart comes without data.
    return sheets.map(({ sheet, data }, k) => sheetOf(file, sheet, data ?? [], isHidden(k)));
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const reason = `the workbook is cut off or damaged (${printable((cause as Error).message)})`;
    throw new InputError(reason, { file }, { cause });
  }
}
