import { REPORT } from "@lpfold/linalg/internal";
import type { Checker, Prices } from "./checker.js";
import { seemComputed } from "./precise/fixed-point.js";
import { TOLERANCE } from "./tolerances.js";

/** What a solver can say of the basis of its optimum. */
export interface BasisReader {
  /** The share of the largest value by which its columns may be off, if that is more than usual. */
  readonly noise?: number;
  isBasic(variable: number): boolean;
  /** By row: how fast a basic variable moves with that row's sum. */
  ratesOf?(variable: number): Float64Array | undefined;
  /** By variable: how far the exact vertex is beyond its limits, to far below the last digit. */
  breaches?(): Float64Array;
}

/** A basic variable is beyond its limit by more than noise, or else rounding could hide that. */
type Doubt = "inexact" | "rounding";

const USUAL_NOISE = 1e-15;

/**
 * Whether a basic variable would keep its limits, but for rounding, if the rows that determine it
 * were met exactly. That is one step of iterative refinement, for this variable alone.
 */
function isOnlyNoise(checker: Checker, variable: number, rates: Float64Array): boolean {
  const { point, lower, upper, columns } = checker;
  const sizes = checker.rowSizes(point);
  let correction = 0;
  let size = sizes[variable];
  rates.forEach((rate, i) => {
    const v = columns + i;
    if (rate === 0 || v === variable) return;
    const shortfall = (point[v] - lower[v] < upper[v] - point[v] ? lower : upper)[v] - point[v];
    if (Math.abs(shortfall) <= TOLERANCE.promised * sizes[v]) correction += rate * shortfall;
    size += Math.abs(rate) * sizes[v];
  });
  const z = point[variable];
  const breach = Math.max(lower[variable] - z - correction, z - upper[variable] + correction);
  return breach <= TOLERANCE.row * size;
}

/**
 * Whether a breach in the last digit may matter, at the dearest cost. Among decimals that digit
 * is not the author's, and in a small LP `isOptimal` has charged it everywhere.
 */
function hidesDearBreach(checker: Checker, { all }: Prices, basis?: BasisReader): boolean {
  const { at, arena, report } = checker;
  const size = Math.max(Math.abs(checker.objective), checker.leastObjective());
  const most = (TOLERANCE.closed * size) / checker.costSize;
  if (!(report[REPORT.doubt] > most) || !seemComputed(checker.numbers)) return false;
  arena.kernels.measureErrors(at.point, at.cost, all.byteOffset);
  const count = arena.kernels.findHiddenBreaches(
    at.point,
    at.lower,
    at.upper,
    all.byteOffset,
    most,
  );
  const listed = checker.found.subarray(0, count);
  if (!listed.some((v) => basis?.isBasic(v) ?? true)) return false;
  const breaches = basis?.breaches?.();
  return !breaches || listed.some((v) => breaches[v] > most * checker.unit[v]);
}

/**
 * Why a firm point's feasibility is still in doubt, if it is. The `prices` of an optimum answer for
 * the rows that have any. With no `basis`, any variable may be basic.
 */
export function findDoubt(
  checker: Checker,
  prices: Prices | undefined,
  basis?: BasisReader,
): Doubt | undefined {
  const { at } = checker;
  const count = checker.arena.kernels.findSuspects(
    at.point,
    at.lower,
    at.upper,
    at.cost,
    prices?.all.byteOffset ?? 0,
    checker.rigour.hair,
    basis?.noise ?? USUAL_NOISE,
  );
  for (let t = 0; t < count; t++) {
    const listed = checker.found[t];
    if (basis && !basis.isBasic(listed < 0 ? ~listed : listed)) continue;
    if (listed < 0) return "rounding";
    const rates = basis?.ratesOf?.(listed);
    if (!rates || !isOnlyNoise(checker, listed, rates)) return "inexact";
  }
  if (!prices || checker.rigour.isSmall) return undefined;
  return hidesDearBreach(checker, prices, basis) ? "rounding" : undefined;
}
