import { type Checker, TOLERANCE } from "@lpfold/core/internal";
import type { Draft, Route, Status } from "../answer.js";

/** Reduced costs by column and then duals by row, in the checker's arena. */
export interface Prices {
  readonly all: Float64Array;
  readonly duals: Float64Array;
}

export function allocatePrices({ arena, variables, columns }: Checker): Prices {
  const all = arena.reals(variables);
  return { all, duals: all.subarray(columns) };
}

/** The checker's feasible point as an answer. It is optimal only if `gap` proves so. */
export function checkedDraft(checker: Checker, route: Route, gap: number, prices?: Prices): Draft {
  return {
    status: gap < Infinity && checker.isClosed(gap, TOLERANCE.promised) ? "optimal" : "feasible",
    proved: true,
    objective: checker.objective,
    bound: checker.boundOf(gap),
    route,
    violation: checker.violation,
    ms: 0,
    values: checker.values,
    duals: prices && gap < Infinity ? prices.duals : null,
  };
}

/** An answer of the full solver that has no point. */
export function emptyDraft(status: Status): Draft {
  return {
    status,
    proved: false,
    objective: null,
    bound: null,
    route: "full",
    violation: null,
    ms: 0,
    values: null,
    duals: null,
  };
}

/** The seconds left until a time on the `performance.now` clock. */
export function secondsUntil(deadline: number): number {
  return deadline === Infinity ? Infinity : (deadline - performance.now()) / 1000;
}
