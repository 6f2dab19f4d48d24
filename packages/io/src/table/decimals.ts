import { parseNumberText } from "../number.js";
import { quote } from "../printable.js";
import { type TableOptions, warn } from "../options.js";
import { type Table, textOf } from "./table.js";

type DecimalMark = NonNullable<TableOptions["decimal"]>;

/** This many telling cells settle a table's decimal mark. */
const ENOUGH_EVIDENCE = 200;
/** `1,234` and `1.234` are a little over one in some countries and over a thousand in others. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLINGS = {
  ".": /^[+-]?(\d*|[1-9]\d{0,2}([,' ]\d{2,3})*[,' ]\d{3})(\.\d*)?([de][+-]?\d+)?$/i,
  ",": /^[+-]?(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?([de][+-]?\d+)?$/i,
};

/** Drops the typography of spreadsheets: other minus signs, spaces and apostrophes. */
function plain(cell: string): string {
  const text = cell.replace(/\u200b|^\s*'/g, "").trim();
  return text
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/\s/g, " ")
    .replace(/’/g, "'")
    .replace("∞", "inf");
}

function valueWith(mark: DecimalMark, text: string): number {
  if (text.length > 400 || !SPELLINGS[mark].test(text)) return NaN;
  const digits = text.replace(mark === "." ? /[,' ]/g : /[.' ]/g, "");
  return parseNumberText(digits.replace(",", "."));
}

/** Whether text is a number in some spelling, also with a percent sign or a currency. */
export function looksLikeNumber(cell: string): boolean {
  const text = plain(cell.replace(/[%$€£¥]|^\(|\)$/g, ""));
  if (/^[+-]?inf(inity)?$/i.test(text)) return true;
  return !Number.isNaN(valueWith(".", text)) || !Number.isNaN(valueWith(",", text));
}

/** How many cells make sense with only one of the marks, and the first that does with both. */
interface Evidence extends Record<DecimalMark, number> {
  doubtful?: { readonly text: string; readonly line: number };
}

function countMarks(table: Table, columns: readonly number[]): Evidence {
  const seen: Evidence = { ".": 0, ",": 0 };
  for (const rows = table.headRows(); seen["."] + seen[","] < ENOUGH_EVIDENCE && rows.next(); ) {
    for (const cell of columns) {
      if (!rows.hasMark(cell)) continue;
      const text = plain(textOf(rows, cell));
      const [point, comma] = [valueWith(".", text), valueWith(",", text)].map(Number.isNaN);
      if (point !== comma) seen[point ? "," : "."]++;
      else if (!point) seen.doubtful ??= { text, line: rows.line };
    }
  }
  return seen;
}

/** `shown`: the other mark can only group thousands. `assumed`: no cell has told yet. */
type Certainty = "shown" | "assumed" | "mixed";

function certaintyOf(seen: Evidence): Certainty {
  if (seen["."] + seen[","] === 0) return "assumed";
  return seen["."] * seen[","] === 0 ? "shown" : "mixed";
}

/** Reads numbers that are written as text, whose decimal mark is given or shown by the first rows. */
export class Decimals {
  readonly mark: DecimalMark;
  private readonly findCertainty: () => Certainty;
  private certainty: Certainty | undefined;

  /** For cells that each stand alone. */
  static given({ decimal }: TableOptions): Decimals {
    return new Decimals(decimal ?? ".", () => (decimal ? "shown" : "assumed"));
  }

  /** For these columns of a table. */
  static of(table: Table, columns: readonly number[], options: TableOptions): Decimals {
    if (options.decimal) return Decimals.given(options);
    // The search is slow on a wide table of whole numbers, and most never need it.
    if (table.hasNoCommas) return new Decimals(".", () => certaintyOf(countMarks(table, columns)));
    const seen = countMarks(table, columns);
    const [points, commas] = [seen["."], seen[","]];
    // Spreadsheets turn to semicolons where the comma is the decimal mark.
    const mark = commas > points || (commas === points && table.delimiter === ";") ? "," : ".";
    const doubt = points + commas === 0 && table.delimiter !== "," && seen.doubtful;
    if (doubt && doubt.text.includes(mark)) {
      const reading = `${quote(doubt.text)} is read as ${doubt.text.replace(",", ".")}, not as thousands`;
      warn(options, `no cell shows the decimal mark; ${reading}`, table.place(doubt.line));
    }
    return new Decimals(mark, () => certaintyOf(seen));
  }

  private constructor(mark: DecimalMark, findCertainty: () => Certainty) {
    this.mark = mark;
    this.findCertainty = findCertainty;
  }

  /** The number in any cell, undefined if it is blank, or the reason why it has none. */
  careful(cell: string): number | string | undefined {
    const { mark } = this;
    const text = plain(cell);
    if (text === "") return undefined;
    if (/^[+-]?inf(inity)?$/i.test(text)) return parseNumberText(text);
    const certainty = (this.certainty ??= this.findCertainty());
    if (certainty !== "shown" && EITHER.test(text) && !text.includes(mark)) {
      const [whole, fraction] = [text.replace(/[.,]/, ""), `${text}0`];
      return `${quote(cell)} may have a decimal mark or a thousands separator; write ${whole} or ${fraction}`;
    }
    const value = valueWith(mark, text);
    if (!Number.isNaN(value)) return value;
    const other = valueWith(mark === "." ? "," : ".", text);
    if (Number.isNaN(other)) {
      const advice = /[%$€£¥()]/.test(text) ? "; save the cells as plain numbers" : "";
      return `${quote(cell)} is not a number${advice}`;
    }
    if (certainty === "assumed") return other;
    return `${quote(cell)} does not fit the decimal ${mark === "." ? "point" : "comma"} of the other cells`;
  }
}
