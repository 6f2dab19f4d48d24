import { createTemplate, type Lp, type SparseMatrix, type Template } from "@lpfold/core";
import { INFINITE, slotMapOf, slotsOf } from "@lpfold/core/internal";
import { changeAt } from "./changes.js";
import { vetSlot } from "./vet.js";

/** A template's parameters, each of which adds multiples of its value to some slots. */
export class Parameters {
  readonly names: readonly string[];
  readonly values: Float64Array;
  /** Column t of `weights` moves `slots[t]`, which is -1 once it has been removed. */
  private slots: Int32Array;
  private readonly weights: SparseMatrix;

  constructor({ base, inputs }: Template) {
    const parameters = inputs.filter((input) => "terms" in input);
    const { slot, weights } = slotMapOf(createTemplate(base, parameters));
    this.names = parameters.map(({ name }) => name);
    this.values = new Float64Array(parameters.length);
    this.slots = slot;
    this.weights = weights;
  }

  /**
   * Writes each slot that they reach to `out`: its value in `numbers`, which are `lp`'s, plus their
   * share. Returns what that changed. Without `out` it only throws for a value that is no good.
   */
  apply(lp: Lp, numbers: Float64Array, out?: Float64Array): number {
    const { slots, values } = this;
    if (slots.length === 0) return 0;
    const { start, index, value } = this.weights;
    const layout = slotsOf(lp);
    let changed = 0;
    for (let t = 0, p = 0; t < slots.length; t++) {
      const slot = slots[t];
      let sum = slot < 0 ? 0 : numbers[slot];
      for (const end = start[t + 1]; p < end; p++) sum += value[p] * values[index[p]];
      if (slot < 0) continue;
      if (!(Math.abs(sum) < INFINITE)) sum = vetSlot(lp, slot, sum);
      if (out === undefined || out[slot] === sum) continue;
      out[slot] = sum;
      changed |= changeAt(layout, slot);
    }
    return changed;
  }

  /** Follows a change of shape. */
  move(newSlot: (old: number) => number): void {
    if (this.slots.length > 0) this.slots = this.slots.map((s) => (s < 0 ? s : newSlot(s)));
  }
}
