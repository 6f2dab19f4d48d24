import { InputError } from "@lpfold/core";
import { type Converted, limitsOf, type MinMax, rowsOf } from "./converted.js";

type Flags = Readonly<Record<string, boolean | number>>;

/**
 * A model of javascript-lp-solver. It is minimised unless `opType` is `max`, and every variable
 * that is not `unrestricted` is at least 0.
 */
export interface LpSolverModel {
  readonly name?: string;
  readonly optimize: string | object;
  readonly opType?: string;
  readonly constraints: Readonly<Record<string, MinMax | string>>;
  readonly variables: Readonly<Record<string, Readonly<Record<string, number>>>>;
  readonly ints?: Flags;
  readonly binaries?: Flags;
  readonly unrestricted?: Flags;
}

function hardLimits(name: string, constraint: MinMax | string): { lower: number; upper: number } {
  if (typeof constraint !== "object") {
    throw new InputError(`constraint "${name}" must be an object with min, max or equal`);
  }
  if ("weight" in constraint || "priority" in constraint) {
    const advice = "give it a column for its breach, with that cost";
    throw new InputError(`constraint "${name}" is soft (it has a weight or priority): ${advice}`);
  }
  return limitsOf(constraint);
}

export function fromLpSolver(model: LpSolverModel): Converted {
  const { optimize } = model;
  if (typeof optimize !== "string") {
    throw new InputError("the model optimizes several things at once, but an LP has one objective");
  }
  const flagged = (flags: Flags = {}, name: string): boolean =>
    Object.hasOwn(flags, name) && Boolean(flags[name]);
  const variables = Object.entries(model.variables).map(
    ([name, coefficients]) => [name, new Map(Object.entries(coefficients))] as const,
  );
  const isAttribute = variables.some(([, coefficients]) => coefficients.has(optimize));
  const limits = new Map(
    Object.entries(model.constraints).map(([name, each]) => [name, hardLimits(name, each)]),
  );
  const columns = variables.map(([name, coefficients]) => ({
    name,
    // `optimize` may name a variable in place of an attribute.
    cost: isAttribute ? coefficients.get(optimize) : Number(name === optimize),
    lower: flagged(model.unrestricted, name) ? -Infinity : 0,
    upper: flagged(model.binaries, name) ? 1 : Infinity,
  }));
  const sense = model.opType === "max" ? "max" : "min";
  return {
    spec: { name: model.name, sense, columns, rows: rowsOf(limits, variables) },
    integers: columns
      .map(({ name }) => name)
      .filter((name) => flagged(model.ints, name) || flagged(model.binaries, name)),
  };
}
