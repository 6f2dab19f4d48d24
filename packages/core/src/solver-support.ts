import type { LpData } from "./lp.js";
import { type Basis, BasisStatus, type Changes, type SolverResult } from "./solver.js";
import { TOLERANCE } from "./tolerances.js";

export const ALL_CHANGES: Changes = { costs: true, bounds: true, matrix: true };

const NOTHING = new Float64Array(0);

export function resultWithoutOptimum(
  status: Exclude<SolverResult["status"], "optimal">,
  message?: string,
): SolverResult {
  return { status, objective: NaN, values: NOTHING, duals: NOTHING, message };
}

/** Whether no number meets these limits. Limits that cross only by their rounding are equal. */
export function crosses(lower: number, upper: number): boolean {
  const rounding = Math.min(TOLERANCE.input * Math.abs(lower), TOLERANCE.loudest);
  return lower - upper > rounding || lower === Infinity || upper === -Infinity;
}

/** Whether some row or column has limits that no number meets. */
export function hasCrossedBounds(lp: LpData): boolean {
  const crossed = (lower: Float64Array, upper: Float64Array): boolean =>
    lower.some((low, i) => crosses(low, upper[i]));
  return crossed(lp.columnLower, lp.columnUpper) || crossed(lp.rowLower, lp.rowUpper);
}

/** The work of one pivot in a solver that passes over the whole LP for it. */
export function pivotWork({ matrix: { rows, columns, value } }: LpData): number {
  return 10 * (1 + rows + columns + value.length);
}

/** With no columns every activity is zero. Solver libraries refuse or misjudge such an LP. */
export function solveWithoutColumns(lp: LpData): SolverResult {
  if (lp.rowLower.some((lower, i) => lower > 0 || lp.rowUpper[i] < 0)) {
    return resultWithoutOptimum("infeasible");
  }
  const duals = new Float64Array(lp.matrix.rows);
  return { status: "optimal", objective: lp.constant, values: NOTHING, duals };
}

/** The non-basic status nearest to `wanted` that the bounds allow. */
export function restingStatus(wanted: number, lower: number, upper: number): number {
  if (upper < Infinity && (wanted === BasisStatus.upper || lower === -Infinity)) {
    return BasisStatus.upper;
  }
  return lower > -Infinity ? BasisStatus.lower : BasisStatus.free;
}

/**
 * Carries a basis of an LP with `columns` columns over to one that has gained columns (non-basic)
 * and rows (basic) at its ends. Undefined if the LP has lost any.
 */
export function extendBasis(basis: Basis, columns: number, lp: LpData): Basis | undefined {
  const { matrix } = lp;
  if (matrix.columns < columns || matrix.rows < basis.length - columns) return undefined;
  const extended = new Uint8Array(matrix.columns + matrix.rows).fill(BasisStatus.basic);
  extended.set(basis.subarray(0, columns));
  extended.set(basis.subarray(columns), matrix.columns);
  for (let j = columns; j < matrix.columns; j++) {
    extended[j] = restingStatus(BasisStatus.lower, lp.columnLower[j], lp.columnUpper[j]);
  }
  return extended;
}
