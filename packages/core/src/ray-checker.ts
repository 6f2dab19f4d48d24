import { NOTE, REPORT } from "@lpfold/linalg/internal";
import type { Checker, Prices } from "./checker.js";
import { crosses } from "./solver-support.js";
import { TOLERANCE } from "./tolerances.js";

/** In a large LP, a rate up to this share of its own terms may be noise. */
const NOISE = 1e-8;
/** Multipliers below each of these shares of the largest are tried as zero, in turn. */
const DUSTS = [TOLERANCE.dust, TOLERANCE.coarseDust, NOISE];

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

  /** Fills in `rates`. A multiplier that points to no limit is left out. */
  weigh(multipliers: Float64Array): void {
    this.rates.duals.set(multipliers);
    this.trim(0);
    this.price();
  }

  /**
   * Farkas's lemma: rates·z is zero at every solution of A·x − s = 0. So there is none within the
   * limits if it is positive throughout them, by more than its rounding. Gives the ray if so.
   */
  provesInfeasible(multipliers: Float64Array): Float64Array | undefined {
    const { arena, columns, lower, upper, rigour } = this.checker;
    const { all, duals, errors } = this.rates;
    if (multipliers.length !== duals.length) return undefined;
    duals.set(multipliers);
    let tried = -1;
    for (const dust of DUSTS) {
      const kept = this.trim(dust);
      if (kept === tried) continue;
      tried = kept;
      this.price();
      if (errors[columns + NOTE.drowns]) continue;
      const isPositive = arena.kernels.isPositive(
        all.byteOffset,
        lower.byteOffset,
        upper.byteOffset,
        rigour.isSmall ? 0 : NOISE,
        TOLERANCE.reach,
      );
      if (isPositive) return duals.slice();
    }
    return undefined;
  }

  /**
   * Gives the ray if the direction meets no limit and improves the objective by more than its
   * rounding, and the checker has just found a point feasible with no drift.
   */
  provesUnbounded(ray: Float64Array): Float64Array | undefined {
    const { checker, direction, lower, upper } = this;
    const { arena, columns, lp, report, rigour, unit } = checker;
    if (ray.length !== columns || !checker.isFirm) return undefined;
    if (this.drifts(checker.point, checker.lower, checker.upper)) return undefined;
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
      0,
    );
    const gain = (lp.sense === "min" ? -1 : 1) * report[REPORT.objective];
    const error = report[REPORT.objectiveError] + checker.costSize * report[REPORT.doubt];
    // A row that the direction leaves at the least rate stops it in the end, so none may drift.
    const isFirm = report[REPORT.faults] === 0 && !this.drifts(direction, lower, upper);
    return isFirm && gain * rigour.audible > error ? direction.slice(0, columns) : undefined;
  }

  /** Whether some row of a measured z is off by more than a residual of its own terms. */
  private drifts(z: Float64Array, lower: Float64Array, upper: Float64Array): boolean {
    const { checker } = this;
    return checker
      .rowSizes(z)
      .some(
        (size, v) => Math.max(lower[v] - z[v], z[v] - upper[v]) > checker.rigour.residual * size,
      );
  }

  /** Returns how many multipliers are left. */
  private trim(dust: number): number {
    const { arena, lower, upper } = this.checker;
    const rates = this.rates.all.byteOffset;
    return arena.kernels.trimMultipliers(rates, lower.byteOffset, upper.byteOffset, dust);
  }

  private price(): void {
    this.checker.arena.kernels.price(this.rates.all.byteOffset, this.zeros.byteOffset, 0, 0, 0, 0);
  }
}
