import { InputError } from "@lpfold/core";
import { limitsOf, type TableOptions } from "../../options.js";
import { isNumeric } from "../cells.js";
import { HEADER_SEARCH, Weight } from "../find-header.js";
import { type Records, tableOfRecords } from "../forms/json.js";
import { type Table, textOf, tidy } from "../table.js";
import { STEP, type Vocabulary } from "../vocabulary.js";
import { readColumns } from "./columns.js";
import { longShape } from "./long.js";
import { recordShape } from "./records.js";
import { rollingShape } from "./rolling.js";
import type { Shape } from "./shape.js";
import { transpose } from "./transposed.js";
import { wideShape } from "./wide.js";

const TARGET = /^(target|parameter|variable)$/i;
const VALUE = /^value$/i;

const isKeyword = (name: string): boolean => TARGET.test(name) || VALUE.test(name);

/** Where the names of the numbers stand: in the header, beside their values, or down the side. */
type Naming =
  | { readonly in: "header" }
  | { readonly in: "rows"; readonly cells: readonly [number, number] }
  | { readonly in: "side"; readonly cell: number };

/** Undefined if the table names no number anywhere. */
export function namingOf(table: Table, vocabulary: Vocabulary): Naming | undefined {
  const { header } = table;
  const isName = (text: string): boolean =>
    vocabulary.weigh(text) === Weight.name || vocabulary.isExplicit(text);
  const named = header.filter(isName);
  const valueCell = header.findIndex((name) => VALUE.test(name));
  if (named.some((name) => vocabulary.isExplicit(name) && !isKeyword(name)))
    return { in: "header" };

  /** How many of the first rows have a name in each column. */
  const counts = header.map(() => 0);
  let side = header.length;
  const rows = table.headRows();
  for (let k = 0; k < HEADER_SEARCH && rows.next(); k++) {
    for (let cell = 0; cell < header.length; cell++) {
      if (rows.value(cell) === null || (cell > side && valueCell < 0)) continue;
      side = Math.min(side, cell);
      if (isNumeric(rows.value(cell))) continue;
      const text = tidy(textOf(rows, cell));
      // In the long form, another column may say which of a column's numbers is meant.
      if (isName(text) || (valueCell >= 0 && vocabulary.weigh(text) === Weight.faulty))
        counts[cell]++;
    }
  }
  const others = [...header.keys()].filter((cell) => cell !== valueCell && counts[cell] > 0);
  const targetCell = others.find((cell) => TARGET.test(header[cell])) ?? others.at(-1);
  if (valueCell >= 0 && targetCell !== undefined)
    return { in: "rows", cells: [targetCell, valueCell] };
  if (
    counts[side] > 0 &&
    side + 1 < header.length &&
    (named.length === 0 || TARGET.test(header[side]))
  ) {
    return { in: "side", cell: side };
  }
  if (named.length > 0) return { in: "header" };
  // The message about an unknown name is best given where the name stands.
  const headed = header.findIndex((name) => TARGET.test(name));
  return headed >= 0 && valueCell >= 0 ? { in: "rows", cells: [headed, valueCell] } : undefined;
}

/** Whether the objects of JSON are the rows of a table whose instances are not one an object. */
function isTabular({ head }: Records, vocabulary: Vocabulary): boolean {
  const pairs = head
    .slice(0, HEADER_SEARCH)
    .flatMap(({ fields }) => (typeof fields === "string" ? [] : Object.entries(fields)));
  const keys = [...new Set(pairs.map(([key]) => key))];
  if (keys.some((key) => vocabulary.isSeries(key))) return true;
  if (keys.some((key) => vocabulary.meaningOf(key) && !isKeyword(key))) return false;
  const hasValue = keys.some((key) => VALUE.test(key));
  return pairs.some(
    ([key, cell]) =>
      (hasValue || TARGET.test(key)) && typeof cell === "string" && vocabulary.weigh(cell) > 0,
  );
}

/** Reads a scenario table in whichever shape it has. */
export async function shapeOf(
  opened: Table | Records,
  vocabulary: Vocabulary,
  options: TableOptions,
): Promise<Shape> {
  const withoutStep = <T>(shape: T): T => {
    if (options.step === undefined) return shape;
    const reason = `a step needs time series, whose headings have ${STEP} for the time step`;
    throw new InputError(reason, opened.place());
  };
  if ("head" in opened && !isTabular(opened, vocabulary)) {
    return withoutStep(recordShape(opened, vocabulary, options));
  }
  let table = "head" in opened ? await tableOfRecords(opened, limitsOf(options)) : opened;
  const naming = namingOf(table, vocabulary);
  if (naming?.in === "rows")
    return withoutStep(await longShape(table, naming.cells, vocabulary, options));
  if (naming?.in === "side") table = await transpose(table, naming.cell, vocabulary, options);
  const columns = readColumns(table, vocabulary, options);
  return columns.inputCells.some((cell) => vocabulary.isSeries(table.header[cell]))
    ? rollingShape(table, columns, vocabulary, options)
    : withoutStep(wideShape(table, columns, vocabulary, options));
}
