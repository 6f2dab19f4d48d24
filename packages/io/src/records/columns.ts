// The columns of a table of records, which CSV and Parquet share.
import type { Structure } from "@lpfold/core";
import { jsonMap, jsonText } from "./json.js";
import { type RecordColumns, rayByName, type SolveRecord } from "./record.js";

/** `own` is given for an LP whose structure is not the table's. */
type Reader<Value> = (record: SolveRecord, own?: Structure) => Value | null | undefined;

/** One column. */
export type Field = { readonly name: string } & (
  | { readonly type: "text"; readonly read: Reader<string> }
  | { readonly type: "number"; readonly read: Reader<number> }
  | { readonly type: "flag"; readonly read: Reader<boolean> }
);

/** A column of numbers for each of the LP's rows or columns. */
export interface Block {
  readonly type: "block";
  readonly headings: readonly string[];
  /** A number for each heading, NaN if the LP has no such name. */
  readonly read: Reader<ArrayLike<number>>;
}

export type Column = Field | Block;

interface Vector {
  readonly field: "values" | "duals" | "reducedCosts";
  readonly prefix: string;
  readonly side: keyof Structure;
}

const VALUES: Vector = { field: "values", prefix: "value:", side: "columnNames" };
const DUALS: Vector = { field: "duals", prefix: "dual:", side: "rowNames" };
const REDUCED: Vector = { field: "reducedCosts", prefix: "reducedCost:", side: "columnNames" };

const text = (name: string, read: Reader<string>): Field => ({ name, type: "text", read });
const number = (name: string, read: Reader<number>): Field => ({ name, type: "number", read });

const FIRST_FIELDS = [
  text("id", ({ id }) => id),
  text("status", ({ status }) => status),
  number("objective", ({ objective }) => objective),
  number("bound", ({ bound }) => bound),
  text("route", ({ route }) => route),
  number("violation", ({ violation }) => violation),
  number("ms", ({ ms }) => ms),
  text("message", ({ message }) => message),
];

/** Headings that a label may not have, whichever options are on. */
const TAKEN =
  /^(id|status|objective|bound|route|violation|ms|message|other|proved|conflict|ray|otherLabels|(value|dual|reducedCost|label):.*)$/is;

function byName(record: SolveRecord, own: Structure, { field, side }: Vector): Map<string, number> {
  const numbers = record[field];
  if (numbers?.length !== own[side].length) return new Map();
  return new Map(own[side].map((name, k) => [name, numbers[k]]));
}

function blockOf(names: Structure, vector: Vector): Block {
  const wanted = names[vector.side];
  return {
    type: "block",
    headings: wanted.map((name) => vector.prefix + name),
    read(record, own) {
      const numbers = record[vector.field];
      if (!own) return numbers?.length === wanted.length ? numbers : undefined;
      const known = byName(record, own, vector);
      return wanted.map((name) => known.get(name) ?? NaN);
    },
  };
}

/** The numbers that have no column of their own, as JSON. */
function otherNumbers(names: Structure, vectors: readonly Vector[]): Field {
  return text("other", (record, own) => {
    if (!own) return undefined;
    const rest = new Map<string, number>();
    for (const vector of vectors) {
      const known = byName(record, own, vector);
      for (const name of names[vector.side]) known.delete(name);
      for (const [name, value] of known) rest.set(vector.prefix + name, value);
    }
    return rest.size > 0 ? jsonMap(rest) : undefined;
  });
}

function labelFields({ labelNames = [], otherLabels }: RecordColumns): Field[] {
  const fields = labelNames.map((name) =>
    text(TAKEN.test(name) ? `label:${name}` : name, ({ labels }) =>
      labels && Object.hasOwn(labels, name) ? labels[name] : undefined,
    ),
  );
  const others = text("otherLabels", ({ labels = {} }) => {
    const rest = Object.entries(labels).filter(([name]) => !labelNames.includes(name));
    return rest.length > 0 ? jsonText(Object.fromEntries(rest)) : undefined;
  });
  return otherLabels ? [...fields, others] : fields;
}

function explanationFields(names?: Structure): Field[] {
  return [
    text("conflict", ({ conflict }) => conflict && jsonText(conflict)),
    text("ray", (record, own) => {
      const ray = rayByName(record, own ?? names);
      return ray && jsonMap(ray);
    }),
  ];
}

/** Programs count on the places of the columns up to `other`, so any new one goes after it. */
export function columnsOf(names: Structure | undefined, options: RecordColumns): Column[] {
  const early = (options.values ?? true) ? [VALUES, DUALS] : [];
  const late = options.reducedCosts ? [REDUCED] : [];
  const vectors = [...early, ...late];
  const blocks = (some: readonly Vector[]): Block[] =>
    names ? some.map((vector) => blockOf(names, vector)) : [];
  return [
    ...FIRST_FIELDS,
    ...blocks(early),
    ...(names && vectors.length > 0 ? [otherNumbers(names, vectors)] : []),
    { name: "proved", type: "flag", read: ({ proved }) => proved },
    ...labelFields(options),
    ...(options.explain ? explanationFields(names) : []),
    ...blocks(late),
  ];
}

export const headingsOf = (column: Column): readonly string[] =>
  column.type === "block" ? column.headings : [column.name];
