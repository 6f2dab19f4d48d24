// Prepares a sheet's XML for read-excel-file, where that would misread it or fail.
import type { Place } from "@lpfold/core";
import type { Limits } from "../../options.js";
import { checkSize } from "./grid.js";

/** The letters of a cell's column, counted from 0. */
export function columnLetters(cell: number): string {
  const letter = String.fromCharCode(65 + (cell % 26));
  return cell < 26 ? letter : columnLetters(Math.floor(cell / 26) - 1) + letter;
}

/** Counted from 1. */
function columnNumber(letters: string): number {
  return Buffer.from(letters).reduce((sum, letter) => 26 * sum + letter - 64, 0);
}

/** A cell may leave out its address if it follows the last one, but the library needs them all. */
function withAddresses(xml: string): string {
  if (!/<(\w+:)?c(?=[\s/>])(?![^<>]*\sr=)/.test(xml)) return xml;
  let [line, column] = [0, 0];
  return xml.replace(/<((?:\w+:)?(row|c))(?=[\s/>])([^<>]*)/g, (whole, tag, kind, rest: string) => {
    const given = /\sr=["']([A-Z]*)(\d+)/.exec(rest);
    if (kind === "row") [line, column] = [given ? Number(given[2]) : line + 1, 0];
    else column = given ? columnNumber(given[1]) : column + 1;
    const address = kind === "row" ? line : columnLetters(column - 1) + line;
    return given ? whole : `<${tag} r="${address}"${rest}`;
  });
}

/** A formula, and a result that is missing or empty, up to the end of the cell. */
const UNCALCULATED =
  /<((?:\w+:)?)c\b([^<>]*)><\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>)(?:<\1v\s*\/>|<\1v><\/\1v>)?<\/\1c>/g;

/**
 * The library gives an error such as #N/A, and a formula without a saved result, as an empty cell,
 * which would keep the base value without a word. So they are made text first.
 */
function withFaultsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\b[^<>]*\st=)["']e["']/g, '$1"str"')
    .replace(UNCALCULATED, (whole, prefix: string, attributes: string) => {
      if (/\st=["']str["']/.test(attributes)) return whole;
      const result = `<${prefix}v>#formula without a saved result</${prefix}v>`;
      return `<${prefix}c${attributes.replace(/\st=["']\w+["']/, "")} t="str">${result}</${prefix}c>`;
    });
}

/** The library fills in every gap, so a few cells far apart can take all memory. */
function checkExtent(xml: string, limits: Limits, place: Place): void {
  let [lines, letters] = [0, ""];
  for (const [, column, row] of xml.matchAll(/c\s[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>/]*>/g)) {
    lines = Math.max(lines, Number(row));
    if ((column.length - letters.length || (column > letters ? 1 : 0)) > 0) letters = column;
  }
  checkSize(lines, columnNumber(letters), limits, place);
  for (const [, row] of xml.matchAll(/row r=["'](\d{7,})/g))
    checkSize(Number(row), 0, limits, place);
}

/** Throws an `InputError` for a sheet that is past a limit. */
export function mendSheet(given: string, limits: Limits, place: Place): string {
  const xml = withAddresses(given);
  checkExtent(xml, limits, place);
  return withFaultsAsText(xml);
}
