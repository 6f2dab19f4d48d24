// Numbers, tables and commands as people read them.
import { printable } from "@lpfold/io";

const WIDTH = 100;
/** Two optima whose relative gap is below this differ by rounding alone. */
const NO_GAP = 1e-9;

/** Whole numbers are grouped here, since the first use of a locale takes 20 ms. */
export function grouped(value: number): string {
  if (!Number.isSafeInteger(value)) return value.toLocaleString("en-US");
  return `${value}`.replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 row", "2,000 rows". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** At most this many significant digits. */
export function rounded(value: number, digits: number = 3): string {
  const short = Number(value.toPrecision(digits));
  return short !== 0 && Math.abs(short) < 1e-4 ? short.toExponential() : `${short}`;
}

export function percent(share: number | null): string {
  return share === null ? "-" : `${rounded(100 * share)}%`;
}

export function gapText(gap: number | null): string {
  return percent(gap !== null && gap < NO_GAP ? 0 : gap);
}

export function duration(ms: number): string {
  if (!Number.isFinite(ms)) return "-";
  return ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

/** Indented columns: the first `left` of them flush left, and the rest flush right. */
export function table(rows: readonly (readonly string[])[], left: number = 1): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, k) =>
    cells.reduce((most, row) => Math.max(most, row[k].length), 0),
  );
  const pad = (cell: string, k: number): string =>
    k < left ? cell.padEnd(widths[k]) : cell.padStart(widths[k]);
  return cells.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}

/** Breaks prose at spaces to fit the terminal. `lead` goes before the first line. */
export function paragraph(text: string, lead: string = ""): string[] {
  const width = Math.min(process.stdout.columns || WIDTH, WIDTH) - lead.length;
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((line, k) => (k === 0 ? lead : " ".repeat(lead.length)) + line);
}

/** A command to paste into a shell, started the way that this one was. */
export function commandLine(...words: string[]): string {
  const { npm_lifecycle_event: script, npm_package_name: project } = process.env;
  const name = script === "start" && project === "lpfold-monorepo" ? "npm start --" : "lpfold";
  const quote = (word: string): string =>
    /^[\w./:=,+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return `  ${name} ${words.map(quote).join(" ")}`;
}
