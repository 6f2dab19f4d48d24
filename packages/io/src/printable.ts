import { suggestName } from "@lpfold/core/internal";

/** Control characters, and the marks that reorder text on a screen. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const LONGEST_QUOTE = 120;

/** The text with each control character as a `\u` escape, so that it is safe on a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A piece of the user's input, fit for a message. */
export function quote(text: string): string {
  if (text.length <= LONGEST_QUOTE) return `"${printable(text)}"`;
  return `"${printable(text.slice(0, LONGEST_QUOTE).replace(/[\ud800-\udbff]$/, ""))}…"`;
}

/** The end of a message about an unknown name. The search is skipped for runaway text. */
export function suggest(name: string, known: readonly string[]): string {
  return name.length > 2 * LONGEST_QUOTE ? "" : printable(suggestName(name, known));
}
