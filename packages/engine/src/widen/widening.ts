import { BasisStatus, type SolverResult } from "@lpfold/core";
import { type Checker, TOLERANCE } from "@lpfold/core/internal";
import type { Prices } from "../prove/drafts.js";
import type { Widening } from "../project/subspace.js";
import type { Reduction } from "../project/edges/reduction.js";

/** A rate of change below this, in the variables' units and beside the largest, is rounding. */
const LEAST_RATE = 1e-9;
/** A wide subspace may gain this share of its columns in one round. */
const COLUMN_SHARE = 0.03;

interface Candidate {
  readonly variable: number;
  /** The higher, the sooner it is kept. */
  readonly merit: number;
}

/** What carries out a widening's choices. */
interface Keeper extends Pick<Widening, "regret"> {
  /** Returns whether there was room for them. */
  readonly keep: (variables: number[]) => boolean;
}

/** Chooses which variables a subspace of edges should keep next. */
export class EdgeWidening implements Widening {
  readonly regret: () => void;
  private readonly checker: Checker;
  private readonly reduction: Reduction;
  private readonly keep: (variables: number[]) => boolean;

  constructor(checker: Checker, reduction: Reduction, { keep, regret }: Keeper) {
    this.regret = regret;
    this.checker = checker;
    this.reduction = reduction;
    this.keep = keep;
  }

  /** A basic variable outside its bounds becomes a row. */
  byBreaches(count: number, most: number): boolean {
    const { found, point, lower, upper, unit } = this.checker;
    const candidates: Candidate[] = [];
    for (let t = 0; t < count; t++) {
      const v = found[t];
      const breach = Math.max(lower[v] - point[v], point[v] - upper[v]);
      if (this.isLooseBasic(v)) candidates.push({ variable: v, merit: breach / unit[v] });
    }
    return this.keepBest(candidates, most);
  }

  /** A resting variable whose price points away from its bound becomes a column. */
  byPrices(prices: Prices, count: number, most: number): boolean {
    const { found, unit, lp } = this.checker;
    const sign = lp.sense === "min" ? 1 : -1;
    const candidates: Candidate[] = [];
    for (let t = 0; t < count; t++) {
      const v = found[t];
      if (!this.canMove(v, -sign * prices.all[v])) continue;
      candidates.push({ variable: v, merit: Math.abs(prices.all[v]) * unit[v] });
    }
    return this.keepBest(candidates, this.mostColumns(most));
  }

  byRay({ status, ray }: SolverResult, most: number): boolean {
    if (!ray) return false;
    if (status === "infeasible") return this.keepBest(this.relieving(ray), this.mostColumns(most));
    return this.keepBest(this.blocking(ray), most);
  }

  /** Keeps the resting variables that the optimum moves, and the basic ones that it prices. */
  byOptimum(prices: Prices): void {
    const { point, unit, variables, costSize } = this.checker;
    const { reduction } = this;
    const moved = (v: number): boolean =>
      Math.abs(point[v] - reduction.restingValue(v)) >
      TOLERANCE.repair * Math.max(unit[v], Math.abs(point[v]));
    const priced = (v: number): boolean =>
      Math.abs(prices.all[v]) * unit[v] > TOLERANCE.noise * Math.min(1, costSize);
    const missing: number[] = [];
    for (let v = 0; v < variables; v++) {
      if (reduction.isKept[v]) continue;
      if (this.isLooseBasic(v) ? priced(v) : moved(v)) missing.push(v);
    }
    if (missing.length > 0) this.keep(missing);
  }

  /**
   * The weights prove that their sum of kept rows cannot rise enough. These are the resting
   * variables that can raise it, the cheapest for its effect first, as in a dual ratio test.
   */
  private relieving(weights: Float64Array): Candidate[] {
    const { unit, variables } = this.checker;
    const { rowVariable } = this.reduction;
    const prices = this.reduction.referencePrices().slice();
    const rates = this.reduction.combineRows(weights);
    const size = weights.reduce(
      (most, w, t) => Math.max(most, Math.abs(w) * unit[rowVariable[t]]),
      0,
    );
    const candidates: Candidate[] = [];
    for (let v = 0; v < variables; v++) {
      if (Math.abs(rates[v]) * unit[v] <= LEAST_RATE * size || !this.canMove(v, rates[v])) continue;
      candidates.push({ variable: v, merit: -Math.abs(prices[v] / rates[v]) });
    }
    return candidates;
  }

  /** The basic variables whose bounds would stop the ray, nearest to the last point first. */
  private blocking(ray: Float64Array): Candidate[] {
    const { checker } = this;
    const { point, values, lower, upper, unit, variables } = checker;
    const last = point.slice();
    this.reduction.lift(ray, false, values);
    checker.completePoint(point);
    const size = point.reduce((most, rate, v) => Math.max(most, Math.abs(rate) / unit[v]), 0);
    const candidates: Candidate[] = [];
    for (let v = 0; v < variables; v++) {
      const rate = point[v];
      if (Math.abs(rate) <= LEAST_RATE * size * unit[v] || !this.isLooseBasic(v)) continue;
      const reach = ((rate > 0 ? upper[v] : lower[v]) - last[v]) / rate;
      if (reach < Infinity) candidates.push({ variable: v, merit: -reach });
    }
    point.set(last);
    return candidates;
  }

  /** Any number of columns costs at most a sweep for each row, so with few rows, take many. */
  private mostColumns(most: number): number {
    const { rows, columns } = this.reduction.lp.matrix;
    const share = COLUMN_SHARE * columns;
    return share > rows ? most + share : most;
  }

  private isLooseBasic(variable: number): boolean {
    const { basis, isKept } = this.reduction;
    return basis[variable] === BasisStatus.basic && !isKept[variable];
  }

  /** Whether the variable rests, and its bounds leave room in the direction of that sign. */
  private canMove(variable: number, direction: number): boolean {
    const { reduction, checker } = this;
    if (reduction.basis[variable] === BasisStatus.basic || reduction.isKept[variable]) return false;
    const value = reduction.restingValue(variable);
    return direction > 0 ? value < checker.upper[variable] : value > checker.lower[variable];
  }

  private keepBest(candidates: Candidate[], most: number): boolean {
    if (candidates.length === 0) return false;
    if (candidates.length > most) candidates.sort((a, b) => b.merit - a.merit);
    return this.keep(candidates.slice(0, most).map(({ variable }) => variable));
  }
}
