import {
  InputError,
  type Model,
  type Projection,
  type Starts,
  type Structure,
  StructureError,
} from "@lpfold/core";
import { indexNames, matchStructure } from "@lpfold/core/internal";
import { isCode } from "../start/varying.js";
import { Move } from "./move.js";

function fits(projection: Projection, columns: number, variables: number): boolean {
  switch (projection.kind) {
    case "edges":
      return (
        projection.basis.length === variables &&
        projection.kept.every((v) => v >= 0 && v < variables)
      );
    case "linear":
      return (
        projection.origin.length === columns &&
        projection.directions.length === projection.k * columns
      );
    case "hull": {
      const { points, k, guard } = projection;
      const guardFits =
        !guard ||
        (guard.center.length === columns &&
          guard.scale.length === columns &&
          fits(guard.edges, columns, variables));
      return points.length === k * columns && guardFits;
    }
    default:
      return true;
  }
}

function startsFit(
  { varying, usual, shift, pool }: Starts,
  columns: number,
  variables: number,
): boolean {
  const entries = pool?.offsets.length ?? 0;
  return (
    varying.every((code) => isCode(code, columns, variables)) &&
    new Set(varying).size === varying.length &&
    usual.length === varying.length &&
    (!shift || (shift.length === variables && shift.every((v) => v >= 0 && v < variables))) &&
    (!pool ||
      (pool.bases.length === entries * variables &&
        pool.origin.length === varying.length &&
        pool.table.length === entries * varying.length))
  );
}

function checkSizes({ structure, projection, warmStart, starts, mean }: Model): void {
  const columns = structure.columnNames.length;
  const variables = columns + structure.rowNames.length;
  const basisFits = (warmStart.basis?.length ?? variables) === variables;
  const restFits = mean.length === columns && (!starts || startsFit(starts, columns, variables));
  if (!fits(projection, columns, variables) || !basisFits || !restFits) {
    throw new InputError("the model's arrays do not fit its rows and columns");
  }
}

/** The model for other rows and columns. `from` gives each variable's number in it, or -1. */
export function moveModel(model: Model, structure: Structure, from: Int32Array): Model {
  const { rowNames, columnNames } = structure;
  const old = model.structure;
  const move = new Move(from, columnNames.length, old.columnNames.length, old.rowNames.length);
  const { basis } = model.warmStart;
  return {
    ...model,
    structure: { rowNames, columnNames },
    projection: move.projection(model.projection),
    warmStart: { ...model.warmStart, basis: basis && move.basis(basis) },
    ...(model.starts && { starts: move.starts(model.starts) }),
    mean: move.vectors(model.mean),
  };
}

/** Each variable's number in `old`, by name, or -1. */
export function originsByName(old: Structure, { rowNames, columnNames }: Structure): Int32Array {
  const columns = indexNames(old.columnNames, "column");
  const rows = indexNames(old.rowNames, "row");
  return Int32Array.from([
    ...columnNames.map((name) => columns.get(name) ?? -1),
    ...rowNames.map((name) => (rows.get(name) ?? ~columns.size) + columns.size),
  ]);
}

/** The model in the order of an LP's rows and columns. Throws a `StructureError` for other names. */
export function alignModel(model: Model, structure: Structure): Model {
  checkSizes(model);
  const sides = { have: "the model", want: "the LP" };
  if (!matchStructure(model.structure, structure, sides)) return model;
  return moveModel(model, structure, originsByName(model.structure, structure));
}

/**
 * Carries a model over, by name, to an LP that has some rows or columns more or fewer. Answers are
 * checked as ever, so a poor fit costs only time. Throws a `StructureError` if the two have less
 * than half of the smaller one's names in common.
 */
export function fitModel(model: Model, structure: Structure): Model {
  checkSizes(model);
  const { rowNames, columnNames } = model.structure;
  const from = originsByName(model.structure, structure);
  const shared = from.filter((old) => old >= 0).length;
  const smaller = Math.min(from.length, rowNames.length + columnNames.length);
  if (2 * shared < smaller) {
    const share = `only ${shared} of ${smaller} row and column names`;
    throw new StructureError(`the model is another LP's: the two have ${share} in common`);
  }
  return moveModel(model, structure, from);
}
