import type { Lp } from "@lpfold/core";

/**
 * An instance: a value for each of the template's inputs, or some inputs and targets by name
 * (the rest keep their base values), or a whole LP with the template's row and column names.
 */
export type Instance = Float64Array | Readonly<Record<string, number>> | Lp;

/**
 * `optimal` and `feasible` have passed the check against the user's own rows, and `optimal` is within
 * 1e-6 of the exact optimum. `infeasible` and `unbounded` rest on a verified ray if `proved` is true.
 * `error` means that the full solver failed; after an abort, await its `ready` and solve again.
 */
export type Status = "optimal" | "feasible" | "infeasible" | "unbounded" | "limit" | "error";

/** In the subspace as it stood, in the subspace after widening it, or by the full solver. */
export type Route = "projected" | "widened" | "full";

/** An instance's answer, with its evidence. */
export interface Answer {
  readonly status: Status;
  /** Whether our own check backs the status, `infeasible` and `unbounded` included. */
  readonly proved: boolean;
  /** In the LP's sense, with its constant. Null unless the status is `optimal` or `feasible`. */
  readonly objective: number | null;
  /** No feasible point is better than this. Null if nothing is proved. */
  readonly bound: number | null;
  readonly route: Route;
  /** The largest breach of a row or bound, over max(1, |limit|). */
  readonly violation: number | null;
  /** Milliseconds from the instance's numbers to the checked answer. */
  readonly ms: number;
  /** By column. */
  readonly values: Float64Array | null;
  /** By row, as ∂objective/∂right-hand side: the duals that prove `bound`. */
  readonly duals: Float64Array | null;
  /** With `reducedCosts`, wherever there are duals. By column: `cost − Aᵀ·duals`. */
  readonly reducedCosts?: Float64Array;
  /**
   * With `explain`. For `infeasible`, multipliers y by row, such that y·s > (Aᵀy)·x for all x and
   * row values s within their limits. For `unbounded`, a direction by column that improves without end.
   */
  readonly ray?: Float64Array;
  /** With `explain`, for `infeasible`: limits that cannot all hold, as targets, the weightiest first. */
  readonly conflict?: readonly string[];
  /** The cause, when the status is `error`. */
  readonly message?: string;
}

/** An answer while it is being made. Its arrays belong to the engine. */
export type Draft = { -readonly [Field in keyof Answer]: Answer[Field] };

type ArrayField = "values" | "duals" | "reducedCosts" | "ray";

/** An answer without its arrays of numbers, as plain data. */
export function summaryOf(
  answer: Pick<Answer, "status"> & Partial<Answer>,
): Pick<Answer, "status"> & Partial<Omit<Answer, ArrayField>> {
  const { status, proved, objective, bound, route, violation, ms, conflict, message } = answer;
  return { status, proved, objective, bound, route, violation, ms, conflict, message };
}
