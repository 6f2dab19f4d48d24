// An instance of a request is a row of a scenario table, as an object.
import { InputError, type Labels, type Template } from "@lpfold/core";
import { Names } from "@lpfold/core/internal";

const LABEL_PREFIX = /^label\s*:\s*/i;

/** A row's fault is kept beside its id and labels, which its record then still has. */
export interface Row {
  readonly id: string;
  readonly labels?: Labels;
  readonly numbers: Readonly<Record<string, number>>;
  readonly fault?: InputError;
}

/** Reads the row at a position, counted from 0. */
export type RowReader = (row: unknown, position: number) => Row;

const isObject = (row: unknown): row is Record<string, unknown> =>
  typeof row === "object" && row !== null && !Array.isArray(row);
const isCell = (value: unknown): value is string | number =>
  typeof value === "string" || typeof value === "number";
/** Text that reads as a number may stand under a mistyped name, so it is no label. */
const isWords = (cell: string | number): boolean => cell === "" || Number.isNaN(Number(cell));

export function rowReader({ base, inputs }: Template): RowReader {
  const names = new Names(base);
  const inputNames = new Set(inputs.map(({ name }) => name));
  const isLabel = (name: string, value: string | number): boolean =>
    !inputNames.has(name) && (LABEL_PREFIX.test(name) || (isWords(value) && !names.knows(name)));

  return (row, position) => {
    const numbers: Record<string, number> = Object.create(null);
    if (!isObject(row)) {
      const fault = new InputError("an instance is an object of names and numbers");
      return { id: String(position + 1), numbers, fault };
    }
    const labels: [string, string][] = [];
    let fault: InputError | undefined;
    for (const name of Object.keys(row)) {
      const value = row[name];
      if (name === "id" || value === null) continue;
      if (isCell(value) && isLabel(name, value)) {
        labels.push([name.replace(LABEL_PREFIX, ""), String(value)]);
      } else if (typeof value === "number" || value === "Infinity" || value === "-Infinity") {
        numbers[name] = Number(value);
      } else {
        fault ??= new InputError(`"${name}" must be a number, null, "Infinity" or "-Infinity"`);
      }
    }
    const id = String(isCell(row.id) ? row.id : (labels.at(0)?.[1] ?? position + 1));
    return {
      id,
      labels: labels.length > 0 ? Object.fromEntries(labels) : undefined,
      numbers,
      fault,
    };
  };
}
