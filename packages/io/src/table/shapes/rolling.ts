import { InputError, type Scenario } from "@lpfold/core";
import { requireWhole } from "@lpfold/core/internal";
import { type TableOptions, warn } from "../../options.js";
import { quote } from "../../printable.js";
import type { BadInstance } from "../../source-types.js";
import { writeInputs, writingOrder } from "../input-plan.js";
import type { Rows, Table } from "../table.js";
import { type Meaning, STEP, type Vocabulary } from "../vocabulary.js";
import type { Columns } from "./columns.js";
import { countRows, RowReader } from "./rows.js";
import type { Shape } from "./shape.js";
import { planHeader } from "./wide.js";

/** The first step of a series is looked for up to here, which takes in years. */
const LATEST_START = 2200;
/** A series ends where this many steps in a row name nothing. */
const LONGEST_GAP = 24;
/** Steps may be written with leading zeros, to so many digits. */
const WIDTHS = [1, 2, 3, 4];

/** One number of a window: from this column, in the row of step `t`. */
interface Link {
  readonly t: number;
  readonly column: number;
  readonly meaning: Meaning;
}

/** The steps for which a heading with `{t}` names something. */
function linksOf(heading: string, column: number, vocabulary: Vocabulary): Link[] {
  const at = (t: number, width: number): Meaning | undefined =>
    vocabulary.meaningOf(heading.replaceAll(STEP, String(t).padStart(width, "0")));
  for (let first = 0; first <= LATEST_START; first++) {
    const width = WIDTHS.find((each) => at(first, each));
    if (width === undefined) continue;
    const links: Link[] = [];
    for (let [t, last] = [first, first]; t <= last + LONGEST_GAP; t++) {
      const meaning = at(t, width);
      if (!meaning) continue;
      links.push({ t, column, meaning });
      last = t;
    }
    return links;
  }
  return [];
}

/** Every number of a window by its step, counted from 0. Other columns belong to the first step. */
function linkColumns(
  table: Table,
  { inputCells }: Columns,
  vocabulary: Vocabulary,
  options: TableOptions,
): Link[] {
  const series = inputCells.map((cell, column) => {
    const heading = table.header[cell];
    if (!vocabulary.isSeries(heading)) return undefined;
    const links = linksOf(heading, column, vocabulary);
    if (links.length > 0) return links;
    const example = vocabulary.faultOf(heading.replaceAll(STEP, "1"));
    const reason = `${quote(heading)} names nothing, whatever the number of the step: ${example}`;
    throw new InputError(reason, table.place(table.headerLine, cell));
  });
  const first = series.reduce((least, links) => Math.min(least, links?.[0].t ?? least), Infinity);
  const late = series.find((links) => links && links[0].t > first)?.[0];
  if (late) {
    const [cell, skipped] = [inputCells[late.column], late.t - first];
    const reading = `${quote(table.header[cell])} starts at step ${late.t} and others at ${first}`;
    const rows = skipped === 1 ? "row" : `${skipped} rows`;
    warn(
      options,
      `${reading}, so it takes nothing from the first ${rows} of a window`,
      table.place(table.headerLine, cell),
    );
  }
  const all = series.flatMap((links, column) => {
    const meaning = vocabulary.meaningOf(table.header[inputCells[column]]);
    return links ?? (meaning ? [{ t: first, column, meaning }] : []);
  });
  return all.map((link) => ({ ...link, t: link.t - first })).sort((a, b) => a.t - b.t);
}

/** One time step a row. An instance is a window of as many rows as the LP has steps. */
export function rollingShape(
  table: Table,
  columns: Columns,
  vocabulary: Vocabulary,
  options: TableOptions,
): Shape {
  const { step = 1 } = options;
  requireWhole("step", step, 1);
  const links = linkColumns(table, columns, vocabulary, options);
  const horizon = links[links.length - 1].t + 1;
  const linked = links.map(({ meaning }) => meaning);
  const { template, bindings } = planHeader(table, linked, vocabulary, options);
  const order = writingOrder(bindings);
  const meanings: Meaning[] = [];
  for (const { column, meaning } of links) meanings[column] ??= meaning;
  const blanks = new Float64Array(meanings.length).fill(NaN);
  const reader = new RowReader(table, { ...columns, meanings, blanks }, vocabulary, options);

  const windowsIn = (rows: number): number => {
    if (rows >= horizon) return Math.floor((rows - horizon) / step) + 1;
    const reason = `the LP has ${horizon} time steps, but the table has only ${rows} rows`;
    throw new InputError(reason, table.place());
  };

  function instanceOf(
    window: (Scenario | BadInstance)[],
    values: Float64Array,
  ): Scenario | BadInstance {
    const { id, labels } = window[0];
    const bad = window.find((row) => "error" in row);
    if (bad) return { id, ...(labels && { labels }), error: bad.error };
    values.set(template.defaults);
    for (const k of order) {
      const value = (window[links[k].t] as Scenario).values[links[k].column];
      if (!Number.isNaN(value)) writeInputs(bindings[k], value, values);
    }
    return { ...window[0], values };
  }

  const rowCount = countRows(table);
  return {
    template,
    labelNames: columns.labelNames,
    total: rowCount && windowsIn(rowCount),
    async *parts() {
      /** The last rows read, and how many must have been read for the next window to be whole. */
      const window: (Scenario | BadInstance)[] = [];
      let [read, wanted] = [0, horizon];
      const advance = (rows: Rows): boolean => {
        for (; read < wanted; read++) {
          const row = reader.next(rows, read + 1, blanks.slice());
          if (!row) return false;
          if (window.push(row) > horizon) window.shift();
        }
        wanted += step;
        return true;
      };
      for await (const [rows, fraction] of table.parts()) {
        yield {
          fraction,
          skip: () => advance(rows),
          next: (_, values) => (advance(rows) ? instanceOf(window, values) : undefined),
        };
      }
      if (read > 0) windowsIn(read);
    },
  };
}
