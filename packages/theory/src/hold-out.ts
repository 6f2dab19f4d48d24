import { type HoldOut, InputError } from "@lpfold/core";
import { requireWhole } from "@lpfold/core/internal";
import { requirePositive, requireProbability } from "./arguments.js";
import { drawsForQuantile, meanUpperBound, quantileRank, shareInterval } from "./bounds.js";

/** What to guarantee. Choose these before looking at the gaps. */
export interface GuaranteeOptions {
  /** Of each guarantee on its own. The default is 0.95. */
  readonly confidence?: number;
  /** Which quantile of the gap to bound. The default is 0.9, which 29 instances can do at 95%. */
  readonly quantile?: number;
  /** The mean is of min(gap, clip), since no sample bounds an unbounded mean. The default is 1. */
  readonly clip?: number;
  /**
   * If the model was picked for its results on these same instances: from how many. The guarantees
   * then hold whichever was picked. The default is 1.
   */
  readonly candidates?: number;
}

/** What held-out instances say of future ones, if all are i.i.d. Every number is finite. */
export interface Guarantees {
  /** How many were held out. */
  readonly instances: number;
  /** The chance with which each bound, on its own, holds. */
  readonly confidence: number;
  /** Whether optima are proved one by one, so that the bounds on the gap add nothing. */
  readonly proved?: boolean;
  /** The expectation of min(gap, `clip`) is at most `upper`. `clipped` gaps were above `clip`. */
  readonly meanGap: {
    readonly observed: number;
    readonly upper: number;
    readonly clip: number;
    readonly clipped: number;
  };
  /**
   * At least the share `level` of instances have a gap of at most `upper`. That is null if there
   * are fewer than `needed` instances, or too many infinite gaps.
   */
  readonly gapQuantile: {
    readonly level: number;
    readonly upper: number | null;
    readonly needed: number;
  };
  /** The chance of a hand-over to the full solver lies from `lower` to `upper`. */
  readonly handOverShare: {
    readonly observed: number;
    readonly lower: number;
    readonly upper: number;
  };
}

/** Ascending. Rounding can leave a gap below 0; raising it to 0 keeps upper bounds true. */
function sortedGaps(gaps: readonly number[]): Float64Array {
  if (gaps.length === 0) throw new InputError("guarantees need at least one held-out instance");
  return Float64Array.from(gaps, (gap, i) => {
    if (typeof gap === "number" && gap > -Infinity) return Math.max(gap, 0);
    throw new InputError(`gap ${i + 1} is ${gap}: give Infinity for an instance with no answer`);
  }).sort();
}

/**
 * Bounds on the mean gap, a quantile of the gap and the share of hand-overs. They assume that
 * held-out and future instances are drawn independently from one distribution, and that the model
 * was fixed without seeing them. `gaps` has one relative gap an instance, and may hold Infinity.
 */
export function holdOutGuarantees(
  { gaps, handOvers }: Pick<HoldOut, "gaps" | "handOvers">,
  { confidence = 0.95, quantile = 0.9, clip = 1, candidates = 1 }: GuaranteeOptions = {},
): Guarantees {
  const sorted = sortedGaps(gaps);
  const instances = sorted.length;
  requireWhole("handOvers", handOvers, 0, instances);
  requireProbability("confidence", confidence);
  requireProbability("quantile", quantile);
  requirePositive("clip", clip);
  requireWhole("candidates", candidates, 1);

  const delta = (1 - confidence) / candidates;
  const mean = sorted.reduce((sum, gap) => sum + Math.min(gap / clip, 1), 0) / instances;
  const atRank = sorted.at(quantileRank(quantile, instances, delta) - 1) ?? Infinity;
  const [lower, upper] = shareInterval(handOvers, instances, delta);
  return {
    instances,
    confidence,
    meanGap: {
      observed: clip * mean,
      upper: clip * meanUpperBound(mean, instances, delta),
      clip,
      clipped: sorted.filter((gap) => gap > clip).length,
    },
    gapQuantile: {
      level: quantile,
      upper: atRank < Infinity ? atRank : null,
      needed: drawsForQuantile(quantile, delta),
    },
    handOverShare: { observed: handOvers / instances, lower, upper },
  };
}
