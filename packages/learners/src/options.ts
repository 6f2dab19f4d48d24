import type { Progress, Solvers } from "@lpfold/core";
import type { TrainingInstance, TrainingPlan, TrainingRun } from "./training-solver.js";

/** The learners. `auto` tries those that apply, and keeps the best on held-out instances. */
export const METHODS = ["auto", "edges", "pca", "sga", "hull", "colrand", "starts"] as const;

/** The name of a learner. */
export type Method = (typeof METHODS)[number];

/** The options of `learn`. */
export interface LearnOptions {
  readonly solvers: Solvers;
  /** Default `auto`. */
  readonly method?: Method;
  /** The dimension for `pca`, `sga` and `colrand`, and the number of points for `hull`. */
  readonly k?: number;
  /** The model will be used without proof, so `auto` may trade exactness for speed. */
  readonly approximate?: boolean;
  /** The share of the instances, from the end, on which the model is measured. Default 0.2. */
  readonly holdOut?: number;
  /** For `pca`, `sga` and `colrand`: a point that is feasible in every instance. */
  readonly origin?: Float64Array;
  /** For `sga`: what it starts from. Default `pca`. */
  readonly start?: "pca" | "colrand";
  /** For `sga`. */
  readonly learningRate?: number;
  /** For `sga`. */
  readonly epochs?: number;
  /** For every random choice. Default 0. */
  readonly seed?: number;
  /** Seconds for each training instance. One that needs longer is skipped. */
  readonly timeLimit?: number;
  /** The bytes that a subspace, or a dense learner's work, may take. */
  readonly memoryLimit?: number;
  /**
   * Solves the training set elsewhere. It gives runs of neighbouring instances to any number of
   * `openTrainingSolver(plan, solvers)`, and yields what they take, in input order. Timing begins
   * when it ends, so it should leave nothing running.
   */
  readonly spread?: (
    plan: TrainingPlan,
    instances: readonly TrainingInstance[],
  ) => AsyncIterable<TrainingRun>;
  readonly onProgress?: (progress: Progress) => void;
}
