import type { Lp } from "@lpfold/core";
import { rhsSideOf } from "@lpfold/core/internal";
import { asLimit } from "../options.js";
import { quote } from "../printable.js";
import { type Decimals, looksLikeNumber } from "./decimals.js";
import type { Cell } from "./table.js";
import type { Meaning } from "./vocabulary.js";

const SWITCH: Readonly<Record<string, number>> = { true: 1, yes: 1, x: 1, false: 0, no: 0 };

export const isSwitch = (meaning: Meaning): boolean => "kind" in meaning && meaning.kind === "off";

/** Whether the cell holds a number, however it is written. */
export const isNumeric = (cell: Cell): boolean =>
  typeof cell === "number" || (cell !== null && looksLikeNumber(cell));

/** The infinite value that lifts a limit, or NaN if the name sets no limit that can go. */
export function looseValue(meaning: Meaning, base: Lp): number {
  if (!("kind" in meaning) || meaning.kind !== "set") return NaN;
  const [target] = meaning.targets;
  if (target.kind === "lb" || target.kind === "rowlb") return -Infinity;
  if (target.kind === "ub" || target.kind === "rowub") return Infinity;
  if (target.kind !== "rhs") return NaN;
  if (Number.isFinite(base.rowUpper[target.row] - base.rowLower[target.row])) return NaN;
  return rhsSideOf(base, target.row) === "lower" ? -Infinity : Infinity;
}

/** The number that a cell gives to a name, undefined if it is blank, or why it gives none. */
export function readCell(
  cell: Cell,
  meaning: Meaning,
  base: Lp,
  decimals: Decimals,
): number | string | undefined {
  if (cell === null) return undefined;
  const value = typeof cell === "number" ? cell : decimals.careful(cell);
  if (isSwitch(meaning)) {
    if (value === undefined || value === 0 || value === 1) return value;
    const word = String(cell).trim().toLowerCase();
    if (Object.hasOwn(SWITCH, word)) return SWITCH[word];
    return `${quote(String(cell))} is neither 1, which switches the row off, nor 0`;
  }
  if (typeof value !== "number" || Number.isFinite(asLimit(value))) return value;
  const loose = looseValue(meaning, base);
  if (asLimit(value) === loose) return loose;
  const allowed = Number.isNaN(loose) ? "finite" : `finite or ${loose > 0 ? "inf" : "-inf"}`;
  return `${quote(String(cell))} counts as infinite, but this number must be ${allowed}`;
}
