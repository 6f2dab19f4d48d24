import { InputError } from "@lpfold/core";
import { listNamed, type Named, vetNumber } from "../load/vet.js";
import type { NameList } from "./name-list.js";

/** A row to add: `lower ≤ Σ terms ≤ upper`. A limit that is left out is none. */
export interface NewRow {
  readonly name: string;
  /** Coefficients by column name. */
  readonly terms: Named;
  readonly lower?: number;
  readonly upper?: number;
}

/** A column to add. By default it costs 0 and lies in [0, ∞). */
export interface NewColumn {
  readonly name: string;
  /** Coefficients by row name. */
  readonly terms?: Named;
  readonly cost?: number;
  readonly lower?: number;
  readonly upper?: number;
}

/** A new row or column whose numbers have been vetted, and whose terms have been looked up. */
export interface Addition {
  readonly name: string;
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
  /** The position on the other axis of each of `values`. */
  readonly across: readonly number[];
  readonly values: readonly number[];
}

const FIELDS = {
  row: ["name", "terms", "lower", "upper"],
  column: ["name", "terms", "cost", "lower", "upper"],
};

/** Throws an `InputError` for anything wrong but a name that is taken. `others` is the other axis. */
export function readAddition(given: NewColumn, others: NameList): Addition {
  const kind = others.kind === "row" ? "column" : "row";
  if (typeof given?.name !== "string" || given.name === "") {
    throw new InputError(`a new ${kind} needs a name`);
  }
  const { name, terms = {}, cost = 0, upper = Infinity } = given;
  const { lower = kind === "row" ? -Infinity : 0 } = given;
  const context = `${kind} "${name}"`;
  // A misspelt limit would otherwise be no limit.
  const stray = Object.keys(given).find((field) => !FIELDS[kind].includes(field));
  if (stray !== undefined) {
    throw new InputError(`${context} has "${stray}", but takes only ${FIELDS[kind].join(", ")}`);
  }
  const listed = listNamed(terms, `the terms of ${context}`);
  const across: number[] = [];
  const values: number[] = [];
  listed.names.forEach((other, t) => {
    const value = vetNumber(listed.values[t], false, () => `the term "${other}" of ${context}`);
    for (const position of others.find(other, context)) {
      across.push(position);
      values.push(value);
    }
  });
  return {
    name,
    cost: vetNumber(cost, false, () => `the cost of ${context}`),
    lower: vetNumber(lower, true, () => `the lower limit of ${context}`),
    upper: vetNumber(upper, true, () => `the upper limit of ${context}`),
    across,
    values,
  };
}
