import type { LpSpec } from "@lpfold/core";

/** Another library's model in our terms, with any integrality relaxed. */
export interface Converted {
  readonly spec: LpSpec;
  /** The columns that were to be whole numbers. */
  readonly integers: readonly string[];
}

/** A constraint of YALPS or javascript-lp-solver. `equal` overrules the other two. */
export interface MinMax {
  readonly min?: number;
  readonly max?: number;
  readonly equal?: number;
}

export function limitsOf({ min, max, equal }: MinMax): { lower: number; upper: number } {
  return { lower: equal ?? min ?? -Infinity, upper: equal ?? max ?? Infinity };
}

type Coefficients = Iterable<readonly [string, number]>;

/** Rows from coefficients that are listed by column. One under a name that no row has is ignored. */
export function rowsOf(
  limits: ReadonlyMap<string, { lower: number; upper: number }>,
  columns: Iterable<readonly [string, Coefficients]>,
): LpSpec["rows"] {
  const terms = new Map([...limits.keys()].map((name) => [name, new Map<string, number>()]));
  for (const [column, coefficients] of columns) {
    for (const [row, value] of coefficients) terms.get(row)?.set(column, value);
  }
  return [...terms].map(([name, of]) => ({
    name,
    terms: Object.fromEntries(of),
    ...limits.get(name),
  }));
}
