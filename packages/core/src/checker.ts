import { FAULT, NOTE, REPORT } from "@lpfold/linalg/internal";
import type { LpData } from "./lp.js";
import { PointChecker } from "./point-checker.js";
import { RayChecker } from "./ray-checker.js";
import { TOLERANCE } from "./tolerances.js";

/** Reduced costs `c − Aᵀy` and duals y, in a checker's arena. */
export interface Prices {
  /** Like z: the reduced costs by column, then the duals by row. */
  readonly all: Float64Array;
  readonly duals: Float64Array;
  /** The most error of each reduced cost, followed by the kernels' notes. */
  readonly errors: Float64Array;
}

/** How many sets of prices the arena has room for, besides the spare bytes. */
const OWN_PRICES = 6;
/** A gap within this many times its own rounding is as small as any solver can make it. */
const FEW_ROUNDINGS = 4;

/**
 * Checks points, duals and rays against one LP. It works in doubles and counts their rounding;
 * what it cannot decide is left to the precise simplex.
 */
export class Checker extends PointChecker {
  /** The work of the precise solves since the owner cleared this, in units of about a nanosecond. */
  preciseWork = 0;
  /** Whether a gap has been spoilt by faint duals. An LP that has them once has them often. */
  private hasFaintDuals = false;
  /** The part of `gap` that allows for what its ties might hide. */
  private ofTies = 0;
  private rayChecker: RayChecker | undefined;
  private ownPrices: Prices | undefined;

  static priceBytes({ matrix }: LpData): number {
    return 8 * (2 * matrix.columns + matrix.rows + NOTE.length) + 64;
  }

  constructor(lp: LpData, spareBytes: number = 0) {
    super(lp, OWN_PRICES * Checker.priceBytes(lp) + spareBytes);
  }

  get rays(): RayChecker {
    return (this.rayChecker ??= new RayChecker(this));
  }

  /** Room for the prices of whoever has none of its own. */
  get prices(): Prices {
    return (this.ownPrices ??= this.allocatePrices());
  }

  allocatePrices(): Prices {
    const { columns, variables } = this;
    const whole = this.arena.reals(variables + columns + NOTE.length);
    return {
      all: whole.subarray(0, variables),
      duals: whole.subarray(columns, variables),
      errors: whole.subarray(variables),
    };
  }

  /** Fills in the reduced costs of the `all` of some `Prices` whose duals are set. */
  price(all: Float64Array): void {
    if (this.hasFaintDuals) this.dropAimlessDuals(all);
    this.arena.kernels.price(
      all.byteOffset,
      this.at.cost,
      this.costSize,
      TOLERANCE.dust,
      TOLERANCE.noise * this.leastCost,
      this.negligibleError(),
    );
  }

  /**
   * Sets `gap` for the checked point. By weak duality that is Σ |price·(z − limit)|, to which it adds
   * every rounding. Counts the variables in `found` whose term is worth removing.
   */
  findSlack({ all, errors }: Prices): number {
    const { report, rigour, columns, objective, at } = this;
    const isMin = this.lp.sense === "min";
    const pointSize = report[REPORT.pointSize] || 1;
    const noise = rigour.drift * errors[columns + NOTE.size];
    const count = this.arena.kernels.findSlack(
      at.point,
      isMin ? at.lower : at.upper,
      isMin ? at.upper : at.lower,
      at.cost,
      all.byteOffset,
      TOLERANCE.noise * Math.abs(objective),
      Math.min(noise, TOLERANCE.promised * this.leastCost),
      Math.min(noise, rigour.negligible * this.costSize),
      rigour.isSmall,
      TOLERANCE.reach * pointSize,
    );
    report[REPORT.rounding] += report[REPORT.objectiveError] + Number.EPSILON * Math.abs(objective);
    this.ofTies = rigour.tieReach * pointSize * errors[columns + NOTE.ties];
    report[REPORT.noise] += this.ofTies;
    let sum = report[REPORT.slack] + report[REPORT.noise] + report[REPORT.rounding];
    if (errors[columns + NOTE.drowns]) sum += this.weighDrowned(all);
    this.gap = sum < Infinity ? sum * (1 + Number.EPSILON * this.variables) : Infinity;
    return count;
  }

  /**
   * After `findSlack` gave `count`: measures the gap again, if it may be spoilt only by faint duals
   * of the wrong sign, by the bounds on its rounding, or by the dust of an objective near zero.
   */
  retry(prices: Prices, count: number): void {
    const { report, at } = this;
    if (this.isOptimal()) return;
    if (this.dropFaintDuals(prices, count)) {
      this.price(prices.all);
      this.findSlack(prices);
    }
    if (this.gap === Infinity || this.isOptimal()) return;
    if (report[REPORT.slack] <= report[REPORT.rounding]) {
      this.arena.kernels.measureErrors(at.point, at.cost, prices.all.byteOffset);
      this.findSlack(prices);
    } else if (this.gap <= TOLERANCE.repair * this.costSize * report[REPORT.pointSize]) {
      this.tryWithoutDust(TOLERANCE.coarseDust);
      this.findSlack(prices);
    }
  }

  /** After `findSlack`: whether the objective is proved to be the optimum. */
  isOptimal(): boolean {
    if (!this.isFirm) return false;
    const { report, rigour, gap, at } = this;
    const allowed = TOLERANCE.closed * Math.abs(this.objective);
    // In another basis, a row's breach could cost as much as the dearest column.
    const risk = this.costSize * report[rigour.isSmall ? REPORT.doubt : REPORT.excess];
    if (gap + risk <= allowed) return true;
    const least = this.leastObjective();
    // What a large LP's residuals and ties might hide is set against its least cost too.
    const floor = rigour.isSmall ? 0 : TOLERANCE.closed * least;
    if (gap - this.ofTies <= allowed && risk + this.ofTies <= floor) return true;
    if (!this.isZero()) return false;
    const { minProduct } = this.arena.kernels;
    const term = minProduct(this.columns, at.cost, at.point);
    const share = term === Infinity ? TOLERANCE.closed : TOLERANCE.cancelled;
    return gap + risk <= share * Math.min(least, term);
  }

  /** What an objective near zero is measured against. */
  leastObjective(): number {
    return Math.min(1, this.leastCost * Math.min(1, this.report[REPORT.pointSize] || 1));
  }

  /** After `findSlack`: whether no variable's term is worth a change of basis. */
  isSettled(): boolean {
    const slack = this.report[REPORT.slack];
    return slack <= TOLERANCE.repair * Math.abs(this.objective) || this.isOptimal();
  }

  /** After `findSlack`: whether rounding alone stands in the way, so that no solver can do better. */
  needsPrecision({ errors }: Prices): boolean {
    const { report } = this;
    if (report[REPORT.faults] === FAULT.breached) return false;
    if (report[REPORT.faults] === FAULT.drowned || errors[this.columns + NOTE.drowns]) return true;
    if (this.costSize * report[REPORT.excess] > this.gap) return false;
    const worthless = TOLERANCE.noise * Math.abs(this.objective);
    return report[REPORT.slack] <= Math.max(worthless, FEW_ROUNDINGS * report[REPORT.rounding]);
  }

  /** The bound on the optimum that `gap` proves. */
  bound(): number | null {
    if (this.gap === Infinity) return null;
    return this.lp.sense === "min" ? this.objective - this.gap : this.objective + this.gap;
  }

  /** Any duals give a bound, so this is never taken on trust. Returns whether it dropped any. */
  private dropFaintDuals({ all, errors }: Prices, count: number): boolean {
    const faint = TOLERANCE.repair * errors[this.columns + NOTE.size];
    const rows = this.found
      .subarray(0, count)
      .filter((v) => v >= this.columns && Math.abs(all[v]) * this.unit[v] <= faint);
    for (const v of rows) all[v] = 0;
    this.hasFaintDuals ||= rows.length > 0;
    return rows.length > 0;
  }

  /** Drops the faint duals that point to no limit, which saves pricing twice. */
  private dropAimlessDuals(all: Float64Array): void {
    const { at } = this;
    const isMin = this.lp.sense === "min";
    this.arena.kernels.dropAimless(
      all.byteOffset,
      isMin ? at.lower : at.upper,
      isMin ? at.upper : at.lower,
      TOLERANCE.repair * this.costSize,
    );
  }

  /** An error of a reduced cost, for one unit, that drowns nothing. */
  private negligibleError(): number {
    const { negligible, audible } = this.rigour;
    return Math.min(negligible * Math.min(1, this.costSize), audible * this.leastCost);
  }

  private weighDrowned(all: Float64Array): number {
    const { at } = this;
    return this.arena.kernels.weighDrowned(
      all.byteOffset,
      at.cost,
      at.lower,
      at.upper,
      this.negligibleError(),
    );
  }

  /** Whether the objective is zero but for rounding, and the gap no more than residuals make it. */
  private isZero(): boolean {
    const rounding = this.report[REPORT.rounding];
    const ofResiduals = (rounding * this.rigour.residual) / Number.EPSILON;
    return Math.abs(this.objective) <= rounding && this.report[REPORT.slack] <= ofResiduals;
  }
}
