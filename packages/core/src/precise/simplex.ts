import type { Checker } from "../checker.js";
import { seededRandom } from "../random.js";
import { type Basis, BasisStatus } from "../solver.js";
import { TOLERANCE } from "../tolerances.js";
import { abs } from "./fixed-point.js";
import { InputRounding } from "./input-rounding.js";
import { Vertex } from "./vertex.js";

/** How the simplex ends. A ray is by variable: the weights of an equation, or a direction. */
export type Ending =
  | { readonly status: "optimal" | "limit" }
  | { readonly status: "infeasible" | "unbounded"; readonly ray: Float64Array };

/** Each phase may undo a little of the other's work, where it passes over an entry as rounding. */
const MOST_ROUNDS = 8;
/** After this many steps of length zero in a row, the primal phase chooses at random. */
const STALL = 30;

/** A dual and a primal simplex with no tolerances, for the last few pivots from a solver's basis. */
export class PreciseSimplex {
  readonly vertex: Vertex;
  private readonly checker: Checker;
  private readonly random = seededRandom(1);
  private inputRounding: InputRounding | undefined;

  /** It throws a `RangeError` once `isOver` says so, or if it loses its accuracy. */
  constructor(checker: Checker, start: Basis, isOver: (work: number) => boolean) {
    this.checker = checker;
    this.vertex = new Vertex(checker, start, isOver);
  }

  solve(): Ending {
    const { vertex } = this;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      vertex.computeValues();
      vertex.computePrices();
      if (this.chooseLeaving() >= 0) {
        const ending = this.dualPhase();
        if (ending) return ending;
        vertex.computePrices();
      } else if (this.chooseEntering(false) < 0) {
        return { status: "optimal" };
      }
      const ending = this.primalPhase();
      if (ending) return ending;
    }
    return { status: "limit" };
  }

  doubles(numbers: readonly bigint[]): Float64Array {
    const { fixed } = this.vertex;
    const doubles = new Float64Array(numbers.length);
    for (let v = 0; v < numbers.length; v++) doubles[v] = fixed.toNumber(numbers[v]);
    return doubles;
  }

  private get rounding(): InputRounding {
    return (this.inputRounding ??= new InputRounding(this.checker, this.vertex.fixed));
  }

  /** How far a variable is above its upper limit or, if negative, below its lower one. */
  private excess(v: number): bigint {
    const { values, lower, upper, fixed } = this.vertex;
    const z = values[v];
    if (z < (lower[v] ?? z)) return fixed.clean(z - (lower[v] as bigint));
    return z > (upper[v] ?? z) ? fixed.clean(z - (upper[v] as bigint)) : 0n;
  }

  /** The place of the largest breach, or -1. */
  private chooseLeaving(): number {
    const { basics, fixed } = this.vertex;
    let best = -1;
    let most = 0;
    basics.forEach((v, place) => {
      const size = Math.abs(fixed.toNumber(this.excess(v))) / this.checker.unit[v];
      if (size <= most) return;
      most = size;
      best = place;
    });
    return best;
  }

  /** The variable whose move gains most, or any that gains, or -1. */
  private chooseEntering(atRandom: boolean): number {
    const { vertex, random } = this;
    let best = -1;
    let most = 0;
    vertex.prices.forEach((price, v) => {
      if (price === 0n || !vertex.canMove(v, price < 0n)) return;
      const gain = Math.abs(vertex.fixed.toNumber(price)) * this.checker.unit[v];
      const size = atRandom ? 1 + random.uniform() : gain;
      if (size <= most) return;
      most = size;
      best = v;
    });
    return best;
  }

  /** Pivots until no limit is breached. It works with prices of the right sign, all different. */
  private dualPhase(): Ending | undefined {
    const { vertex, random } = this;
    const { fixed, prices, status } = vertex;
    status.forEach((side, v) => {
      const nudge = (fixed.nudge >> 30n) * BigInt(2 ** 29 + random.below(2 ** 29));
      if (side === BasisStatus.lower) prices[v] = (prices[v] > 0n ? prices[v] : 0n) + nudge;
      else if (side === BasisStatus.upper) prices[v] = (prices[v] < 0n ? prices[v] : 0n) - nudge;
      else prices[v] = 0n;
    });
    for (let place = this.chooseLeaving(); place >= 0; place = this.chooseLeaving()) {
      const leaving = vertex.basics[place];
      const isAbove = this.excess(leaving) > 0n;
      const row = vertex.row(place);
      if (this.mend(place, isAbove, row)) continue;
      const ray = this.doubles(isAbove ? row.map((weight) => -weight) : row);
      if (!this.isRoundingBreach(leaving, ray)) return { status: "infeasible", ray };
      (isAbove ? vertex.upper : vertex.lower)[leaving] = vertex.values[leaving];
    }
    return undefined;
  }

  /** The dual ratio test and its pivot. False if no variable can mend the breach. */
  private mend(place: number, isAbove: boolean, row: bigint[]): boolean {
    const { vertex } = this;
    const { fixed, prices } = vertex;
    const candidates: { v: number; ratio: bigint }[] = [];
    row.forEach((weight, v) => {
      if (weight === 0n || !vertex.canMove(v, weight > 0n === isAbove)) return;
      candidates.push({ v, ratio: abs(fixed.over(prices[v], weight)) });
    });
    candidates.sort((a, b) => Number(a.ratio - b.ratio));
    for (const { v } of candidates) {
      const column = vertex.column(v);
      if (this.isRoundingPivot(place, v, row, column)) continue;
      vertex.exchange(place, isAbove ? BasisStatus.upper : BasisStatus.lower, v, row, column);
      return true;
    }
    return false;
  }

  /** Pivots until no move gains. */
  private primalPhase(): Ending | undefined {
    const { vertex } = this;
    const { prices, lower, upper } = vertex;
    let stalled = 0;
    for (let v = this.chooseEntering(false); v >= 0; v = this.chooseEntering(stalled >= STALL)) {
      const rises = prices[v] < 0n;
      const column = vertex.column(v);
      const far = rises ? upper[v] : lower[v];
      const range = far === undefined ? far : abs(far - vertex.values[v]);
      const step = this.advance(v, column, range, stalled >= STALL);
      stalled = step === 0n ? stalled + 1 : 0;
      if (step !== undefined) continue;
      if (range !== undefined) {
        vertex.move(v, column, rises ? range : -range);
        vertex.status[v] = rises ? BasisStatus.upper : BasisStatus.lower;
        continue;
      }
      const ray = this.direction(v, column).map((rate) => (rises ? rate : 0 - rate));
      if (!this.isRoundingGain(v, ray)) return { status: "unbounded", ray };
      vertex.cost[v] -= prices[v];
      prices[v] = 0n;
    }
    return undefined;
  }

  /** The primal ratio test and its pivot. Gives the step, unless nothing blocks within `range`. */
  private advance(
    entering: number,
    column: bigint[],
    range: bigint | undefined,
    atRandom: boolean,
  ): bigint | undefined {
    const { vertex, random } = this;
    const { fixed, basics, values } = vertex;
    const blocks: { place: number; side: number; step: bigint; merit: number }[] = [];
    column.forEach((rate, place) => {
      if (rate === 0n) return;
      const v = basics[place];
      const falls = rate > 0n === vertex.prices[entering] < 0n;
      const limit = falls ? vertex.lower[v] : vertex.upper[v];
      if (limit === undefined) return;
      const room = fixed.clean(falls ? values[v] - limit : limit - values[v]);
      const step = room > 0n ? fixed.over(room, abs(rate)) : 0n;
      if (range !== undefined && step >= range) return;
      const size = Math.abs(fixed.toNumber(rate)) / this.checker.unit[v];
      const side = falls ? BasisStatus.lower : BasisStatus.upper;
      blocks.push({ place, side, step, merit: atRandom ? random.uniform() : size });
    });
    blocks.sort((a, b) => Number(fixed.clean(a.step - b.step)) || b.merit - a.merit);
    for (const { place, side, step } of blocks) {
      const row = vertex.row(place);
      if (this.isRoundingPivot(place, entering, row, column)) continue;
      vertex.exchange(place, side, entering, row, column);
      return step;
    }
    return undefined;
  }

  /** By variable: the rates of change as a non-basic one rises along its column. */
  private direction(entering: number, column: readonly bigint[]): Float64Array {
    const { basics, fixed } = this.vertex;
    const rates = new Float64Array(this.checker.variables);
    rates[entering] = 1;
    column.forEach((rate, place) => {
      rates[basics[place]] = 0 - fixed.toNumber(rate);
    });
    return rates;
  }

  /** Whether a pivot is what rounding left of a zero, as between rows that were meant to be dependent. */
  private isRoundingPivot(place: number, v: number, row: bigint[], column: bigint[]): boolean {
    const { rounding } = this;
    const pivot = Math.abs(this.vertex.fixed.toNumber(column[place]));
    if (!rounding.hasComputedEntries) return pivot === 0;
    return pivot <= rounding.ofEntries(this.doubles(row), this.direction(v, column));
  }

  private isRoundingBreach(v: number, ray: Float64Array): boolean {
    const { rounding, vertex } = this;
    const { lower, upper } = this.checker;
    const breach = Math.abs(vertex.fixed.toNumber(this.excess(v)));
    const values = this.doubles(vertex.values);
    // Values can be huge by the accident of the basis, which must not excuse a plain breach.
    const most = TOLERANCE.promised * Math.max(1, Math.abs(values[v]));
    const ofEntries = Math.min(most, rounding.ofEntries(ray, values));
    const limitOf = (u: number): number => (ray[u] > 0 ? lower[u] : upper[u]);
    return breach <= ofEntries + rounding.ofSum(ray, limitOf, false);
  }

  private isRoundingGain(v: number, ray: Float64Array): boolean {
    const { rounding, vertex } = this;
    const { cost } = this.checker.lp;
    const isTainted = rounding.ofEntries(this.doubles(vertex.prices), ray) > 0;
    const gain = Math.abs(vertex.fixed.toNumber(vertex.prices[v]));
    return gain <= rounding.ofSum(ray, (u) => cost[u] ?? 0, isTainted);
  }
}
