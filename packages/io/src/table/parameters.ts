import { InputError, type Term } from "@lpfold/core";
import type { Names, Setting } from "@lpfold/core/internal";
import { limitsOf, type TableOptions, warn } from "../options.js";
import { printable, quote } from "../printable.js";
import { Decimals } from "./decimals.js";
import { Weight } from "./find-header.js";
import { tableOfRecords } from "./forms/json.js";
import { openTable, type Purpose } from "./forms/open.js";
import { type Table, textOf, tidy } from "./table.js";
import { type Parameter, suggestPrefix, TARGET_FORMS } from "./vocabulary.js";

export const PARAMETER_HEADER: readonly string[] = ["parameter", "target", "coefficient"];

export function isParameterTable({ header }: Table): boolean {
  return PARAMETER_HEADER.every((name) => header.some((cell) => cell.toLowerCase() === name));
}

const PURPOSE: Purpose = {
  whole: true,
  weigh: (cell) => (PARAMETER_HEADER.includes(cell.toLowerCase()) ? Weight.keyword : Weight.none),
  fits: isParameterTable,
  advice: "hide or remove all but one",
};

function findColumns(table: Table): number[] {
  const header = table.header.map((cell) => cell.toLowerCase());
  return PARAMETER_HEADER.map((name) => {
    const cell = header.indexOf(name);
    if (cell >= 0 && header.lastIndexOf(name) === cell) return cell;
    const fault = `${cell < 0 ? "lacks" : "repeats"} the column "${name}"`;
    const reason = `the header ${fault}; a parameter table has ${PARAMETER_HEADER.join(",")}`;
    throw new InputError(reason, table.place(table.headerLine));
  });
}

/** What a parameter can move, or why it cannot. */
function movable(text: string, names: Names): Setting | string {
  try {
    const setting = names.setting(text);
    if (setting?.kind === "off") return `a parameter cannot move ${quote(text)}`;
    return setting ?? `${quote(text)} is not a target: write ${TARGET_FORMS}${suggestPrefix(text)}`;
  } catch (error) {
    if (error instanceof InputError) return printable(error.reason);
    throw error;
  }
}

/** The parameters by name. Columns other than the three are left to the user's notes. */
export async function readParameters(
  path: string,
  names: Names,
  options: TableOptions,
): Promise<Map<string, Parameter>> {
  const opened = await openTable(path, PURPOSE, options);
  const table = "head" in opened ? await tableOfRecords(opened, limitsOf(options)) : opened;
  const [nameCell, targetCell, numberCell] = findColumns(table);
  const spare = [...table.header.keys()].filter((k) => k > numberCell && table.header[k] === "");
  const decimals = Decimals.of(table, [numberCell], options);
  const parameters = new Map<string, { name: string; terms: Term[] }>();
  const seen = new Set<string>();
  let warned = false;
  for (const rows = table.headRows(); rows.next(); ) {
    const refuse = (reason: string, cell?: number): InputError =>
      new InputError(reason, table.place(rows.line, cell));
    const fault = rows.fault();
    if (fault) throw refuse(fault);
    const [name, text] = [tidy(textOf(rows, nameCell)), tidy(textOf(rows, targetCell))];
    const stray = spare.find((cell) => tidy(textOf(rows, cell)) !== "");
    if (stray !== undefined) {
      throw refuse(`${quote(textOf(rows, stray))} is in a column that has no name`, stray);
    }
    if (name === "") throw refuse("the parameter has no name", nameCell);
    const setting = movable(text, names);
    if (typeof setting === "string") throw refuse(setting, targetCell);
    const quick = rows.number(numberCell, decimals.mark);
    const coefficient = Number.isNaN(quick) ? decimals.careful(textOf(rows, numberCell)) : quick;
    if (typeof coefficient !== "number") {
      throw refuse(coefficient ?? "the coefficient is empty", numberCell);
    }
    if (!Number.isFinite(coefficient)) throw refuse("a coefficient must be finite", numberCell);
    const pair = `${name}\n${setting.name}`;
    if (seen.has(pair) && !warned) {
      const reason = `${quote(name)} moves ${quote(text)} twice; the coefficients are added up`;
      warn(options, reason, table.place(rows.line));
      warned = true;
    }
    seen.add(pair);
    const parameter = parameters.get(name) ?? { name, terms: [] };
    for (const target of setting.targets) parameter.terms.push({ target, coefficient });
    parameters.set(name, parameter);
  }
  return parameters;
}
