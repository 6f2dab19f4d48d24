import { type ReadOptions, warn } from "../options.js";
import type { Table } from "./table.js";

/** The header must be among this many lines that are not blank. */
export const HEADER_SEARCH = 30;
const NUMBER = /^[-+]?[\d.,]+(e[-+]?\d+)?$/i;

/** How surely a cell is a heading: a name that sets a number, a word like `id`, or a faulty name. */
export const Weight = { name: 1, keyword: 0.9, faulty: 0.5, none: 0 } as const;
export type Weigh = (cell: string) => number;

export interface Line {
  readonly line: number;
  readonly cells: readonly string[];
}

/** A line that may be the header. Of several delimiters or sheets, the highest score wins. */
export interface Header extends Line {
  readonly score: number;
  readonly above: readonly Line[];
}

interface Tally extends Line {
  readonly known: number;
  readonly filled: number;
  readonly numbers: number;
  readonly score: number;
}

function tally({ line, cells }: Line, weigh: Weigh): Tally {
  let [known, filled, numbers, sum] = [0, 0, 0, 0];
  for (const cell of cells) {
    if (cell === "") continue;
    filled++;
    const weight = NUMBER.test(cell) ? -1 : weigh(cell);
    if (weight < 0) numbers++;
    if (weight <= 0) continue;
    known++;
    sum += weight;
  }
  // Names beside numbers are more likely data. Of two lines with like names, a title is the shorter.
  const score = known === 0 ? -1 : (numbers > 0 && known <= 2 ? sum / 10 : sum) - 0.01 / filled;
  return { line, cells, known, filled, numbers, score };
}

/** With the targets down the side, the header need hold no known word: it stands above them. */
function aboveSide(lines: readonly Tally[], weigh: Weigh): Tally | undefined {
  const isName = (cell = ""): boolean => !NUMBER.test(cell) && weigh(cell) === Weight.name;
  for (const [k, { cells, numbers }] of lines.entries()) {
    const side = cells.findIndex(Boolean);
    if (!isName(cells[side]) || (numbers === 0 && !isName(lines[k + 1]?.cells[side]))) continue;
    const widthOf = (each: Tally): number => each.cells.slice(side + 1).filter(Boolean).length;
    const above = lines.slice(0, k).filter((each) => widthOf(each) > 0);
    const widest = Math.max(...above.map(widthOf));
    const header =
      above.findLast((each) => weigh(each.cells[side] ?? "") === Weight.keyword) ??
      above.find((each) => widthOf(each) === widest);
    return header && { ...header, score: Math.max(header.score, Weight.name) };
  }
  return undefined;
}

/** The header among the first lines that are not blank. If none has a known word, the first. */
export function findHeader(lines: Iterable<Line>, weigh: Weigh): Header | undefined {
  const seen: Tally[] = [];
  let best: Tally | undefined;
  for (const line of lines) {
    const next = tally(line, weigh);
    if (!best || next.score > best.score) best = next;
    const isClear = next.score > Weight.name && 2 * next.known >= next.filled;
    if (seen.push(next) === HEADER_SEARCH || isClear) break;
  }
  if (!best) return undefined;
  const header = best.score > Weight.name ? best : (aboveSide(seen, weigh) ?? best);
  return { ...header, above: seen.filter(({ line }) => line < header.line) };
}

/** Lines above the header are titles. One that looks like data would be lost without a word. */
export function checkTitles(table: Table, { above }: Header, options: ReadOptions): void {
  const data = above.find(
    ({ cells }) =>
      cells.length === table.header.length &&
      2 * cells.filter((cell) => NUMBER.test(cell)).length >= cells.length,
  );
  if (data) warn(options, "this row is above the header and is not read", table.place(data.line));
}
