import type { LpData, SolverResult } from "@lpfold/core";
import { entryColumns } from "@lpfold/linalg/internal";

/**
 * Solves the LP with each variable measured in its `unit` and small costs scaled up to 1, and
 * gives the result in the LP's own terms. A solver's absolute tolerances then mean what they should.
 */
export function solveRescaled(
  lp: LpData,
  unit: Float64Array,
  solve: (scaled: LpData) => SolverResult,
): SolverResult {
  const { columns, index, value } = lp.matrix;
  const rowUnit = unit.subarray(columns);
  const column = entryColumns(lp.matrix);
  const largest = lp.cost.reduce((most, cost, j) => Math.max(most, Math.abs(cost * unit[j])), 0);
  const costUnit = largest > 0 ? Math.min(1, 2 ** Math.floor(Math.log2(largest))) : 1;
  const result = solve({
    sense: lp.sense,
    constant: lp.constant / costUnit,
    cost: lp.cost.map((cost, j) => (cost * unit[j]) / costUnit),
    columnLower: lp.columnLower.map((limit, j) => limit / unit[j]),
    columnUpper: lp.columnUpper.map((limit, j) => limit / unit[j]),
    rowLower: lp.rowLower.map((limit, i) => limit / rowUnit[i]),
    rowUpper: lp.rowUpper.map((limit, i) => limit / rowUnit[i]),
    matrix: { ...lp.matrix, value: value.map((a, p) => (a * unit[column[p]]) / rowUnit[index[p]]) },
  });
  return {
    status: result.status,
    objective: result.objective * costUnit,
    values: result.values.map((x, j) => x * unit[j]),
    duals: result.duals.map((y, i) => (y * costUnit) / rowUnit[i]),
  };
}
