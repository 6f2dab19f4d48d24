// Series by their keys, such as `value:oats`.
import { InputError } from "@lpfold/core";
import { type CsvCell, formatCsv } from "@lpfold/io";
import { timesOf } from "./dates.js";
import { KINDS, type Kind } from "./layout.js";
import type { StoredAnswers } from "./reader.js";

/** A series that moves less than this, beside the liveliest of its kind, moves by rounding alone. */
const STILL = 1e-12;

export interface Ranked {
  readonly kind: Kind;
  readonly name: string;
  /** The sum of its steps, or 0 if they are only rounding. */
  readonly movement: number;
}

export const keyOf = ({ kind, name }: Ranked): string => `${kind}:${name}`;

/** The series of one kind, those that move most first. */
export function rankSeries({ table, index }: StoredAnswers, kind: Kind): Ranked[] {
  const { first, names } = table[kind];
  const movement = index.movement.slice(first, first + names.length);
  const order = Array.from(names.keys()).sort((a, b) => movement[b] - movement[a]);
  const least = STILL * movement[order[0]];
  return order.map((k) => ({
    kind,
    name: names[k],
    movement: movement[k] > least ? movement[k] : 0,
  }));
}

/** The ids and labels that hold dates, by their keys. */
export function timeAxesOf({ names, instances }: StoredAnswers): Map<string, Float64Array> {
  const ids = instances.map(({ id }) => id);
  const labels = names.labels
    .map((name, k) => [`label:${name}`, instances.map((each) => each.labels?.[k] ?? "")] as const)
    .filter(([, texts]) => texts.length > 0);
  const isId = labels.some(([, texts]) => texts.every((text, i) => text === ids[i]));
  const axes = new Map<string, Float64Array>();
  for (const [key, texts] of isId ? labels : [["id", ids] as const, ...labels]) {
    const times = timesOf(texts);
    if (times) axes.set(key, times);
  }
  return axes;
}

/** NaN where an instance has no such number. */
export async function readSeries(answers: StoredAnswers, key: string): Promise<Float64Array> {
  const { instances, table } = answers;
  if (key === "position") return Float64Array.from(instances, (_, i) => i + 1);
  if (key === "objective") return Float64Array.from(instances, (each) => each.objective ?? NaN);
  const kind = KINDS.find((each) => key.startsWith(`${each}:`));
  const position = kind ? table[kind].names.indexOf(key.slice(kind.length + 1)) : -1;
  if (kind && position >= 0) return answers.series(kind, position);
  throw new InputError(`these answers have no "${key}"`);
}

/** CSV of each instance's id, labels, status and objective, and of these series. */
export async function formatSeries(
  answers: StoredAnswers,
  keys: readonly string[],
): Promise<string> {
  const { instances, names } = answers;
  const columns = new Map<string, (i: number) => CsvCell>([["id", (i) => instances[i].id]]);
  const taken = ["id", "status", "objective", ...keys];
  for (const [k, name] of names.labels.entries()) {
    columns.set(taken.includes(name) ? `label:${name}` : name, (i) => instances[i].labels?.[k]);
  }
  columns.set("status", (i) => instances[i].status);
  for (const key of ["objective", ...keys]) {
    const numbers = await readSeries(answers, key);
    columns.set(key, (i) => numbers[i]);
  }
  const rows = instances.map((_, i) =>
    Object.fromEntries(Array.from(columns, ([name, cell]) => [name, cell(i)])),
  );
  return formatCsv(rows, [...columns.keys()]);
}
