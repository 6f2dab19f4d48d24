import { InputError, type Labels } from "@lpfold/core";
import { type ReadOptions, warn } from "../../options.js";
import { quote, suggest } from "../../printable.js";
import { isNumeric } from "../cells.js";
import type { Rows, Table } from "../table.js";
import type { Vocabulary } from "../vocabulary.js";

/** What each column of a scenario table is for. */
export interface Columns {
  /** Those whose headings set numbers. */
  readonly inputCells: readonly number[];
  /** -1 if rows go by their numbers. */
  readonly idCell: number;
  readonly labelCells: readonly number[];
  readonly labelNames: readonly string[];
  /** Labels that were empty as far as the table was read ahead, and so may yet prove to be slips. */
  readonly unseenCells: readonly number[];
  /** Cells under no heading, which must stay empty. */
  readonly spareCells: readonly number[];
}

/** How pandas and R head the column of row labels, when it is not blank. */
const INDEX = /^(Unnamed: 0|__index_level_0__|\.\.\.1)$/;
/** These say nothing of what a column holds. */
const MISSING = /^(n\/?a|nan|null|none|[-–?]|#[a-z/0]+[!?]|#n\/a|#formula .*)$/i;
/** This many cells settle what a column holds. */
const ENOUGH_CELLS = 50;

type Content = "numbers" | "text" | "nothing";

/** What most of the first cells of each of these columns hold. */
function contentsOf(table: Table, cells: readonly number[]): Content[] {
  const counts = cells.map((cell) => ({ cell, numbers: 0, text: 0 }));
  let open = counts;
  for (const rows = table.headRows(); open.length > 0 && rows.next(); ) {
    for (const count of open) {
      const value = rows.value(count.cell);
      if (isNumeric(value)) count.numbers++;
      else if (value !== null && !MISSING.test(String(value))) count.text++;
    }
    open = open.filter(({ numbers, text }) => numbers + text < ENOUGH_CELLS);
  }
  return counts.map(({ numbers, text }) => {
    if (text > numbers) return "text";
    return numbers > 0 ? "numbers" : "nothing";
  });
}

function checkHeadings(table: Table, vocabulary: Vocabulary): void {
  const { header, headerLine } = table;
  const seen = new Set<string>();
  header.forEach((name, cell) => {
    const key = vocabulary.isId(name) ? "id" : (vocabulary.labelOf(name) ?? name);
    if (name !== "" && seen.has(key)) {
      throw new InputError(`two columns are headed ${quote(name)}`, table.place(headerLine, cell));
    }
    seen.add(key);
  });
  const place = table.place(headerLine);
  if (header.every((name) => name === "")) throw new InputError("the table has no header", place);
  for (const name of vocabulary.labels) {
    if (seen.has(name)) continue;
    throw new InputError(`no column is headed ${quote(name)}${suggest(name, header)}`, place);
  }
}

/**
 * Sorts the columns by their headings and, where those leave a doubt, by what they hold. `taken`
 * are the columns of targets and values in the long form, where no heading sets a number.
 */
export function readColumns(
  table: Table,
  vocabulary: Vocabulary,
  options: ReadOptions,
  taken: readonly number[] = [],
): Columns {
  checkHeadings(table, vocabulary);
  const { header, headerLine } = table;
  const isLong = taken.length > 0;
  const indexCell = header[0] === "" ? 0 : header.findIndex((name) => INDEX.test(name));
  const namedId = header.findIndex((name) => vocabulary.isId(name));
  const isSure = (name: string): boolean =>
    vocabulary.labelOf(name) !== undefined ||
    vocabulary.isExplicit(name) ||
    vocabulary.isMistyped(name) ||
    vocabulary.isSeries(name);
  const cells = [...header.keys()].filter((cell) => cell !== namedId && !taken.includes(cell));
  const doubtful = cells.filter(
    (cell) => cell === indexCell || (header[cell] && !isSure(header[cell])),
  );
  const contents = new Map(contentsOf(table, doubtful).map((each, k) => [doubtful[k], each]));

  const [inputCells, labelCells, unseenCells, spareCells]: number[][] = [[], [], [], []];
  for (const cell of cells) {
    const [name, content] = [header[cell], contents.get(cell)];
    if (cell === indexCell) continue;
    const isKnown = vocabulary.meaningOf(name) !== undefined || vocabulary.isSeries(name);
    // In the long form, the first column can be no slip for a target.
    const namesInstance = isLong && namedId < 0 && labelCells.length === 0;
    if (name === "") spareCells.push(cell);
    else if (vocabulary.labelOf(name) !== undefined || namesInstance) labelCells.push(cell);
    else if (isKnown && content !== "text" && !isLong) inputCells.push(cell);
    else if (content === "text" || content === "nothing") {
      labelCells.push(cell);
      if (content === "nothing") unseenCells.push(cell);
      if (!isKnown) continue;
      const reason = `${quote(name)} is a row of the LP, but holds text and is read as a label`;
      warn(options, reason, table.place(headerLine, cell));
    } else throw new InputError(vocabulary.refusalOf(name), table.place(headerLine, cell));
  }
  if (inputCells.length === 0 && labelCells.length > 0 && !isLong) {
    const reason = `no column sets a number: ${vocabulary.faultOf(header[labelCells.at(-1) ?? 0])}`;
    throw new InputError(reason, table.place(headerLine));
  }
  // A program's count of the rows says less than the user's own label.
  const firstLabel = labelCells.find((cell) => !unseenCells.includes(cell));
  const otherId = contents.get(indexCell) === "text" ? indexCell : (firstLabel ?? indexCell);
  return {
    inputCells,
    idCell: namedId < 0 ? otherId : namedId,
    labelCells,
    labelNames: labelCells.map((cell) => vocabulary.labelOf(header[cell]) ?? header[cell]),
    unseenCells,
    spareCells,
  };
}

export function labelsOf(rows: Rows, { labelCells, labelNames }: Columns): Labels {
  const pairs: [string, string][] = [];
  labelCells.forEach((cell, k) => {
    const value = rows.value(cell);
    if (value !== null) pairs.push([labelNames[k], String(value)]);
  });
  return Object.fromEntries(pairs);
}

/** Why the row cannot be read, apart from its numbers. */
export function rowFault(
  table: Table,
  rows: Rows,
  { spareCells, unseenCells }: Columns,
  vocabulary: Vocabulary,
): InputError | undefined {
  const fault = rows.fault();
  if (fault !== undefined) return new InputError(fault, table.place(rows.line));
  for (const cell of spareCells) {
    if (rows.value(cell) === null) continue;
    const reason = `${quote(String(rows.value(cell)))} is in a column that has no name`;
    return new InputError(reason, table.place(rows.line, cell));
  }
  for (const cell of unseenCells) {
    if (!isNumeric(rows.value(cell))) continue;
    return new InputError(vocabulary.refusalOf(table.header[cell]), table.place(rows.line, cell));
  }
  return undefined;
}
