import { basisOf, factorizeBasis } from "../basis-repair.js";
import type { Checker } from "../checker.js";
import { type Basis, BasisStatus } from "../solver.js";
import { restingStatus } from "../solver-support.js";
import { type Column, dot, Factors } from "./factors.js";
import { FixedPoint } from "./fixed-point.js";

/** A residual may be this many bits above what counts as zero, since its terms were cleaned. */
const LEEWAY = 64n;

const lostAccuracy = (): RangeError => new RangeError("the precise simplex lost its accuracy");

/** A basis of "minimise cost·z with [A −I]·z = 0 and limits on z", with its values and prices. */
export class Vertex {
  readonly fixed: FixedPoint;
  /** By variable. A missing limit is undefined. */
  readonly cost: bigint[];
  readonly lower: (bigint | undefined)[];
  readonly upper: (bigint | undefined)[];
  readonly status: Basis;
  values: bigint[] = [];
  prices: bigint[] = [];
  /** The basic variable at each place. */
  readonly basics: Int32Array;
  private readonly columns: Column[] = [];
  private readonly factors: Factors;

  /** At the true basis nearest to `wanted`. Limits that cross are taken as equal. */
  constructor(checker: Checker, wanted: Basis, isOver: (work: number) => boolean) {
    const { lp, columns, variables, lower, upper } = checker;
    const { rows, start, index, value } = lp.matrix;
    const fixed = new FixedPoint(checker.numbers, isOver);
    const limit = (x: number): bigint | undefined => (Number.isFinite(x) ? fixed.of(x) : undefined);
    const sign = lp.sense === "min" ? 1n : -1n;
    this.fixed = fixed;
    this.cost = Array.from(lower, (_, v) => (v < columns ? sign * fixed.of(lp.cost[v]) : 0n));
    this.lower = Array.from(lower, (low, v) => limit(Math.min(low, upper[v])));
    this.upper = Array.from(upper, (high, v) => limit(Math.max(high, lower[v])));
    for (let j = 0; j < columns; j++) {
      const column: Column = { index: [], value: [] };
      for (let p = start[j]; p < start[j + 1]; p++) {
        column.index.push(index[p]);
        column.value.push(fixed.of(value[p]));
      }
      this.columns.push(column);
    }
    for (let i = 0; i < rows; i++) this.columns.push({ index: [i], value: [-fixed.one] });

    // An LU in doubles chooses the pivots, and so turns down a basis that is singular but for rounding.
    const pivots = factorizeBasis(checker, wanted);
    this.status = basisOf(pivots, wanted, columns);
    this.basics = Int32Array.from({ length: rows }, (_, i) => columns + i);
    for (const { row, column } of pivots) this.basics[row] = column;
    const order = [...this.basics.keys()].filter((i) => this.basics[i] >= columns);
    for (const { row } of pivots) order.push(row);
    const basis = Array.from(this.basics, (v) => this.columns[v]);
    this.factors = new Factors(fixed, basis, order);
    for (let v = 0; v < variables; v++) {
      if (this.status[v] === BasisStatus.basic) continue;
      this.status[v] = restingStatus(this.status[v], lower[v], upper[v]);
    }
  }

  /** Computes the values afresh. Throws a `RangeError` unless they meet the LP's own rows. */
  computeValues(): void {
    const { status, lower, upper, fixed } = this;
    this.values = Array.from(status, (side, v) => {
      if (side === BasisStatus.basic) return 0n;
      return (side === BasisStatus.upper ? upper[v] : lower[v]) ?? 0n;
    });
    this.factors.solve(this.residual()).forEach((value, i) => {
      this.values[this.basics[i]] = value;
    });
    if (this.residual().some((left) => fixed.clean(left >> LEEWAY) !== 0n)) throw lostAccuracy();
  }

  /** Computes the prices afresh. Throws a `RangeError` unless those of the basis are zero. */
  computePrices(): void {
    const { cost, fixed } = this;
    const y = this.factors.solveTransposed(Array.from(this.basics, (v) => cost[v]));
    this.prices = this.columns.map((column, v) => fixed.clean(cost[v] - dot(fixed, column, y)));
    for (const v of this.basics) {
      if (fixed.clean(this.prices[v] >> LEEWAY) !== 0n) throw lostAccuracy();
      this.prices[v] = 0n;
    }
  }

  /** The weights by variable of the equation weights·z = 0 in which the basic at `place` has 1. */
  row(place: number): bigint[] {
    const { fixed } = this;
    fixed.requireAllowance();
    const unit = this.zeros();
    unit[place] = fixed.one;
    const y = this.factors.solveTransposed(unit);
    const weights = this.columns.map((column, v) =>
      this.status[v] === BasisStatus.basic ? 0n : fixed.clean(dot(fixed, column, y)),
    );
    weights[this.basics[place]] = fixed.one;
    return weights;
  }

  /** By place: how fast the basic variable falls as a non-basic one rises. */
  column(variable: number): bigint[] {
    const { index, value } = this.columns[variable];
    const column = this.zeros();
    this.fixed.requireAllowance();
    index.forEach((i, t) => {
      column[i] = value[t];
    });
    return this.factors.solve(column);
  }

  /** Whether a non-basic variable has room to rise, or else to fall. */
  canMove(variable: number, rises: boolean): boolean {
    const side = this.status[variable];
    if (side === BasisStatus.basic || side === (rises ? BasisStatus.upper : BasisStatus.lower)) {
      return false;
    }
    return side === BasisStatus.free || this.lower[variable] !== this.upper[variable];
  }

  /** Moves a non-basic variable, and the basic ones along its column. */
  move(variable: number, column: readonly bigint[], step: bigint): void {
    const { values, basics, fixed } = this;
    if (step === 0n) return;
    values[variable] += step;
    column.forEach((rate, i) => {
      if (rate !== 0n) values[basics[i]] -= fixed.times(rate, step);
    });
  }

  /** Brings a variable into the basis, as the one at `place` goes to the limit on that side. */
  exchange(place: number, side: number, entering: number, row: bigint[], column: bigint[]): void {
    const { fixed, prices, values } = this;
    const leaving = this.basics[place];
    const limit = (side === BasisStatus.upper ? this.upper : this.lower)[leaving] as bigint;
    this.move(entering, column, fixed.over(fixed.clean(values[leaving] - limit), column[place]));
    values[leaving] = limit;
    const ratio = fixed.over(prices[entering], column[place]);
    row.forEach((weight, v) => {
      if (weight !== 0n) prices[v] = fixed.clean(prices[v] - fixed.times(ratio, weight));
    });
    prices[entering] = 0n;
    this.status[leaving] = side;
    this.status[entering] = BasisStatus.basic;
    this.basics[place] = entering;
    this.factors.replace(place, column);
  }

  private zeros(): bigint[] {
    // Passing over zeros is work too.
    this.fixed.work += this.status.length >> 1;
    return Array.from(this.basics, () => 0n);
  }

  /** −[A −I]·z */
  private residual(): bigint[] {
    const { fixed } = this;
    const residual = this.zeros();
    this.values.forEach((z, v) => {
      if (z === 0n) return;
      const { index, value } = this.columns[v];
      for (let t = 0; t < index.length; t++) residual[index[t]] -= fixed.times(value[t], z);
    });
    return residual;
  }
}
