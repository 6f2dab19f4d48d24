import { InputError, type Place } from "@lpfold/core";
import type { Limits } from "../../options.js";
import { findHeader, type Weigh } from "../find-header.js";
import type { Table } from "../table.js";
import { checkSize, type Grid, linesOf, tableOfGrid } from "./grid.js";
import {
  cellOfJson,
  type Fields,
  isFields,
  notJson,
  parseJson,
  type Records,
  recordOf,
} from "./json.js";
import type { Text } from "./text-input.js";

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
