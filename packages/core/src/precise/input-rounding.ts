import type { Checker } from "../checker.js";
import { TOLERANCE } from "../tolerances.js";
import { type FixedPoint, isExact } from "./fixed-point.js";

/**
 * How much of a result the rounding of the LP's own numbers can explain. Exact numbers and short
 * decimals are taken as they are, so they explain nothing unless a computed number is among them.
 */
export class InputRounding {
  private readonly checker: Checker;
  private readonly fixed: FixedPoint;
  /** The sizes of the computed matrix entries, and zero for the others. Undefined if there are none. */
  private readonly entries: Float64Array | undefined;

  constructor(checker: Checker, fixed: FixedPoint) {
    const entries = checker.lp.matrix.value.map((a) => (fixed.isComputed(a) ? Math.abs(a) : 0));
    this.checker = checker;
    this.fixed = fixed;
    this.entries = entries.some((size) => size > 0) ? entries : undefined;
  }

  get hasComputedEntries(): boolean {
    return this.entries !== undefined;
  }

  /** Of yᵀ·A·x, where both are given by variable. */
  ofEntries(y: Float64Array, x: Float64Array): number {
    const { entries } = this;
    if (!entries) return 0;
    const { columns, start, index } = this.checker.lp.matrix;
    let sum = 0;
    for (let j = 0; j < columns; j++) {
      if (x[j] === 0) continue;
      for (let p = start[j]; p < start[j + 1]; p++) {
        sum += entries[p] * Math.abs(x[j] * y[columns + index[p]]);
      }
    }
    return TOLERANCE.input * sum;
  }

  /** Of Σ weight·number. `isTainted` says that some rounding has reached the weights. */
  ofSum(weights: Float64Array, numberOf: (v: number) => number, isTainted: boolean): number {
    let sum = 0;
    let hasComputed = isTainted;
    weights.forEach((weight, v) => {
      const number = weight === 0 ? 0 : numberOf(v);
      if (!Number.isFinite(number) || (isExact(number) && !isTainted)) return;
      sum += Math.abs(weight * number);
      hasComputed ||= this.fixed.isComputed(number);
    });
    return hasComputed ? TOLERANCE.input * sum : 0;
  }
}
