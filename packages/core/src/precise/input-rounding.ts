import type { Checker } from "../checker.js";
import { TOLERANCE } from "../tolerances.js";
import { isComputed, isExact } from "./fixed-point.js";

/**
 * How much of a result the rounding of the LP's own numbers can explain. Exact numbers and short
 * decimals are taken as they are, so they explain nothing unless a computed number is among them.
 */
export class InputRounding {
  private readonly checker: Checker;
  /** The sizes of the computed matrix entries, and zero for the others. Undefined if there are none. */
  private readonly entries: Float64Array | undefined;

  constructor(checker: Checker) {
    const { value } = checker.lp.matrix;
    const known = new Map<number, number>();
    const entries = value.map((entry) => {
      if (!known.has(entry)) known.set(entry, isComputed(entry) ? Math.abs(entry) : 0);
      return known.get(entry) as number;
    });
    this.checker = checker;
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
      hasComputed ||= isComputed(number);
    });
    return hasComputed ? TOLERANCE.input * sum : 0;
  }
}
