// One instance on both sides: how far the answers are apart, and whether they contradict each other.
import type { SolverStatus } from "@lpfold/core";
import { TOLERANCE } from "@lpfold/core/internal";
import type { Route, Status } from "@lpfold/engine";
import { mean } from "./timing.js";
import { isGivenUp } from "@lpfold/learners/internal";

/** An optimum this small is a solver's rounding of zero. */
const ZERO = 1e-9;
/** No gap is measured against less than this share of the median optimum. */
const NEAR_ZERO = 0.01;

/** One instance under the model and under the warm-started baseline. */
export interface Comparison {
  readonly id: string;
  readonly status: Status;
  /** Whether lpfold's check backs `status`. The baseline's answer is never checked. */
  readonly proved?: boolean;
  readonly route: Route;
  readonly objective: number | null;
  /** The baseline's own word. After `limit` or `failed` there is nothing to compare with. */
  readonly baselineStatus?: SolverStatus;
  /** The baseline's optimum. */
  readonly optimum: number | null;
  /**
   * Zero for a proved optimum. Otherwise the relative difference of `objective` and `optimum`, if
   * both are there. An optimum near zero counts as 1% of the median optimum.
   */
  readonly gap: number | null;
  /** The largest relative breach by the model's point. */
  readonly violation: number | null;
  /** The model's time. */
  readonly ms: number;
  /** The baseline's time. */
  readonly warmMs: number;
}

/** Mean and largest relative gap; null if no instance has one. */
export interface Gaps {
  readonly meanGap: number | null;
  readonly maxGap: number | null;
}

export type GapMeasure = (objective: number | null, optimum: number | null) => number | null;

/** Relative gaps that keep their meaning at an optimum near zero. Absolute if every optimum is zero. */
export function gapMeasure(comparisons: readonly Comparison[]): GapMeasure {
  const sizes = Float64Array.from(comparisons, ({ optimum }) => Math.abs(optimum ?? 0))
    .filter((size) => size > ZERO)
    .sort();
  const least = sizes.length > 0 ? NEAR_ZERO * sizes[sizes.length >> 1] : 1;
  return (objective, optimum) =>
    objective === null || optimum === null
      ? null
      : Math.abs(objective - optimum) / Math.max(Math.abs(optimum), least);
}

export function gapsOf(gaps: readonly (number | null)[]): Gaps {
  const known = gaps.filter((gap) => gap !== null);
  if (known.length === 0) return { meanGap: null, maxGap: null };
  return { meanGap: mean(known), maxGap: known.reduce((most, gap) => Math.max(most, gap)) };
}

export function disagrees({ status, objective, baselineStatus, optimum }: Comparison): boolean {
  if (status === "limit" || isGivenUp(baselineStatus)) return false;
  if (status === "feasible") return baselineStatus === "infeasible";
  if (objective === null || optimum === null) return status !== baselineStatus;
  return Math.abs(objective - optimum) > TOLERANCE.promised * Math.max(1, Math.abs(optimum));
}
