import { InputError, type Lp } from "@lpfold/core";
import { indexNames, rhsSideOf } from "@lpfold/core/internal";
import { asLimit } from "../options.js";
import { printable, quote } from "../printable.js";

/** The width of a name in fixed MPS, the only form in which a name may hold spaces. */
const FIXED_WIDTH = 8;
const UNWRITABLE = /^$|^\s|\s$|[\p{Cc}\u200b\ufeff]|^\*( |$)|^'MARKER'$/iu;

function checkNames({ rowNames, columnNames }: Lp): void {
  indexNames(rowNames, "row");
  indexNames(columnNames, "column");
  const names = [...rowNames, ...columnNames];
  const bad = names.find((name) => UNWRITABLE.test(name));
  if (bad !== undefined) throw new InputError(`MPS cannot hold the name ${quote(bad)}`);
  const spaced = names.find((name) => name.includes(" "));
  if (spaced !== undefined && names.some((name) => name.length > FIXED_WIDTH)) {
    const rule = `only if no name is longer than ${FIXED_WIDTH} characters`;
    throw new InputError(`MPS can hold a name with spaces, such as ${quote(spaced)}, ${rule}`);
  }
}

/** One data line, in the columns of fixed MPS as far as the names fit. */
function line(type: string, first: string, second: string, value?: number): string {
  const start = ` ${type.padEnd(2)} ${first.padEnd(FIXED_WIDTH)}  `;
  if (value === undefined) return start + second;
  if (Number.isNaN(value)) throw new InputError(`a number of ${quote(second)} is NaN`);
  const number = Number.isFinite(value) ? value : Math.sign(value) * 1e30;
  return `${start}${second.padEnd(FIXED_WIDTH)}  ${number}`;
}

function rowSections(lp: Lp): Record<"rows" | "rhs" | "ranges", string[]> {
  const sections = { rows: [] as string[], rhs: [] as string[], ranges: [] as string[] };
  lp.rowNames.forEach((name, i) => {
    const [lower, upper] = [asLimit(lp.rowLower[i]), asLimit(lp.rowUpper[i])];
    if (!(lower <= upper)) {
      throw new InputError(`MPS cannot hold row ${quote(name)}, with limits ${lower} and ${upper}`);
    }
    const oneSided = Number.isFinite(lower) !== Number.isFinite(upper);
    const up = oneSided ? Number.isFinite(lower) : rhsSideOf(lp, i) === "lower";
    const [rhs, other] = up ? [lower, upper] : [upper, lower];
    // A row without limits gets an infinite right-hand side, because readers drop extra N rows.
    sections.rows.push(` ${lower === upper ? "E" : up ? "G" : "L"}  ${name}`);
    if (rhs !== 0) sections.rhs.push(line("", "RHS", name, rhs));
    const range = upper - lower;
    if (range === 0 || range === Infinity) return;
    sections.ranges.push(line("", "RANGE", name, range));
    if ((up ? rhs + range : rhs - range) !== other) sections.ranges.push(`* other limit ${other}`);
  });
  return sections;
}

function columnLines({ matrix, cost, columnNames, rowNames }: Lp, objective: string): string[] {
  const lines: string[] = [];
  columnNames.forEach((name, j) => {
    const add = (row: string, value: number): void => {
      if (!Number.isFinite(value)) {
        throw new InputError(`column ${quote(name)} has the coefficient ${value}`);
      }
      lines.push(line("", name, row, value));
    };
    const [from, to] = [matrix.start[j], matrix.start[j + 1]];
    if (cost[j] !== 0 || from === to) add(objective, cost[j]);
    for (let p = from; p < to; p++) add(rowNames[matrix.index[p]], matrix.value[p]);
  });
  return lines;
}

function boundLines({ columnNames, columnLower, columnUpper }: Lp): string[] {
  return columnNames.flatMap((name, j) => {
    const [lower, upper] = [columnLower[j], columnUpper[j]];
    const bound = (type: string, value?: number): string => line(type, "BOUND", name, value);
    if (lower === upper) return [bound("FX", lower)];
    if (lower === -Infinity && upper === Infinity) return [bound("FR")];
    const lines = upper === Infinity ? [] : [bound("UP", upper)];
    if (lower === -Infinity) return [bound("MI"), ...lines];
    // Readers differ on a negative upper bound that stands alone.
    return lower !== 0 || upper < 0 ? [...lines, bound("LO", lower)] : lines;
  });
}

/** The LP as MPS text that reads back to the same names and, bit for bit, the same numbers. */
export function formatMps(lp: Lp): string {
  checkNames(lp);
  const taken = new Set(lp.rowNames);
  let objective = "OBJ";
  for (let k = 1; taken.has(objective); k++) objective = `OBJ${k}`;
  const { rows, rhs, ranges } = rowSections(lp);
  if (lp.constant !== 0) rhs.push(line("", "RHS", objective, -lp.constant));
  const section = (header: string, lines: string[]): string[] =>
    lines.length > 0 ? [header, lines.join("\n")] : [];
  return [
    `NAME          ${printable(lp.name)}`.trimEnd(),
    ...section("OBJSENSE", lp.sense === "max" ? ["    MAX"] : []),
    ...section("ROWS", [` N  ${objective}`, ...rows]),
    ["COLUMNS", ...columnLines(lp, objective)].join("\n"),
    ["RHS", ...rhs].join("\n"),
    ...section("RANGES", ranges),
    ...section("BOUNDS", boundLines(lp)),
    "ENDATA\n",
  ].join("\n");
}
