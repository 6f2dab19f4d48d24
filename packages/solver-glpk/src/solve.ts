import type { LpData, SolverResult } from "@lpfold/core";
import {
  checkShape,
  hasCrossedBounds,
  INFINITE,
  resultWithoutOptimum,
  screen,
  solveWithoutColumns,
} from "@lpfold/core/internal";
import type { GLPK } from "glpk.js/node";
import { runAttempt } from "./attempt.js";
import type { Form } from "./problem.js";
import type { Runtime } from "./runtime.js";

/** GLPK starts with variables on their limits, and one this large swamps its tolerance of 1e-7. */
const FAR = 1e9;

const SCALED: Form = { scaled: true, infinity: INFINITE };
const UNSCALED: Form = { scaled: false, infinity: INFINITE };
/** A relaxation: its optimum counts if it passes the check, and its being unbounded says nothing. */
const NEAR_LIMITS: Form = { scaled: true, infinity: FAR };

function hasFarLimits(lp: LpData): boolean {
  const isFar = (size: number): boolean => size >= FAR && size < INFINITE;
  return (
    [lp.columnLower, lp.rowLower].some((lower) => lower.some((limit) => isFar(-limit))) ||
    [lp.columnUpper, lp.rowUpper].some((upper) => upper.some(isFar))
  );
}

/** GLPK would abort on such numbers, or call whatever came of them optimal. */
function hasBadNumbers(lp: LpData): boolean {
  const limits = [lp.columnLower, lp.columnUpper, lp.rowLower, lp.rowUpper];
  return (
    limits.some((part) => part.some(Number.isNaN)) ||
    ![lp.cost, lp.matrix.value].every((part) => part.every(Number.isFinite))
  );
}

/**
 * GLPK's tolerances are fixed and it can misjudge a badly scaled LP, so forms are tried until one
 * gives an optimum that passes the check. Failing that, the first verdict stands, except that a
 * feasible point refutes "infeasible". With no verdict, an optimum that is only feasible will do.
 */
function solveInSomeForm(glpk: GLPK, lp: LpData, deadline: number): SolverResult {
  const forms = hasFarLimits(lp) ? [NEAR_LIMITS, SCALED, UNSCALED] : [SCALED, UNSCALED];
  let unproved: SolverResult | undefined;
  let verdict: SolverResult | undefined;
  let failure = resultWithoutOptimum("failed", "GLPK's optimum breaks the LP's rows or bounds");
  for (const form of forms) {
    const result = runAttempt(glpk, lp, form, deadline);
    if (result.status === "limit") return result;
    if (result.status === "optimal") {
      const { feasible, optimal } = screen(lp, result.values, result.duals);
      if (optimal) return result;
      if (feasible) unproved ??= result;
    } else if (result.status === "failed") {
      failure = result;
    } else if (form !== NEAR_LIMITS || result.status === "infeasible") {
      verdict ??= result;
    }
  }
  return (verdict?.status === "unbounded" ? verdict : (unproved ?? verdict)) ?? failure;
}

/** Solves an LP from scratch within `timeLimit` seconds. */
export function solve(runtime: Runtime, lp: LpData, timeLimit: number): SolverResult {
  const deadline = performance.now() + 1000 * timeLimit;
  try {
    checkShape(lp);
    if (hasBadNumbers(lp)) {
      return resultWithoutOptimum("failed", "the LP has a NaN, or an infinite cost or entry");
    }
    if (hasCrossedBounds(lp)) return resultWithoutOptimum("infeasible");
    if (lp.matrix.columns === 0) return solveWithoutColumns(lp);
    return runtime.use((glpk) => solveInSomeForm(glpk, lp, deadline));
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    return resultWithoutOptimum("failed", `GLPK stopped: ${cause}`);
  }
}
