import type { Basis, Projection, SolverResult } from "@lpfold/core";
import type { BasisReader } from "@lpfold/core/internal";
import type { Prices } from "../prove/drafts.js";

/** A projection at work on the instance that a checker holds. */
export interface Subspace {
  /** Brings the reduced LP up to date. False if this instance does not fit the subspace. */
  project(changed: number): boolean;
  /** Ends with the status `limit` when the seconds or the work run out. */
  solve(timeLimit: number, workLimit?: number): SolverResult;
  /** Writes the point of a reduced optimum, or that of an unbounded result, to the checker. */
  lift(result: SolverResult): void;
  /** The share of the largest value below which a lifted one is likely to be noise. */
  readonly dust?: number;
  /** Prices for the whole LP from a reduced optimum, if the subspace can give any. */
  liftPrices(result: SolverResult): Prices | undefined;
  /** The whole LP's ray, as `SolverResult.ray` defines it, from an infeasible or unbounded result. */
  liftRay?(result: SolverResult): Float64Array | undefined;
  /** The basis of the last optimum, if it can be asked about. */
  readonly reader?: BasisReader;
  /** Asks that the next solve be more exact. False if it cannot be. */
  sharpen?(): boolean;
  /** The non-zeros and cells touched so far, in units of about a nanosecond. */
  readonly work?: number;
  /** Whether the last solve was optimal, after `sharpen`. Its basis is then right, or nearly. */
  readonly isNearOptimum?: boolean;
  /** Whether widening has been refused for want of room. */
  readonly isFull?: boolean;
  /** Absent if the subspace cannot grow. */
  readonly widening?: Widening;
  /** The basis of the whole LP at which the last solve ended, if there is one. */
  basis(): Basis | undefined;
  projection(): Projection;
  dispose(): void;
}

/** Each method adds about `most` variables at most, and returns whether it added any. */
export interface Widening {
  /** The checker has found `count` breaches. */
  byBreaches(count: number, most: number): boolean;
  /** The checker has found `count` variables with slack against the prices. */
  byPrices(prices: Prices, count: number, most: number): boolean;
  /** The reduced LP was infeasible or unbounded. */
  byRay(result: SolverResult, most: number): boolean;
  /** The checker holds an optimum that the full solver found, with these prices. */
  byOptimum(prices: Prices): void;
  /** The instance has no optimum here, so what it added need not be kept for long. */
  regret(): void;
}
