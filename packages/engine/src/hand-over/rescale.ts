import type { LpData, SolverResult } from "@lpfold/core";
import { entryColumns } from "@lpfold/linalg/internal";

/** The power of two nearest to the geometric mean of the sizes that are neither zero nor infinite. */
function typicalSize(numbers: readonly number[]): number {
  const orders = numbers.map((number) => Math.log2(Math.abs(number))).filter(Number.isFinite);
  return 2 ** Math.round(orders.reduce((sum, order) => sum + order, 0) / (orders.length || 1));
}

/**
 * Solves the LP with each variable measured in its unit, and typical costs and limits near 1. It
 * gives the result in the LP's own terms. A solver's absolute tolerances then mean what they should.
 */
export function solveRescaled(
  lp: LpData,
  matrixUnit: Float64Array,
  solve: (scaled: LpData) => SolverResult,
): SolverResult {
  const { columns, index, value } = lp.matrix;
  const limits = [...lp.columnLower, ...lp.rowLower, ...lp.columnUpper, ...lp.rowUpper];
  const limitUnit = typicalSize(limits.map((x, v) => x / matrixUnit[v % matrixUnit.length]));
  const unit = matrixUnit.map((size) => size * limitUnit);
  const rowUnit = unit.subarray(columns);
  const column = entryColumns(lp.matrix);
  const costUnit = typicalSize(Array.from(lp.cost, (cost, j) => cost * unit[j]));
  const result = solve({
    sense: lp.sense,
    constant: 0,
    cost: lp.cost.map((cost, j) => (cost * unit[j]) / costUnit),
    columnLower: lp.columnLower.map((limit, j) => limit / unit[j]),
    columnUpper: lp.columnUpper.map((limit, j) => limit / unit[j]),
    rowLower: lp.rowLower.map((limit, i) => limit / rowUnit[i]),
    rowUpper: lp.rowUpper.map((limit, i) => limit / rowUnit[i]),
    matrix: { ...lp.matrix, value: value.map((a, p) => (a * unit[column[p]]) / rowUnit[index[p]]) },
  });
  const byColumn = (x: number, j: number): number => x * unit[j];
  const byRow = (y: number, i: number): number => (y * costUnit) / rowUnit[i];
  return {
    ...result,
    objective: lp.constant + result.objective * costUnit,
    values: result.values.map(byColumn),
    duals: result.duals.map(byRow),
    ray: result.ray?.map(result.status === "infeasible" ? byRow : byColumn),
  };
}
