import type { Basis, SolverResult } from "@lpfold/core";
import { type Checker, type Prices, solvePrecisely, TOLERANCE } from "@lpfold/core/internal";
import type { Draft, Route, Status } from "../answer.js";

export type { Prices };

export function allocatePrices(checker: Checker): Prices {
  return checker.allocatePrices();
}

/** Whether each of the `count` breaches that the checker found is within the promise. */
export function breachesAreSlight(checker: Checker, count: number): boolean {
  const { found, point, lower, upper, unit } = checker;
  for (let t = 0; t < count; t++) {
    const v = found[t];
    const limit = point[v] < lower[v] ? lower[v] : upper[v];
    const scale = Math.max(Math.min(1, unit[v]), Math.abs(limit));
    if (!(Math.abs(point[v] - limit) <= TOLERANCE.promised * scale)) return false;
  }
  return checker.isFeasible();
}

/** The checker's feasible point as an answer, with the bound of its last `findSlack`. */
export function pointDraft(
  checker: Checker,
  route: Route,
  isOptimal: boolean,
  prices?: Prices,
): Draft {
  const bound = checker.bound();
  return {
    status: isOptimal ? "optimal" : "feasible",
    proved: true,
    objective: checker.objective,
    bound,
    route,
    violation: checker.violation,
    ms: 0,
    values: checker.values,
    duals: prices && bound !== null ? prices.duals : null,
  };
}

/** An answer that has no point. It is proved if it has a verified ray. */
export function emptyDraft(status: Status, route: Route = "full", ray?: Float64Array): Draft {
  const draft: Draft = {
    status,
    proved: ray !== undefined,
    objective: null,
    bound: null,
    route,
    violation: null,
    ms: 0,
    values: null,
    duals: null,
  };
  if (ray) draft.ray = ray;
  return draft;
}

/** The answer, if some variable's own limits cross. No row is needed to prove that. */
export function crossingDraft(checker: Checker, route: Route): Draft | undefined {
  if (checker.rays.findCrossing() < 0) return undefined;
  return emptyDraft("infeasible", route, new Float64Array(checker.lp.matrix.rows));
}

/** The answer, if the ray proves the status. For `unbounded`, the checker must hold a firm point. */
export function rayDraft(
  checker: Checker,
  route: Route,
  status: SolverResult["status"],
  ray: Float64Array | undefined,
): Draft | undefined {
  if (!ray) return undefined;
  if (status === "infeasible") {
    const proof = checker.rays.provesInfeasible(ray);
    return proof && emptyDraft(status, route, proof);
  }
  const proof = checker.rays.provesUnbounded(ray);
  return proof && emptyDraft("unbounded", route, proof);
}

/** The precise simplex's answer from a basis, and the basis of its optimum if it has one. */
export function preciseDraft(
  checker: Checker,
  route: Route,
  start: Basis,
  deadline: number,
): { draft?: Draft; basis?: Basis } {
  const draft = crossingDraft(checker, route);
  if (draft) return { draft };
  const result = solvePrecisely(checker, start, deadline);
  if (!result) return {};
  if (result.status !== "optimal") return { draft: emptyDraft(result.status, route, result.ray) };
  return { draft: pointDraft(checker, route, true, checker.prices), basis: result.basis };
}

/** The seconds left until a time on the `performance.now` clock. */
export function secondsUntil(deadline: number): number {
  return deadline === Infinity ? Infinity : (deadline - performance.now()) / 1000;
}
