// The files in which a run keeps its answers. Users keep them, so they may gain optional fields but
// never lose or change one. docs/dashboard.md describes them.
import { z } from "zod";

export const FILES = {
  /** Written once, before the first answer. */
  names: "names.json",
  /** Replaced at each checkpoint. What the other files hold beyond it does not count. */
  index: "index.json",
  instances: "instances.jsonl",
  numbers: "numbers.bin",
} as const;

const texts = z.array(z.string()).readonly();

export const storedNames = z.object({
  labels: texts,
  inputs: texts,
  columns: texts,
  rows: texts,
});
export type Names = z.infer<typeof storedNames>;

/** A series is one number along the instances. Their kinds are stored in this order. */
export const KINDS = ["input", "value", "dual", "reducedCost"] as const;
export type Kind = (typeof KINDS)[number];

/** The names of each kind's series, and the number of the first of them. */
export type SeriesTable = Record<Kind, { first: number; names: readonly string[] }> & {
  readonly width: number;
};

export function seriesTableOf({ inputs, columns, rows }: Names): SeriesTable {
  const duals = inputs.length + columns.length;
  return {
    input: { first: 0, names: inputs },
    value: { first: inputs.length, names: columns },
    dual: { first: duals, names: rows },
    reducedCost: { first: duals + rows.length, names: columns },
    width: duals + rows.length + columns.length,
  };
}

export const LIMIT_GROUPS = ["rows", "bounds", "zeros", "equalities"] as const;
export type LimitGroup = (typeof LIMIT_GROUPS)[number];

/** A limit that bound in `count` instances. Its price was largest in size at `position`. */
const bindingLimit = z.object({
  target: z.string(),
  group: z.enum(LIMIT_GROUPS),
  count: z.number(),
  meanPrice: z.number(),
  peakPrice: z.number(),
  position: z.number(),
});
export type BindingLimit = z.infer<typeof bindingLimit>;

const size = z.int().min(0);

export const storedIndex = z.object({
  format: z.literal("lpfold-answers", "these are not a run's answers"),
  version: z.literal(1, "these answers need a later release of lpfold"),
  blocks: z.array(z.object({ instances: size, changes: size })),
  /** For each series, the sum of the sizes of its steps from one instance to the next. */
  movement: z.array(z.number()),
  limits: z.array(bindingLimit),
});
export type Index = z.infer<typeof storedIndex>;

const measure = z.number().nullish();

export const storedInstance = z.object({
  id: z.string(),
  labels: texts.optional(),
  status: z.string(),
  proved: z.boolean().optional(),
  objective: measure,
  bound: measure,
  route: z.string().optional(),
  violation: measure,
  ms: measure,
  /** Which kinds of series the answer has no numbers for. */
  lacks: z.array(z.enum(KINDS)).optional(),
  conflict: texts.optional(),
  message: z.string().optional(),
});
export type StoredInstance = z.infer<typeof storedInstance>;
