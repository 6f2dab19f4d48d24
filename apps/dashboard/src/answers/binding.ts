// A limit binds when moving it would change the optimum: its dual or reduced cost is not zero.
import { type Template, targetName } from "@lpfold/core";
import {
  applySlotMap,
  packNumbers,
  type Slots,
  slotMapOf,
  slotsOf,
  targetOfSlot,
} from "@lpfold/core/internal";
import type { BindingLimit, LimitGroup } from "./layout.js";

/** A price below this share of the instance's largest dual is rounding. */
const NO_PRICE = 1e-11;
/** A column this near to a bound, relatively, rests on it. */
const AT_BOUND = 1e-7;

export interface Priced {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** Counts how often each limit binds, and at what price. */
export class BindingTally {
  private readonly template: Template;
  private readonly slots: Slots;
  /** The numbers of the instance at hand. */
  private readonly numbers: Float64Array;
  private readonly prices: Float64Array;
  // By slot. An equality has no side, and is counted in the slot of its row's number.
  private readonly count: Uint32Array;
  private readonly sum: Float64Array;
  private readonly peak: Float64Array;
  private readonly peakPosition: Uint32Array;
  private readonly wasNotZero: Uint8Array;

  constructor(template: Template) {
    this.template = template;
    this.slots = slotsOf(template.base);
    this.numbers = packNumbers(template.base, this.slots);
    this.prices = new Float64Array(this.slots.columns);
    const length = this.slots.constant + template.base.matrix.rows;
    this.count = new Uint32Array(length);
    this.sum = new Float64Array(length);
    this.peak = new Float64Array(length);
    this.peakPosition = new Uint32Array(length);
    this.wasNotZero = new Uint8Array(length);
  }

  /**
   * Gives the reduced costs with 0 for each column that is not at its bound, where any other number
   * is rounding. They hold until the next call.
   */
  add(
    position: number,
    inputs: Float64Array,
    { values, duals, reducedCosts }: Priced,
  ): Float64Array {
    const { numbers, prices } = this;
    const { columns, lower, upper, constant } = this.slots;
    applySlotMap(slotMapOf(this.template), inputs, numbers);
    let largest = 0;
    for (let i = 0; i < duals.length; i++) largest = Math.max(largest, Math.abs(duals[i]));
    const noise = NO_PRICE * largest;
    // Raising a lower limit that binds makes the objective worse.
    const worse = this.template.base.sense === "min" ? 1 : -1;

    for (let j = 0; j < columns; j++) {
      const price = reducedCosts[j];
      const slot = (worse * price > 0 ? lower : upper) + j;
      const rests = Math.abs(values[j] - numbers[slot]) <= AT_BOUND * (1 + Math.abs(values[j]));
      prices[j] = rests ? price : 0;
      if (!(Math.abs(prices[j]) > noise)) continue;
      if (numbers[slot] !== 0 || slot >= upper) this.wasNotZero[slot] = 1;
      this.note(slot, price, position);
    }
    for (let i = 0, v = columns; i < duals.length; i++, v++) {
      const price = duals[i];
      if (!(Math.abs(price) > noise)) continue;
      const slot = (worse * price > 0 ? lower : upper) + v;
      if (numbers[lower + v] === numbers[upper + v]) this.note(constant + i, price, position);
      else if (Number.isFinite(numbers[slot])) this.note(slot, price, position);
    }
    return prices;
  }

  /** The most frequent first, and among those the dearest. */
  limits(): BindingLimit[] {
    const found: BindingLimit[] = [];
    for (const [slot, count] of this.count.entries()) {
      if (count === 0) continue;
      const [meanPrice, peakPrice] = [this.sum[slot] / count, this.peak[slot]];
      const position = this.peakPosition[slot];
      found.push({ ...this.describe(slot), count, meanPrice, peakPrice, position });
    }
    return found.sort((a, b) => b.count - a.count || Math.abs(b.meanPrice) - Math.abs(a.meanPrice));
  }

  private note(slot: number, price: number, position: number): void {
    this.count[slot]++;
    this.sum[slot] += price;
    if (Math.abs(price) <= Math.abs(this.peak[slot])) return;
    this.peak[slot] = price;
    this.peakPosition[slot] = position;
  }

  private describe(slot: number): { target: string; group: LimitGroup } {
    const { base } = this.template;
    const row = slot - this.slots.constant;
    if (row >= 0) return { target: targetName({ kind: "rhs", row }, base), group: "equalities" };
    const target = targetOfSlot(base, slot);
    const group = "row" in target ? "rows" : this.wasNotZero[slot] ? "bounds" : "zeros";
    return { target: targetName(target, base), group };
  }
}
