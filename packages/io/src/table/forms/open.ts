// Tells the forms of a table apart by their content. Libraries are loaded only for their own form.
import { InputError } from "@lpfold/core";
import { limitsOf, type TableOptions } from "../../options.js";
import { quote } from "../../printable.js";
import {
  gather,
  isGzip,
  nameOf,
  readBytes,
  readFailure,
  readStart,
  sizeOf,
  streamPipe,
  unpackText,
} from "../../read-file.js";
import { LF, lineEnd } from "../../text.js";
import { checkTitles, findHeader, HEADER_SEARCH, type Weigh } from "../find-header.js";
import type { Table } from "../table.js";
import { CsvTable } from "./csv.js";
import { linesOf, tableOfGrid } from "./grid.js";
import { readJsonLines, type Records } from "./json.js";
import { isDocument, readJson } from "./json-document.js";
import { type Text, textOfBytes, textOfFile, textOfPipe } from "./text-input.js";
import type { Sheet } from "./workbook.js";

/** What a table is opened for. */
export interface Purpose {
  /** Whether all of it must be in memory: in any form, or only if it is JSON Lines. */
  readonly whole: boolean | "records";
  readonly weigh: Weigh;
  /** Whether a sheet with this table could be the one that is meant. */
  readonly fits: (table: Table) => boolean;
  readonly sheet?: string;
  /** What to do about several sheets that fit. */
  readonly advice: string;
}

const SIGNATURE_BYTES = 4;
const isWorkbook = (start: Buffer): boolean => start.toString("latin1", 0, 4) === "PK\x03\x04";
/** A Parquet file goes on with a byte that no heading has. */
const isParquet = (start: Buffer): boolean =>
  start.toString("latin1", 0, 4) === "PAR1" &&
  (start[4] < 9 || start[4] === 0x15 || start[4] > 127);

type TextForm = "csv" | "json" | "lines";

/** The form that the first telling line shows. Undefined if no line tells. */
function formOf(bytes: Buffer, file: string, weigh: Weigh): TextForm | undefined {
  for (let [p, seen] = [0, 0]; p < bytes.length; p = lineEnd(bytes, p) + 1) {
    const line = bytes.toString("utf8", p, lineEnd(bytes, p)).trim();
    if (line === "") continue;
    if (/^\[\s*([{["\]]|$)/.test(line)) return "json";
    if (/^\{(?!t\})/.test(line)) {
      const isOpen = /[{[]$/.test(line) || (/\.json(\.gz)?$/i.test(file) && !line.endsWith("}"));
      return isOpen || isDocument(line) ? "json" : "lines";
    }
    const cells = line.split(/[,;\t|]/, 100).map((cell) => cell.replaceAll('"', "").trim());
    if (++seen === HEADER_SEARCH || (cells.length > 1 && cells.some(weigh))) return "csv";
  }
  return undefined;
}

async function openText(
  text: Text,
  purpose: Purpose,
  options: TableOptions,
): Promise<Table | Records> {
  const { weigh, whole } = purpose;
  const form = formOf(text.head.bytes, text.file, weigh) ?? "csv";
  const needsAll = form === "csv" ? whole === true || text.isLive : form === "json" || whole;
  const ready = needsAll ? await text.whole() : text;
  if (form === "json") return readJson(ready, weigh, limitsOf(options));
  return form === "csv" ? new CsvTable(ready, weigh, options) : readJsonLines(ready);
}

function chooseSheet(
  sheets: Sheet[],
  file: string,
  purpose: Purpose,
  options: TableOptions,
): Table {
  const { sheet: wanted, weigh, fits, advice } = purpose;
  const listOf = (some: readonly Sheet[]): string => some.map(({ name }) => quote(name)).join(", ");
  const allowed = sheets.filter(({ name, isHidden }) =>
    wanted === undefined ? !isHidden : name.toLowerCase() === wanted.toLowerCase(),
  );
  if (wanted !== undefined && allowed.length === 0) {
    throw new InputError(`no sheet is named ${quote(wanted)}; there are ${listOf(sheets)}`, {
      file,
    });
  }
  const found = allowed.flatMap((sheet) => {
    const header = findHeader(linesOf(sheet), weigh);
    return header ? [{ sheet, header, table: tableOfGrid(sheet, header) }] : [];
  });
  if (found.length === 0) throw new InputError("the table is empty", { file });
  const fitting = found.filter(({ table }) => fits(table));
  if (fitting.length > 1) {
    const names = listOf(fitting.map(({ sheet }) => sheet));
    throw new InputError(`the sheets ${names} could each be the table; ${advice}`, { file });
  }
  // If none fits, the likeliest one gives the best message.
  const { table, header } =
    fitting[0] ?? found.toSorted((a, b) => b.header.score - a.header.score)[0];
  checkTitles(table, header, options);
  return table;
}

async function openBytes(
  given: Buffer,
  file: string,
  purpose: Purpose,
  options: TableOptions,
): Promise<Table | Records> {
  const limits = limitsOf(options);
  if (isWorkbook(given)) {
    const { readWorkbook } = await import("./workbook.js");
    return chooseSheet(await readWorkbook(given, file, limits), file, purpose, options);
  }
  if (isParquet(given)) return (await import("./parquet.js")).readParquet(given, file, limits);
  const bytes = await unpackText(given, limits, { file });
  return openText(textOfBytes(file, bytes, options), purpose, options);
}

/** Opens a table in any form, from a file, a pipe or `-`. */
export async function openTable(
  path: string,
  purpose: Purpose,
  options: TableOptions,
): Promise<Table | Records> {
  const [file, limits] = [nameOf(path), limitsOf(options)];
  const isBinary = (start: Buffer): boolean => isWorkbook(start) || isParquet(start);
  if ((await sizeOf(path)) !== undefined) {
    const start = await readStart(path, SIGNATURE_BYTES + 1).catch((error: unknown) => {
      throw readFailure(error, { file });
    });
    if (purpose.whole !== true && !isBinary(start)) {
      return openText(await textOfFile(path, options), purpose, options);
    }
    return openBytes(await readBytes(path, limits), file, purpose, options);
  }
  const chunks = streamPipe(path);
  let first = Buffer.alloc(0);
  while (first.length <= SIGNATURE_BYTES && !first.includes(LF)) {
    const { done, value } = await chunks.next();
    if (done) break;
    first = Buffer.concat([first, value]);
  }
  if (isBinary(first) || isGzip(first)) {
    return openBytes(await gather(first, chunks, limits, { file }), file, purpose, options);
  }
  const isEnough = (head: Buffer): boolean => formOf(head, file, purpose.weigh) !== undefined;
  return openText(await textOfPipe(path, [first, chunks], isEnough, options), purpose, options);
}
