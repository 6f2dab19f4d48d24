import {
  type Basis,
  BasisStatus,
  type EdgeProjection,
  type HullGuard,
  InputError,
  type Model,
  type Projection,
  type Structure,
  StructureError,
} from "@lpfold/core";
import { indexNames, matchStructure } from "@lpfold/core/internal";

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

function checkSizes({ structure, projection, warmStart, mean }: Model): void {
  const columns = structure.columnNames.length;
  const variables = columns + structure.rowNames.length;
  const basisFits = (warmStart.basis?.length ?? variables) === variables;
  if (!fits(projection, columns, variables) || mean.length !== columns || !basisFits) {
    throw new InputError("the model's arrays do not fit its rows and columns");
  }
}

/** Gives a basis one basic variable for each row again, by resting columns or freeing rows. */
function withBasics(basis: Basis, columns: number): Basis {
  let excess = basis.filter((status) => status === BasisStatus.basic).length;
  excess -= basis.length - columns;
  for (let v = excess > 0 ? columns - 1 : basis.length - 1; excess !== 0; v--) {
    if ((basis[v] === BasisStatus.basic) !== excess > 0) continue;
    basis[v] = excess > 0 ? BasisStatus.lower : BasisStatus.basic;
    excess -= Math.sign(excess);
  }
  return basis;
}

/**
 * The model for other rows and columns. `from` gives each variable's number in the model, or -1 for
 * a new one: a column then rests at its limit, and a row is basic. A basis that has lost variables
 * may be singular, which whoever factorises it repairs.
 */
export function moveModel(model: Model, structure: Structure, from: Int32Array): Model {
  const { rowNames, columnNames } = structure;
  const [columns, oldColumns] = [columnNames.length, model.structure.columnNames.length];
  const to = new Int32Array(oldColumns + model.structure.rowNames.length).fill(-1);
  from.forEach((old, v) => {
    if (old >= 0) to[old] = v;
  });
  const basisOf = (basis: Basis): Basis => {
    const moved = Uint8Array.from(from, (old, v) => {
      if (old >= 0) return basis[old];
      return v < columns ? BasisStatus.lower : BasisStatus.basic;
    });
    return withBasics(moved, columns);
  };
  const vectorsOf = (vectors: Float64Array, count = 1): Float64Array =>
    Float64Array.from({ length: count * columns }, (_, p) => {
      const old = from[p % columns];
      return old < 0 ? 0 : vectors[Math.floor(p / columns) * oldColumns + old];
    });

  const moveEdges = ({ basis, kept }: EdgeProjection): EdgeProjection => {
    const left = kept.map((v) => to[v]).filter((v) => v >= 0);
    return { kind: "edges", basis: basisOf(basis), kept: left.sort() };
  };
  const moveGuard = ({ center, scale, edges }: HullGuard): HullGuard => ({
    center: vectorsOf(center),
    scale: vectorsOf(scale),
    edges: moveEdges(edges),
  });
  const move = (projection: Projection): Projection => {
    switch (projection.kind) {
      case "edges":
        return moveEdges(projection);
      case "linear":
        return {
          ...projection,
          origin: vectorsOf(projection.origin),
          directions: vectorsOf(projection.directions, projection.k),
        };
      case "hull":
        return {
          ...projection,
          points: vectorsOf(projection.points, projection.k),
          guard: projection.guard && moveGuard(projection.guard),
        };
      default:
        return projection;
    }
  };
  const { basis } = model.warmStart;
  return {
    ...model,
    structure: { rowNames, columnNames },
    projection: move(model.projection),
    warmStart: { ...model.warmStart, basis: basis && basisOf(basis) },
    mean: vectorsOf(model.mean),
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
