import type { LpData } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import { passWork } from "../../route/work.js";
import type { Products } from "./products.js";

/** The work of adding one number of a stored line. */
const CELL_WORK = 0.25;
/** The lines are used if they take at most this share of a sweep's work. */
const MOST_SHARE = 0.5;
/** Lines are made once this many solves have had the same costs. */
const STEADY = 8;

const mostCells = (lp: LpData): number => Math.min(2 ** 21, 8 * passWork(lp));

/**
 * The whole LP's duals are affine in the reduced LP's. Where few of those are not zero and the
 * costs stay, adding one stored line for each is quicker than a sweep.
 */
export class DualMap {
  private readonly checker: Checker;
  private readonly products: Products;
  /** A line for the costs alone, and then one for each kept row that has had a dual. */
  private readonly lines: Float64Array;
  /** By kept row: the number of its line, or zero. */
  private readonly lineOf: Int32Array;
  private made = 0;
  private hasCosts = false;
  private steady = 0;

  static bytes(lp: LpData): number {
    return 8 * mostCells(lp);
  }

  constructor(checker: Checker, products: Products) {
    this.checker = checker;
    this.products = products;
    this.lines = checker.arena.reals(mostCells(checker.lp));
    this.lineOf = new Int32Array(checker.lp.matrix.rows);
  }

  /** The basis or the matrix has changed. */
  forget(): void {
    if (this.made > 0) this.lineOf.fill(0);
    this.made = 0;
    this.forgetCosts();
  }

  forgetCosts(): void {
    this.hasCosts = false;
    this.steady = 0;
  }

  /**
   * Writes to `duals`, in the checker's arena, what `products.backward` would give for the rows under
   * the LP's costs. Returns false if that sweep is the better way.
   */
  apply(rows: Int32Array, weights: Float64Array, factor: number, duals: Float64Array): boolean {
    const { lines, lineOf, products } = this;
    const { length } = duals;
    if (++this.steady <= STEADY) return false;
    let [used, missing] = [1, 0];
    for (let t = 0; t < rows.length; t++) {
      if (weights[t] === 0) continue;
      used++;
      if (lineOf[t] === 0) missing++;
    }
    const work = CELL_WORK * used * length;
    const { count, lead } = products.map.sweep;
    if (work > MOST_SHARE * (count - lead)) return false;
    if ((1 + this.made + missing) * length > lines.length) return false;
    if (!this.hasCosts) {
      lines.set(products.priceCosts(false));
      this.hasCosts = true;
    }
    duals.set(lines.subarray(0, length));
    const { axpy } = this.checker.arena.kernels;
    for (let t = 0; t < rows.length; t++) {
      if (weights[t] === 0) continue;
      const line = (lineOf[t] ||= this.makeLine(rows[t]));
      axpy(length, factor * weights[t], lines.byteOffset + 8 * line * length, duals.byteOffset);
    }
    products.work += work;
    return true;
  }

  private makeLine(variable: number): number {
    const row = this.products.wholeRow(variable).subarray(this.checker.columns);
    this.lines.set(row, ++this.made * row.length);
    return this.made;
  }
}
