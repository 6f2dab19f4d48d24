import { NOTE, REPORT } from "@lpfold/linalg/internal";
import type { Checker, Prices } from "./checker.js";
import { crosses } from "./solver-support.js";
import { TOLERANCE } from "./tolerances.js";

/** A ray's margin must be this many times the residual allowed of its terms. */
const MARGIN = 16;
/** In a large LP, a limit of this size stands for none when its variable's rate is noise. */
const FAR = 1e9;
/** In a large LP, a multiplier that is not zero may be off by this share of the largest. */
const NOISE = 1e-11;

/** Verifies, in doubles, the rays that prove a checker's LP infeasible or unbounded. */
export class RayChecker {
  /** Of the last multipliers y: `−Aᵀy`, then y itself, as far as it counted. */
  readonly rates: Prices;
  private readonly checker: Checker;
  private readonly zeros: Float64Array;
  /** Like z, with limits of zero wherever z has any. */
  private readonly direction: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor(checker: Checker) {
    const { arena, columns, variables } = checker;
    this.checker = checker;
    this.rates = checker.allocatePrices();
    this.zeros = arena.reals(columns);
    this.direction = arena.reals(variables);
    this.lower = arena.reals(variables);
    this.upper = arena.reals(variables);
  }

  /** A variable that no number fits, or -1. It is a proof by itself. */
  findCrossing(): number {
    const { lower, upper } = this.checker;
    for (let v = 0; v < lower.length; v++) {
      if (!(upper[v] - lower[v] >= 0) && crosses(lower[v], upper[v])) return v;
    }
    return -1;
  }

  /** Fills in `rates`. A multiplier that points to no limit is left out, as is `dust`. */
  weigh(multipliers: Float64Array, dust: number): void {
    const { arena, columns, lower, upper } = this.checker;
    const { all, duals } = this.rates;
    for (let i = 0; i < duals.length; i++) {
      const y = multipliers[i];
      duals[i] = Number.isFinite(y > 0 ? lower[columns + i] : upper[columns + i]) ? y : 0;
    }
    const exempt = this.checker.rigour.isSmall ? 0 : Infinity;
    arena.kernels.price(all.byteOffset, this.zeros.byteOffset, 0, dust, Infinity, exempt);
  }

  /**
   * Farkas's lemma: rates·z is zero at every solution of A·x − s = 0. So there is none within the
   * limits if it is positive throughout them, by more than its rounding. Gives the ray if so.
   */
  provesInfeasible(multipliers: Float64Array): Float64Array | undefined {
    const { columns, variables, lower, upper, unit, rigour } = this.checker;
    const { all, duals, errors } = this.rates;
    if (multipliers.length !== duals.length) return undefined;
    this.weigh(multipliers, TOLERANCE.dust);
    if (errors[columns + NOTE.drowns]) return undefined;
    const noise = rigour.isSmall ? 0 : NOISE * errors[columns + NOTE.size];
    const far = rigour.isSmall ? Infinity : FAR;
    let least = 0;
    let terms = 0;
    let error = 0;
    let largestLimit = 0;
    /** The summed errors, for one unit, of the variables that have no limit to stop them. */
    let loose = 0;
    for (let v = 0; v < variables; v++) {
      const rate = all[v];
      const doubt = v < columns ? errors[v] : 0;
      if (rate === 0 && doubt === 0) continue;
      const limit = rate > 0 ? lower[v] : rate < 0 ? upper[v] : Math.max(-lower[v], upper[v]);
      const size = Math.abs(limit);
      if (
        !(size < far) &&
        (rate === 0 || Math.abs(rate) <= noise * this.exposure(v, multipliers))
      ) {
        loose += (Math.abs(rate) + doubt) * unit[v];
        continue;
      }
      least += rate * limit;
      terms += Math.abs(rate) * size;
      error += doubt * size;
      largestLimit = Math.max(largestLimit, size / unit[v]);
    }
    error += (MARGIN * rigour.residual + Number.EPSILON * variables) * terms;
    return least > error + loose * TOLERANCE.reach * largestLimit ? duals.slice() : undefined;
  }

  /**
   * Gives the ray if the direction meets no limit and improves the objective by more than its
   * rounding, and the checker has just found a point feasible with no drift.
   */
  provesUnbounded(ray: Float64Array): Float64Array | undefined {
    const { checker, direction, lower, upper } = this;
    const { arena, columns, lp, report, rigour, unit } = checker;
    const hasDrifted = report[REPORT.excess] > rigour.residual * report[REPORT.pointSize];
    if (ray.length !== columns || !checker.isFirm || hasDrifted) return undefined;
    let size = 0;
    for (let j = 0; j < columns; j++) size = Math.max(size, Math.abs(ray[j]) / unit[j]);
    // A power of two scales without rounding.
    const scale = 2 ** -Math.round(Math.log2(size));
    for (let j = 0; j < columns; j++) direction[j] = ray[j] * scale;
    for (let v = 0; v < lower.length; v++) {
      lower[v] = checker.lower[v] > -Infinity ? 0 : -Infinity;
      upper[v] = checker.upper[v] < Infinity ? 0 : Infinity;
    }
    arena.kernels.dropSmall(columns, direction.byteOffset, unit.byteOffset, TOLERANCE.dust);
    arena.kernels.measurePoint(
      direction.byteOffset,
      lower.byteOffset,
      upper.byteOffset,
      lp.cost.byteOffset,
      TOLERANCE.repair,
      rigour.negligible,
    );
    const gain = (lp.sense === "min" ? -1 : 1) * report[REPORT.objective];
    const error = report[REPORT.objectiveError] + checker.costSize * report[REPORT.doubt];
    // A row that the direction leaves at the least rate stops it in the end, so none may drift.
    const isFirm = report[REPORT.faults] === 0 && report[REPORT.excess] <= rigour.residual;
    return isFirm && gain * rigour.audible > error ? direction.slice(0, columns) : undefined;
  }

  /** By how much a column's rate changes if each multiplier that is not zero changes by one unit. */
  private exposure(variable: number, multipliers: Float64Array): number {
    const { lp, unit } = this.checker;
    const { columns, start, index, value } = lp.matrix;
    let sum = 0;
    for (let p = start[variable]; variable < columns && p < start[variable + 1]; p++) {
      if (multipliers[index[p]] !== 0) sum += Math.abs(value[p]) / unit[columns + index[p]];
    }
    return sum;
  }
}
