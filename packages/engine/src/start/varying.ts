import type { Slots } from "@lpfold/core/internal";

/** A limit beyond this counts as this, so that sums of differences stay finite. */
const FARTHEST = 1e12;

const KIND = { cost: 0, lower: 1, upper: 2 } as const;
const KINDS = 3;

/** The code by which a model names a cost's or a limit's slot. */
export function codeOfSlot(slot: number, { lower, upper }: Slots): number {
  if (slot < lower) return KINDS * slot + KIND.cost;
  return slot < upper ? KINDS * (slot - lower) + KIND.lower : KINDS * (slot - upper) + KIND.upper;
}

export function slotOfCode(code: number, { lower, upper }: Slots): number {
  return [0, lower, upper][code % KINDS] + Math.floor(code / KINDS);
}

/** The code of the same number of another variable, or a negative one if `to` has none. */
export function moveCode(code: number, to: Int32Array): number {
  return KINDS * to[Math.floor(code / KINDS)] + (code % KINDS);
}

export function isCode(code: number, columns: number, variables: number): boolean {
  return code >= 0 && code < KINDS * (code % KINDS === KIND.cost ? columns : variables);
}

export function clampLimit(value: number): number {
  return value > FARTHEST ? FARTHEST : value < -FARTHEST ? -FARTHEST : value;
}

export function unclampLimit(value: number): number {
  return Math.abs(value) > FARTHEST / 2 ? value * Infinity : value;
}

/** The costs and limits that differ between instances, as far as is known. The list only grows. */
export class Varying {
  readonly slot: number[] = [];
  /** What each is measured from. */
  readonly origin: number[] = [];
  costs = false;
  limits = false;
  private readonly slots: Slots;
  /** The numbers when the search began, with NaN for those that are listed. */
  private readonly unlisted: Float64Array;

  constructor(numbers: Float64Array, slots: Slots) {
    this.slots = slots;
    this.unlisted = numbers.slice(0, slots.constant);
  }

  /** Lists a slot, unless it is listed already or holds neither a cost nor a limit. */
  add(slot: number, origin: number = this.unlisted[slot]): void {
    if (slot >= this.slots.constant || Number.isNaN(this.unlisted[slot])) return;
    this.unlisted[slot] = NaN;
    this.slot.push(slot);
    this.origin.push(Math.abs(origin) < FARTHEST ? origin : 0);
    if (slot < this.slots.lower) this.costs = true;
    else this.limits = true;
  }

  /** Lists the slots in which an instance differs from the first. */
  discover(numbers: Float64Array): void {
    const { unlisted } = this;
    for (let slot = 0; slot < unlisted.length; slot++) {
      if (numbers[slot] !== unlisted[slot]) this.add(slot);
    }
  }
}
