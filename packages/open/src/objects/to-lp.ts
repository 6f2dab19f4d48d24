import { createLp, InputError, type Lp, type LpSpec } from "@lpfold/core";
import { checkShape } from "@lpfold/core/internal";
import type { Converted } from "./converted.js";
import { fromGlpk, type GlpkModel } from "./glpk-model.js";
import { fromLpSolver, type LpSolverModel } from "./lp-solver.js";
import { fromYalps, type YalpsModel } from "./yalps.js";

/** An LP as an object: one of ours, or another library's. */
export type LpObject = Lp | LpSpec | GlpkModel | LpSolverModel | YalpsModel;

const MOST_NAMED = 5;

function convert(given: Exclude<LpObject, Lp>): Converted {
  if ("subjectTo" in given) return fromGlpk(given);
  if ("variables" in given && "constraints" in given) {
    return "optimize" in given ? fromLpSolver(given) : fromYalps(given);
  }
  if (Array.isArray(given.columns) && Array.isArray(given.rows)) {
    const columns: readonly { name: string; integer?: unknown; binary?: unknown }[] = given.columns;
    const integers = columns.filter(({ integer, binary }) => integer || binary);
    return { spec: given, integers: integers.map(({ name }) => name) };
  }
  throw new InputError(
    "this object is no LP: give { columns, rows }, or a model of glpk.js, javascript-lp-solver or YALPS",
  );
}

function refuseIntegers(integers: readonly string[]): never {
  const names = [...new Set(integers)];
  const listed = names.slice(0, MOST_NAMED).map((name) => `"${name}"`);
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  throw new InputError(
    `the model has integer variables (${listed.join(", ")}${more}), and lpfold solves only LPs; ` +
      "open it with { relax: true } to drop their integrality",
  );
}

function build(given: Exclude<LpObject, Lp>, relax: boolean): Lp {
  try {
    const { spec, integers } = convert(given);
    if (integers.length > 0 && !relax) refuseIntegers(integers);
    return createLp(spec);
  } catch (cause) {
    if (!(cause instanceof TypeError)) throw cause;
    throw new InputError(
      `a part of the LP is missing or malformed: ${cause.message}`,
      {},
      { cause },
    );
  }
}

/** Throws an `InputError` for an object that is no LP, and for integers unless they may be relaxed. */
export function toLp(given: LpObject, relax: boolean): Lp {
  const lp = "matrix" in given ? given : build(given, relax);
  checkShape(lp);
  if (lp.sense !== "min" && lp.sense !== "max") {
    throw new InputError(`the sense must be "min" or "max", not "${String(lp.sense)}"`);
  }
  return lp;
}
