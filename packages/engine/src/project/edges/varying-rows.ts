import { BasisStatus, type EdgeProjection, type Projection, type Template } from "@lpfold/core";
import { slotMapOf, slotsOf } from "@lpfold/core/internal";
import { entryColumns } from "@lpfold/linalg/internal";

/**
 * Makes some rows basic and kept, so that their entries are no part of the factorised basis and
 * may change freely. Repairing that basis releases as many columns. Where all entries vary, the
 * reduced LP thus ends up as some rows and columns of the instance's own matrix.
 */
export function releaseRows(
  projection: EdgeProjection,
  rows: Iterable<number>,
  columns: number,
): EdgeProjection {
  const basis = projection.basis.slice();
  const kept = new Set(projection.kept);
  for (const row of rows) {
    basis[columns + row] = BasisStatus.basic;
    kept.add(columns + row);
  }
  return { ...projection, basis, kept: Int32Array.from(kept).sort() };
}

/** Releases in advance the rows in which the template's inputs reach a factorised entry. */
export function releaseVaryingRows(template: Template, projection: Projection): Projection {
  const { matrix } = template.base;
  const { entries } = slotsOf(template.base);
  const varying = slotMapOf(template).slot.filter((slot) => slot >= entries);
  if (projection.kind !== "edges" || varying.length === 0) return projection;
  const column = entryColumns(matrix);
  const isBasic = (variable: number): boolean => projection.basis[variable] === BasisStatus.basic;
  const rows = varying
    .filter((slot) => isBasic(column[slot - entries]))
    .map((slot) => matrix.index[slot - entries])
    .filter((row) => !isBasic(matrix.columns + row));
  return releaseRows(projection, rows, matrix.columns);
}
