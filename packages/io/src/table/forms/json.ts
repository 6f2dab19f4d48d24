import { InputError, type Place } from "@lpfold/core";
import type { Limits } from "../../options.js";
import { printable } from "../../printable.js";
import type { Cell, Table } from "../table.js";
import { checkSize, tableOfGrid } from "./grid.js";
import type { Text } from "./text-input.js";

export type Fields = Readonly<Record<string, unknown>>;

/** One object of JSON, or why its line holds none. */
export interface JsonRecord {
  readonly line: number;
  readonly fields: Fields | string;
}

/** Objects that each name their own cells: JSON Lines, or an array in JSON. */
export interface Records {
  readonly head: readonly JsonRecord[];
  readonly isWhole: boolean;
  readonly isLive: boolean;
  place(line?: number): Place;
  /** The head and then the rest, with the share of the file read so far. */
  parts(): AsyncGenerator<readonly [readonly JsonRecord[], number]>;
}

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Python writes `Infinity` and `NaN` bare, which JSON does not allow. They become text. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/Infinity|NaN/.test(text)) throw error;
    const quoted = (word: string): string => (word[0] === '"' ? word : `"${word}"`);
    return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|-?Infinity|NaN/g, quoted));
  }
}

export const notJson = (error: unknown): string =>
  `is not JSON (${printable((error as Error).message)})`;

export function recordOf(value: unknown, line: number): JsonRecord {
  const fault = 'each instance must be an object, as in {"id": "a", "rhs:need": 5}';
  return { line, fields: isFields(value) ? value : fault };
}

/** Adds the records of whole lines, and gives the number of the next line. */
function parseLines(bytes: Buffer, first: number, out: JsonRecord[]): number {
  const lines = bytes.toString().split("\n");
  lines.forEach((given, k) => {
    const text = given.trim();
    if (text === "" || text === "\x1a" || text[0] === "#" || text.startsWith("//")) return;
    try {
      out.push(recordOf(parseJson(text), first + k));
    } catch (error) {
      out.push({ line: first + k, fields: `the line ${notJson(error)}` });
    }
  });
  return first + lines.length - 1;
}

export function readJsonLines(text: Text): Records {
  const head: JsonRecord[] = [];
  const afterHead = parseLines(text.head.bytes, 1, head);
  return {
    head,
    isWhole: text.head.last,
    isLive: text.isLive,
    place: (line) => ({ file: text.file, line }),
    async *parts() {
      yield [head, text.head.fraction];
      let line = afterHead;
      for await (const { bytes, fraction } of text.rest()) {
        const records: JsonRecord[] = [];
        line = parseLines(bytes, line, records);
        yield [records, fraction];
      }
    },
  };
}

export function cellOfJson(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string") return value === "" ? null : value;
  return value === null || value === undefined ? null : JSON.stringify(value);
}

/** All records as one table, with a column for every key. A bad record is refused. */
export async function tableOfRecords(records: Records, limits: Limits): Promise<Table> {
  const rows: JsonRecord[] = [];
  const keys = new Set<string>();
  for await (const [part] of records.parts()) {
    for (const record of part) {
      const { fields, line } = record;
      if (typeof fields === "string") throw new InputError(fields, records.place(line));
      for (const key in fields) keys.add(key);
      checkSize(rows.push(record) + 1, keys.size, limits, records.place(line));
    }
  }
  const header = [...keys];
  const valueAt = (fields: Fields, key: string): unknown =>
    Object.hasOwn(fields, key) ? fields[key] : null;
  return tableOfGrid({
    lines: rows.length + 1,
    width: header.length,
    delimiter: ",",
    cell: (line, cell) =>
      line === 1
        ? header[cell]
        : cellOfJson(valueAt(rows[line - 2].fields as Fields, header[cell])),
    place: (line = 1) => records.place(rows[line - 2]?.line),
  });
}
