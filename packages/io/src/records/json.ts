import type { Structure } from "@lpfold/core";
import { printable } from "../printable.js";
import { NumberRun } from "./number-run.js";
import { rayByName, type SolveRecord } from "./record.js";

const NOT_PLAIN = /[^ -~]/;

export const jsonText = (value: unknown): string => printable(JSON.stringify(value));
const jsonNumber = (value?: number | null): string =>
  Number.isFinite(value) ? `${value}` : "null";

/** Written as text, since an object would lose `__proto__` and reorder names that are numbers. */
export function jsonMap(numbers: ReadonlyMap<string, number>): string {
  const pairs = Array.from(numbers, ([name, value]) => `${jsonText(name)}:${jsonNumber(value)}`);
  return `{${pairs.join(",")}}`;
}

/** Gives the printer of one field. It keeps a run for each list of names that it has seen. */
function vectorField(
  field: string,
): (numbers: ArrayLike<number> | null | undefined, names: readonly string[]) => string {
  const runs = new WeakMap<readonly string[], NumberRun>();
  const key = (name: string, k: number): string => `${k > 0 ? "," : ""}${jsonText(name)}:`;
  return (numbers, names) => {
    if (numbers?.length !== names.length) return "";
    const run = runs.get(names) ?? new NumberRun(names.map(key), jsonNumber);
    runs.set(names, run);
    return `,"${field}":{${run.format(numbers)}}`;
  };
}

const [values, duals, reducedCosts] = ["values", "duals", "reducedCosts"].map(vectorField);

/**
 * The record as one line of JSON, with no line end and no control character. Its arrays are
 * included, by name, when `names` is given.
 */
export function formatRecord(record: SolveRecord, names?: Structure): string {
  const { id, status, objective, bound, route, violation, ms, proved, labels, conflict } = record;
  const fields = {
    id,
    status,
    objective: objective ?? null,
    bound: bound ?? null,
    route: route ?? null,
    violation: violation ?? null,
    ms: ms ?? null,
    proved,
  };
  // One call spells the numbers in half the time that a template takes.
  let text = JSON.stringify(fields).slice(0, -1);
  if (NOT_PLAIN.test(id)) text = printable(text);
  if (labels) text += `,"labels":${jsonText(labels)}`;
  if (names) {
    text += values(record.values, names.columnNames) + duals(record.duals, names.rowNames);
    text += reducedCosts(record.reducedCosts, names.columnNames);
  }
  if (conflict) text += `,"conflict":${jsonText(conflict)}`;
  const ray = rayByName(record, names);
  if (ray) text += `,"ray":${jsonMap(ray)}`;
  if (record.message) text += `,"message":${jsonText(record.message)}`;
  return `${text}}`;
}
