import type { Structure } from "./lp.js";
import type { Basis } from "./solver.js";

/**
 * A subspace of simplex edges at `basis`. Variables are numbered columns first, then rows.
 * A kept non-basic variable may move, and a kept basic variable has its bounds enforced.
 */
export interface EdgeProjection {
  readonly kind: "edges";
  readonly basis: Basis;
  /** Ascending variable numbers. */
  readonly kept: Int32Array;
  /** With `reference`, each solve starts at `basis`, and not where the last one ended. */
  readonly start?: "reference";
}

/** The paper's projection `x = origin + P·y`, with y free. `directions` is P, column by column. */
export interface LinearProjection {
  readonly kind: "linear";
  readonly k: number;
  readonly origin: Float64Array;
  readonly directions: Float64Array;
}

/** The convex hull of k past optima, which `points` holds one after another. */
export interface HullProjection {
  readonly kind: "hull";
  readonly k: number;
  readonly points: Float64Array;
  readonly guard?: HullGuard;
}

/**
 * Past optima serve only costs like the past ones. An instance goes to `edges` instead when
 * Σ ((cost − center)·scale)² exceeds 1, or when the hull's answer is not accepted.
 */
export interface HullGuard {
  /** By column, as is `scale`. */
  readonly center: Float64Array;
  readonly scale: Float64Array;
  readonly edges: EdgeProjection;
}

/** No small subspace pays: every instance is a solve of the whole LP, from a chosen start. */
export interface NoProjection {
  readonly kind: "none";
}

/** Where a model looks for answers. */
export type Projection = EdgeProjection | LinearProjection | HullProjection | NoProjection;

/**
 * Where a solve of the whole LP starts: at the last optimal basis, at the usual one, at the past one
 * whose instance is nearest, at the past one that promises the best objective, or at the last one
 * moved on by a step of a rolling horizon.
 */
export type StartRule = "last" | "usual" | "nearest" | "merit" | "shifted";

/** Past optimal bases, with a row of `table` and an offset for each, from which a rule scores them. */
export interface BasisPool {
  /** One after another. */
  readonly bases: Uint8Array;
  /** What each of the varying numbers is measured from. */
  readonly origin: Float64Array;
  /** For `nearest` the instance's numbers, and for `merit` the objective's slopes along them. */
  readonly table: Float32Array;
  /** For `merit`: the objective that the slopes give at the origin. */
  readonly offsets: Float64Array;
}

/** How the sparse simplex starts on a family. The usual basis is the model's `warmStart.basis`. */
export interface Starts {
  readonly rule: StartRule;
  /** With `dual`, a variable whose reduced cost is wrong first moves to its other bound. */
  readonly algorithm: "dual" | "primal";
  /** The mean counted work of a solve, in units of about a nanosecond. */
  readonly work: number;
  /** The numbers that vary: 3 × the variable, plus 0 for its cost, 1 and 2 for its limits. */
  readonly varying: Int32Array;
  /** The median of each. */
  readonly usual: Float64Array;
  /** For `shifted`: the variable whose status each one takes. */
  readonly shift?: Int32Array;
  /** For `nearest` and `merit`. */
  readonly pool?: BasisPool;
}

/** How a model did on training instances that were kept out of learning until it was measured. */
export interface HoldOut {
  /** For each instance, the relative gap of the answer to the optimum. */
  readonly gaps: readonly number[];
  /** How many of them went to the full solver. */
  readonly handOvers: number;
  /** Mean time of one solve with the model. */
  readonly ms: number;
  /** Whether answers were accepted without proof. */
  readonly approximate: boolean;
  /** Among how many models this one was chosen on the same instances, if there were several. */
  readonly candidates?: number;
}

/** What happened in learning. Times are in milliseconds on the machine that learned. */
export interface Training {
  /** Instances given, the skipped ones included. */
  readonly instances: number;
  /** Instances that had no optimum. */
  readonly skipped: number;
  /** All of learning. */
  readonly ms: number;
  /** Mean time of one warm-started solve of the whole LP, or null if it was not measured. */
  readonly warmMs: number | null;
  /** Null if no held-out instance had an optimum. */
  readonly holdOut: HoldOut | null;
  /** Sentences for the user, such as why a learner was passed over. */
  readonly notes: readonly string[];
}

/** What was learned from a family. It fits any LP that has the same row and column names. */
export interface Model {
  /** The learner that made the projection. */
  readonly method: string;
  readonly structure: Structure;
  readonly projection: Projection;
  /** `full` sends reduced LPs to the full solver too, which learning found faster on them. */
  readonly reducedSolver?: "full";
  /** How to solve the whole LP: the faster simplex, and a basis to start from. */
  readonly warmStart: { readonly algorithm: "dual" | "primal"; readonly basis: Basis | null };
  /** Where the sparse simplex starts. Without it, the engine finds that out as it goes. */
  readonly starts?: Starts;
  /** The mean of the training optima: the baseline of not solving at all. */
  readonly mean: Float64Array;
  readonly training: Training;
}

/** A step of long work, for progress bars. */
export interface Progress {
  readonly phase: string;
  readonly done: number;
  readonly total: number;
}
