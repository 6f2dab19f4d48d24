// Estimates of work that cannot be counted, in the solvers' units of about a nanosecond. They
// depend on sizes alone, so that no decision depends on the clock.
import type { LpData } from "@lpfold/core";

/** One pass over the LP's entries and variables. */
export function passWork({ matrix: { rows, columns, value } }: LpData): number {
  return rows + columns + value.length;
}

/** Loading an instance and checking its answer, whoever found it. */
export function checkWork(lp: LpData): number {
  return 2000 + 2 * passWork(lp);
}

/** A warm solve by a solver that sets itself up for each. */
export function handOverWork(lp: LpData): number {
  return 1e5 + 200 * passWork(lp);
}

/** Factorising the reference basis of a subspace of edges, and making its first rows. */
export function openingWork(lp: LpData): number {
  return 2e6 + 1000 * passWork(lp);
}

/** A solve of the sparse simplex that takes more is better left to a solver with a presolve. */
export function stallWork(lp: LpData): number {
  return 2e8 + 30 * lp.matrix.rows * passWork(lp);
}

/** Sharpening that loses an optimum after this much work has pivoted far on noise. */
export function strayWork(lp: LpData): number {
  return 2e6 + 100 * passWork(lp);
}

/** What a log of optimal bases says of the subspace that holds them. */
export interface SubspaceShape {
  readonly rows: number;
  readonly columns: number;
  /** For each instance: its pivots, and how many variables it adds. */
  readonly pivots: number;
  readonly novelty: number;
  readonly matrixVaries: boolean;
}

/** A solve in a dense subspace: a sweep each way, the tableau's pivots, and any widening. */
export function subspaceWork(lp: LpData, shape: SubspaceShape): number {
  const { rows, columns, pivots, novelty, matrixVaries } = shape;
  const rebuilding = matrixVaries ? 5 * rows * (rows + columns) : 0;
  // In a large tableau, most rows sleep or have no entry in the pivot's column.
  const updated = Math.min(rows, 40 + rows / 8);
  const pivoting = pivots * (0.2 * updated * columns + 5 * (rows + columns));
  return (2 + 10 * novelty) * passWork(lp) + rebuilding + pivoting;
}
