import {
  type Basis,
  type EdgeProjection,
  type HullGuard,
  InputError,
  type Model,
  type Projection,
  type Structure,
} from "@lpfold/core";
import { invert, matchStructure, pick } from "@lpfold/core/internal";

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

/** The model in the order of an LP's rows and columns. Throws a `StructureError` for other names. */
export function alignModel(model: Model, { rowNames, columnNames }: Structure): Model {
  checkSizes(model);
  const structure = { rowNames, columnNames };
  const order = matchStructure(model.structure, structure, { have: "the model", want: "the LP" });
  if (!order) return model;
  const columns = order.columns.length;
  const variables = Int32Array.from([...order.columns, ...order.rows.map((i) => columns + i)]);
  const basisOf = (basis: Basis): Basis => Uint8Array.from(variables, (v) => basis[v]);
  const vectorsOf = (vectors: Float64Array): Float64Array =>
    vectors.map((_, p) => vectors[p - (p % columns) + order.columns[p % columns]]);

  const alignEdges = ({ basis, kept }: EdgeProjection): EdgeProjection => {
    const place = invert(variables);
    return { kind: "edges", basis: basisOf(basis), kept: kept.map((v) => place[v]).sort() };
  };
  const alignGuard = ({ center, scale, edges }: HullGuard): HullGuard => ({
    center: vectorsOf(center),
    scale: vectorsOf(scale),
    edges: alignEdges(edges),
  });
  const align = (projection: Projection): Projection => {
    switch (projection.kind) {
      case "edges":
        return alignEdges(projection);
      case "linear":
        return {
          ...projection,
          origin: vectorsOf(projection.origin),
          directions: vectorsOf(projection.directions),
        };
      case "hull":
        return {
          ...projection,
          points: vectorsOf(projection.points),
          guard: projection.guard && alignGuard(projection.guard),
        };
      default:
        return projection;
    }
  };
  const { basis } = model.warmStart;
  return {
    ...model,
    structure,
    projection: align(model.projection),
    warmStart: { ...model.warmStart, basis: basis && basisOf(basis) },
    mean: pick(model.mean, order.columns),
  };
}
