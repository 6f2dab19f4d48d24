import { Arena, FAULT, NOTE, REPORT } from "@lpfold/linalg/internal";
import { checkShape, type LpData, type Sense } from "./lp.js";
import { RayChecker } from "./ray-checker.js";
import { packNumbers, type Slots, slotsOf, viewNumbers } from "./slots.js";
import { type Rigour, rigourOf, TOLERANCE } from "./tolerances.js";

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
/** A value of this size can lie within its limits, but its sums may overflow. */
const OVERFLOWING = 1e200;
/** A gap within this many times its own rounding is as small as any solver can make it. */
const FEW_ROUNDINGS = 4;

/**
 * Checks points and duals against one LP whose numbers may be overwritten, without allocating.
 * It treats the LP as `A·x − s = 0` with limits on the variables z = (x, s). It works in doubles
 * and counts their rounding; what it cannot decide is left to the precise simplex.
 */
export class Checker {
  readonly arena: Arena;
  readonly slots: Slots;
  readonly columns: number;
  readonly variables: number;
  readonly rigour: Rigour;
  /** The LP's slots, followed by one that stays zero. Call `refresh` after writing to them. */
  readonly numbers: Float64Array;
  /** Views of `numbers`. */
  readonly lp: LpData & { sense: Sense; constant: number };
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The natural size of each variable, from the matrix. */
  readonly unit: Float64Array;
  /** z. The caller writes x, and `checkPoint` adds s. */
  readonly point: Float64Array;
  readonly values: Float64Array;
  /** The variables that the last `checkPoint` or `findSlack` objected to. */
  readonly found: Int32Array;
  /** What the kernels last measured, at the places of `REPORT`. */
  readonly report: Float64Array;
  objective: number = NaN;
  /** The largest breach over max(1, |limit|). */
  violation: number = NaN;
  /** Whether the point keeps every limit but for a residual that hides none of a row's terms. */
  isFirm = false;
  /** From `findSlack`: how far the optimum can be beyond the objective, with rounding counted. */
  gap: number = Infinity;
  /** The largest cost of one unit of a column, and the least that is not zero. */
  costSize = 0;
  leastCost: number = Infinity;
  private readonly inverseUnit: Float64Array;
  /** The part of `gap` that allows for what its ties might hide. */
  private ofTies = 0;
  private rayChecker: RayChecker | undefined;
  private ownPrices: Prices | undefined;

  static priceBytes({ matrix }: LpData): number {
    return 8 * (2 * matrix.columns + matrix.rows + NOTE.length) + 64;
  }

  /** `spareBytes` stay free in the arena, for arrays that share kernels with these. */
  constructor(lp: LpData, spareBytes: number = 0) {
    checkShape(lp);
    const { rows, columns, start, index, value } = lp.matrix;
    const slots = slotsOf(lp);
    const variables = columns + rows;
    const own = 8 * slots.length + 12 * index.length + 144 * variables;
    const arena = new Arena(own + OWN_PRICES * Checker.priceBytes(lp) + spareBytes);
    this.arena = arena;
    this.slots = slots;
    this.columns = columns;
    this.variables = variables;
    this.rigour = rigourOf(rows, columns);
    this.numbers = packNumbers(lp, slots, arena.reals(slots.length + 1));
    const matrix = {
      rows,
      columns,
      start: arena.indices(start),
      index: arena.indices(index),
      value,
    };
    this.lp = viewNumbers(lp, this.numbers, matrix);
    this.lower = this.numbers.subarray(slots.lower, slots.upper);
    this.upper = this.numbers.subarray(slots.upper, slots.constant);
    this.point = arena.reals(variables);
    this.unit = arena.reals(variables);
    arena.kernels.equilibrate(
      columns,
      rows,
      matrix.start.byteOffset,
      matrix.index.byteOffset,
      this.lp.matrix.value.byteOffset,
      this.unit.byteOffset,
      this.point.byteOffset,
    );
    this.values = this.point.fill(0).subarray(0, columns);
    this.found = arena.indices(variables);
    this.report = arena.reals(REPORT.length);
    this.inverseUnit = arena.reals(variables);
    arena.kernels.bindLp(
      columns,
      rows,
      matrix.start.byteOffset,
      matrix.index.byteOffset,
      this.lp.matrix.value.byteOffset,
      this.unit.byteOffset,
      this.inverseUnit.byteOffset,
      arena.reals(5 * rows + index.length + 2).byteOffset,
      this.found.byteOffset,
      this.report.byteOffset,
    );
    const { residual, drift, tie, audible } = this.rigour;
    arena.kernels.bindTolerances(residual, drift, tie, audible, TOLERANCE.loudest, TOLERANCE.input);
    this.refresh();
  }

  get rays(): RayChecker {
    return (this.rayChecker ??= new RayChecker(this));
  }

  /** Room for the prices of whoever has none of its own. */
  get prices(): Prices {
    return (this.ownPrices ??= this.allocatePrices());
  }

  /** Takes note of new costs or a new constant. */
  refresh(): void {
    const { lp, unit, columns } = this;
    const { maxProduct, minProduct } = this.arena.kernels;
    lp.constant = this.numbers[this.slots.constant];
    this.costSize = maxProduct(columns, lp.cost.byteOffset, unit.byteOffset);
    this.leastCost = minProduct(columns, lp.cost.byteOffset, unit.byteOffset);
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

  /** Overwrites the s of any vector in the arena with A·x. */
  completePoint(z: Float64Array): void {
    const { start, index, value } = this.lp.matrix;
    z.fill(0, this.columns);
    this.arena.kernels.multiply(
      this.columns,
      start.byteOffset,
      index.byteOffset,
      value.byteOffset,
      z.byteOffset,
      z.byteOffset + 8 * this.columns,
    );
  }

  /**
   * Moves each x that is within `slight` of its bounds onto them. Then sets `objective`, `violation`
   * and `isFirm`, and counts the breaches in `found` that are larger.
   */
  checkPoint(slight: number = TOLERANCE.repair): number {
    const { report, lp } = this;
    const count = this.arena.kernels.measurePoint(
      this.point.byteOffset,
      this.lower.byteOffset,
      this.upper.byteOffset,
      lp.cost.byteOffset,
      slight,
      this.rigour.negligible,
    );
    this.objective = lp.constant + report[REPORT.objective];
    this.violation = report[REPORT.pointSize] < OVERFLOWING ? report[REPORT.violation] : Infinity;
    this.isFirm = report[REPORT.faults] === 0 && this.violation <= TOLERANCE.promised;
    this.gap = Infinity;
    return count;
  }

  /** Zeroes each x below that share of the largest. A row whose only terms are dust passes no other way. */
  dropDust(share: number): void {
    const { dropSmall, maxProduct } = this.arena.kernels;
    const x = this.point.byteOffset;
    const size = maxProduct(this.columns, x, this.inverseUnit.byteOffset);
    dropSmall(this.columns, x, this.unit.byteOffset, share * size);
  }

  /** Checks the point again without its dust, and then without its coarse dust if it is not firm. */
  tidyPoint(): void {
    for (const share of [TOLERANCE.dust, TOLERANCE.coarseDust]) {
      this.dropDust(share);
      this.checkPoint();
      if (this.isFirm) return;
    }
  }

  /** Whether the point keeps the promise, once rows of huge terms are let off their rounding. */
  isFeasible(): boolean {
    if (this.violation <= TOLERANCE.promised) return true;
    if (!Number.isFinite(this.violation)) return false;
    const { point, columns, lower, upper } = this;
    const { start, index, value } = this.lp.matrix;
    const size = new Float64Array(this.variables);
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        size[columns + index[p]] += Math.abs(value[p] * point[j]);
      }
    }
    const violation = point.reduce((worst, z, v) => {
      const over = (breach: number, limit: number): number =>
        breach > 0 ? (breach - TOLERANCE.rounding * size[v]) / Math.max(1, Math.abs(limit)) : 0;
      return Math.max(worst, over(lower[v] - z, lower[v]), over(z - upper[v], upper[v]));
    }, 0);
    if (violation <= TOLERANCE.promised) this.violation = violation;
    return violation <= TOLERANCE.promised;
  }

  /** Fills in the reduced costs of the `all` of some `Prices` whose duals are set. */
  price(all: Float64Array): void {
    this.arena.kernels.price(
      all.byteOffset,
      this.lp.cost.byteOffset,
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
    const { report, rigour, columns, objective } = this;
    const isMin = this.lp.sense === "min";
    const pointSize = report[REPORT.pointSize] || 1;
    const noise = rigour.drift * errors[columns + NOTE.size];
    const count = this.arena.kernels.findSlack(
      this.point.byteOffset,
      (isMin ? this.lower : this.upper).byteOffset,
      (isMin ? this.upper : this.lower).byteOffset,
      this.lp.cost.byteOffset,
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
    const { report, point, lp } = this;
    if (this.isOptimal()) return;
    if (this.dropFaintDuals(prices, count)) {
      this.price(prices.all);
      this.findSlack(prices);
    }
    if (this.gap === Infinity || this.isOptimal()) return;
    if (report[REPORT.slack] <= report[REPORT.rounding]) {
      this.arena.kernels.measureErrors(point.byteOffset, lp.cost.byteOffset, prices.all.byteOffset);
      this.findSlack(prices);
    } else if (this.gap <= TOLERANCE.repair * this.costSize * report[REPORT.pointSize]) {
      this.dropDust(TOLERANCE.coarseDust);
      this.checkPoint();
      this.findSlack(prices);
    }
  }

  /** After `findSlack`: whether the objective is proved to be the optimum. */
  isOptimal(): boolean {
    if (!this.isFirm) return false;
    const { report, rigour, gap } = this;
    const allowed = TOLERANCE.closed * Math.abs(this.objective);
    // In another basis, a row's breach could cost as much as the dearest column.
    const risk = this.costSize * report[rigour.isSmall ? REPORT.doubt : REPORT.excess];
    if (gap + risk <= allowed) return true;
    const least = Math.min(1, this.leastCost * Math.min(1, report[REPORT.pointSize] || 1));
    const floor = Math.min(TOLERANCE.closed * least, rigour.hidden * allowed);
    if (gap - this.ofTies <= allowed && risk + this.ofTies <= floor) return true;
    if (!this.isZero()) return false;
    const { minProduct } = this.arena.kernels;
    const term = minProduct(this.columns, this.lp.cost.byteOffset, this.point.byteOffset);
    const share = term === Infinity ? TOLERANCE.closed : TOLERANCE.cancelled;
    return gap + risk <= share * Math.min(least, term);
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
    return report[REPORT.slack] + report[REPORT.noise] <= FEW_ROUNDINGS * report[REPORT.rounding];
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
    return rows.length > 0;
  }

  /** An error of a reduced cost, for one unit, that drowns nothing. */
  private negligibleError(): number {
    const { negligible, audible } = this.rigour;
    return Math.min(negligible * Math.min(1, this.costSize), audible * this.leastCost);
  }

  private weighDrowned(all: Float64Array): number {
    return this.arena.kernels.weighDrowned(
      all.byteOffset,
      this.lp.cost.byteOffset,
      this.lower.byteOffset,
      this.upper.byteOffset,
      this.negligibleError(),
    );
  }

  /** Whether the objective is zero but for rounding, and the gap no more than residuals make it. */
  private isZero(): boolean {
    const rounding = this.report[REPORT.rounding];
    const ofResiduals = (rounding * this.rigour.drift) / Number.EPSILON;
    return Math.abs(this.objective) <= rounding && this.report[REPORT.slack] <= ofResiduals;
  }
}
