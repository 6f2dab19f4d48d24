import { InputError } from "@lpfold/core";
import type { Converted } from "./converted.js";

interface Term {
  readonly name: string;
  readonly coef: number;
}

interface Bounds {
  readonly type: number;
  readonly lb?: number;
  readonly ub?: number;
}

/** A model of glpk.js. A variable without an entry in `bounds` is at least 0. */
export interface GlpkModel {
  readonly name?: string;
  readonly objective: {
    readonly direction: number;
    readonly name?: string;
    readonly vars: readonly Term[];
  };
  readonly subjectTo: readonly {
    readonly name?: string;
    readonly vars: readonly Term[];
    readonly bnds: Bounds;
  }[];
  readonly bounds?: readonly (Bounds & { readonly name: string })[];
  readonly binaries?: readonly string[];
  readonly generals?: readonly string[];
}

/** The values of GLPK's constants. */
const GLP = { MIN: 1, MAX: 2, FR: 1, LO: 2, UP: 3, DB: 4, FX: 5 };

/** The type says which of the two numbers count. */
function limitsOf(name: string, { type, lb, ub }: Bounds): { lower: number; upper: number } {
  if (![GLP.FR, GLP.LO, GLP.UP, GLP.DB, GLP.FX].includes(type)) {
    throw new InputError(`"${name}" has the bound type ${type}, which is none of GLPK's`);
  }
  const lower = type === GLP.FR || type === GLP.UP ? -Infinity : lb;
  const upper = type === GLP.FX ? lb : type === GLP.FR || type === GLP.LO ? Infinity : ub;
  if (lower === undefined || upper === undefined) {
    throw new InputError(`"${name}" lacks the ${lower === undefined ? "lb" : "ub"} of its type`);
  }
  return { lower, upper };
}

function termsOf(owner: string, vars: readonly Term[]): Record<string, number> {
  const terms = new Map<string, number>();
  for (const { name, coef } of vars) {
    if (terms.has(name)) throw new InputError(`row "${owner}" lists "${name}" twice`);
    terms.set(name, coef);
  }
  return Object.fromEntries(terms);
}

export function fromGlpk(model: GlpkModel): Converted {
  const { objective, subjectTo, bounds = [], binaries = [], generals = [] } = model;
  if (objective?.direction !== GLP.MIN && objective?.direction !== GLP.MAX) {
    throw new InputError("the objective's direction must be GLP_MIN or GLP_MAX");
  }
  const columns = new Map<string, { name: string }>();
  const column = (name: string, fields?: object): void => {
    columns.set(name, { name, ...columns.get(name), ...fields });
  };
  for (const { name, coef } of objective.vars) column(name, { cost: coef });
  for (const { vars } of subjectTo) for (const { name } of vars) column(name);
  for (const each of bounds) column(each.name, limitsOf(each.name, each));
  for (const name of generals) column(name);
  for (const name of binaries) column(name, { lower: 0, upper: 1 });

  // GLPK lets rows share a name, or have none. Such a row is named by its number.
  const taken = new Set<string>();
  const rows = subjectTo.map(({ name: given = "", vars, bnds }, i) => {
    const name = given === "" || taken.has(given) ? `${given || "row"}#${i + 1}` : given;
    taken.add(name);
    return { name, terms: termsOf(name, vars), ...limitsOf(name, bnds) };
  });
  const sense = objective.direction === GLP.MAX ? "max" : "min";
  return {
    spec: { name: model.name, sense, columns: [...columns.values()], rows },
    integers: [...generals, ...binaries],
  };
}
