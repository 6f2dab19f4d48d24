import { InputError, type Place } from "@lpfold/core";
import type { Limits } from "../../options.js";
import { printable } from "../../printable.js";
import { findHeader, type Weigh } from "../find-header.js";
import type { Cell, Table } from "../table.js";
import { checkSize, type Grid, linesOf, tableOfGrid } from "./grid.js";
import type { Text } from "./text-input.js";

type Fields = Readonly<Record<string, unknown>>;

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

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Python writes `Infinity` and `NaN` bare, which JSON does not allow. They become text. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/Infinity|NaN/.test(text)) throw error;
    const quoted = (word: string): string => (word[0] === '"' ? word : `"${word}"`);
    return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|-?Infinity|NaN/g, quoted));
  }
}

const notJson = (error: unknown): string => `is not JSON (${printable((error as Error).message)})`;

function recordOf(value: unknown, line: number): JsonRecord {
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

/** Whether a line that is JSON holds a whole table, and not one instance. */
export function isDocument(line: string): boolean {
  try {
    const value = parseJson(line);
    if (!isFields(value)) return Array.isArray(value);
    const parts = Object.values(value);
    const isNested = (part: unknown): boolean => typeof part === "object" && part !== null;
    return (parts.length > 0 && parts.every(isNested)) || parts.some(isListOfRows);
  } catch {
    return false;
  }
}

const isListOfRows = (part: unknown): part is unknown[] =>
  Array.isArray(part) && part.length > 0 && part.every((row) => typeof row === "object" && row);

export function cellOfJson(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string") return value === "" ? null : value;
  return value === null || value === undefined ? null : JSON.stringify(value);
}

/** The rows in any of the ways in which JSON holds a table, pandas's among them. */
function rowsOf(value: unknown, weigh: Weigh): unknown[] {
  if (!isFields(value)) return Array.isArray(value) ? value : [value];
  const { columns, index, data } = value;
  if (Array.isArray(columns) && isListOfRows(data) && Array.isArray(data[0])) {
    if (!Array.isArray(index)) return [columns, ...data];
    return [["", ...columns], ...data.map((row, k) => [index[k]].concat(row))];
  }
  const entries = Object.entries(value);
  const lists = entries.map(([, part]) => part).filter(isListOfRows);
  if (lists.length === 1) return lists[0];
  if (entries.every(([, part]) => Array.isArray(part))) {
    const parts = entries.map(([, part]) => part as unknown[]);
    if (parts.some(({ length }) => length !== parts[0].length)) {
      throw new InputError("the columns are not all of one length");
    }
    return [Object.keys(value), ...(parts[0] ?? []).map((_, k) => parts.map((part) => part[k]))];
  }
  if (!entries.every(([, part]) => isFields(part))) return [value];
  const outer = entries as [string, Fields][];
  const innerKeys = [...new Set(outer.flatMap(([, part]) => Object.keys(part)))];
  const weightOf = (keys: string[]): number => Math.max(0, ...keys.slice(0, 1000).map(weigh));
  if (weightOf(innerKeys) > weightOf(Object.keys(value))) {
    return outer.map(([id, fields]) => ({ id, ...fields }));
  }
  const rows = innerKeys.map((key) => [key, ...outer.map(([, part]) => part[key])]);
  return [["", ...Object.keys(value)], ...rows];
}

function parseDocument(text: string): unknown {
  try {
    return parseJson(text);
  } catch (cause) {
    try {
      // As jq prints them: one value after another, each from the start of a line.
      return parseJson(`[${text.replace(/(?<=[}\]])\s*\n(?=[{[])/g, ",")}]`);
    } catch {
      const position = Number(/position (\d+)/.exec((cause as Error).message)?.[1]);
      const line = position >= 0 ? text.slice(0, position).split("\n").length : undefined;
      throw new InputError(`the file ${notJson(cause)}`, { line }, { cause });
    }
  }
}

/** Reads a text that is one JSON value. */
export function readJson({ file, head }: Text, weigh: Weigh, limits: Limits): Records | Table {
  let rows: unknown[];
  try {
    rows = rowsOf(parseDocument(head.bytes.toString()), weigh);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.reason, { ...error.place, file })
      : error;
  }
  const placeOf = (row = 0): Place => ({ file, part: row > 0 ? `row ${row}` : undefined });
  if (rows.length > 0 && rows.every((row) => Array.isArray(row))) {
    const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
    checkSize(rows.length, width, limits, { file });
    const grid: Grid = {
      lines: rows.length,
      width,
      cell: (line, cell) => cellOfJson((rows[line - 1] as unknown[])[cell]),
      place: (line = 1) => placeOf(line - 1),
    };
    return tableOfGrid(grid, findHeader(linesOf(grid), weigh));
  }
  const records = rows.map((row, k) => recordOf(row, k + 1));
  return {
    head: records,
    isWhole: true,
    isLive: false,
    place: placeOf,
    async *parts() {
      yield [records, 1];
    },
  };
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
