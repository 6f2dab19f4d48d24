import { createTemplate, type Lp, type SparseMatrix, type Template } from "@lpfold/core";
import { INFINITE, slotMapOf } from "@lpfold/core/internal";
import { vetSlot } from "./vet.js";

/** What takes the numbers of an instance. */
export interface SlotWriter {
  write(slot: number, value: number): void;
}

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

  /** Writes each slot that they reach: its value in `numbers`, which are `lp`'s, plus their share. */
  apply(lp: Lp, numbers: Float64Array, writer: SlotWriter): void {
    const { slots, values } = this;
    const { start, index, value } = this.weights;
    for (let t = 0; t < slots.length; t++) {
      const slot = slots[t];
      if (slot < 0) continue;
      let sum = numbers[slot];
      for (let p = start[t]; p < start[t + 1]; p++) sum += value[p] * values[index[p]];
      writer.write(slot, Math.abs(sum) < INFINITE ? sum : vetSlot(lp, slot, sum));
    }
  }

  /** Follows a change of shape. */
  move(newSlot: (old: number) => number): void {
    if (this.slots.length > 0) this.slots = this.slots.map((s) => (s < 0 ? s : newSlot(s)));
  }
}
