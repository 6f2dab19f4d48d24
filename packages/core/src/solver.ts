import type { LpData } from "./lp.js";

/** Where a variable stands in a basis. For a row, the variable is its activity `(A·x)ᵢ`. */
export const BasisStatus = {
  lower: 0,
  basic: 1,
  upper: 2,
  /** Non-basic at zero, having no bound. */
  free: 3,
} as const;

/** A `BasisStatus` for every column, then for every row. */
export type Basis = Uint8Array;

/** Which parts of an LP may differ from the last one that a session solved. */
export interface Changes {
  readonly costs: boolean;
  /** The limits of rows or of columns. */
  readonly bounds: boolean;
  /**
   * When false, the entries in the rows and columns seen before are unchanged. The LP may still
   * have gained rows and columns at its ends; then `costs` and `bounds` must be true.
   */
  readonly matrix: boolean;
}

/** Why a solver stopped. `failed` is numerical trouble or an abort, and says nothing of the LP. */
export type SolverStatus = "optimal" | "infeasible" | "unbounded" | "limit" | "failed";

/** A solver's own, unchecked word. It may reuse the object and its arrays in its next solve. */
export interface SolverResult {
  readonly status: SolverStatus;
  /** This, `values` and `duals` are those of the optimum, if the status is `optimal`. */
  readonly objective: number;
  /** By column. */
  readonly values: Float64Array;
  /** By row: ∂objective/∂right-hand side, for both senses. */
  readonly duals: Float64Array;
  /**
   * Optional evidence. For `unbounded`: a direction, by column, that improves without end;
   * `values` may then hold a feasible point.
   * For `infeasible`: row weights y such that y·s − (Aᵀy)·x > 0 for all x and s within bounds.
   */
  readonly ray?: Float64Array;
  /** The non-zeros and cells that this solve touched, in units of about a nanosecond. Optional. */
  readonly work?: number;
  /** The cause, when the status is `failed`. */
  readonly message?: string;
}

/** Hints. A solver ignores those that it has no use for. */
export interface SessionOptions {
  /** `interior` asks for a point inside the optimal face: no presolve, crossover or basis. */
  readonly algorithm?: "auto" | "dual" | "primal" | "interior";
  /** Spend more time for tighter tolerances. */
  readonly careful?: boolean;
  /** Give a `ray` even where that takes extra work. */
  readonly rays?: boolean;
}

/** Solves one LP after another, each from where the last ended. */
export interface SolverSession {
  /**
   * Without `changes`, anything may have changed, the size too. `timeLimit` is in seconds and
   * holds for this call. The caller may overwrite the LP's arrays between calls. A solver may
   * also stop with `limit` after `workLimit`, in the units of a result's `work`.
   */
  solve(lp: LpData, changes?: Changes, timeLimit?: number, workLimit?: number): SolverResult;
  /** A copy of the last solve's basis, if the solver has one. */
  getBasis(): Basis | undefined;
  /** Starts the next solve from this basis, which has that LP's size, or afresh without one. */
  setBasis(basis?: Basis): void;
  dispose(): void;
}

/** An LP solver. `@lpfold/core/conformance` has the cases that one must pass. */
export interface Solver {
  readonly name: string;
  open(options?: SessionOptions): SolverSession;
  /**
   * After an abort a solver reloads itself, and until then its sessions answer `failed`.
   * This resolves once they work again.
   */
  ready(): Promise<void>;
}

/** The solvers that an engine or a learner works with. */
export interface Solvers {
  /** Solves the user's whole LP. */
  readonly full: Solver;
  /** Solves reduced LPs. The default is `full`. */
  readonly reduced?: Solver;
}
