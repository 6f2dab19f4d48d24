import { InputError, type Lp, type Sense, type Template } from "@lpfold/core";
import {
  type Checker,
  INFINITE,
  packNumbers,
  type SlotMap,
  slotMapOf,
  slotsOf,
} from "@lpfold/core/internal";
import type { Arena } from "@lpfold/linalg/internal";
import { BOUNDS, COSTS, MATRIX } from "./changes.js";
import { vetSlot } from "./vet.js";

/** Flags that the kernels return. */
const CHANGED = 1;
const UNUSUAL = 2;

/** How the inputs fill the slots `from` up to `to`, all of which count as one kind of change. */
interface Part {
  readonly change: number;
  readonly from: number;
  readonly to: number;
  /** Stretches of inputs that are copied as they are: input, slot and length. */
  readonly runs: Int32Array;
  /** The one run that copies the whole part from a staged LP. */
  readonly whole: Int32Array;
  /** The other slots. */
  readonly slot: Int32Array;
  readonly offset: Float64Array;
  readonly start: Int32Array;
  readonly input: Int32Array;
  readonly weight: Float64Array;
}

function planPart(arena: Arena, map: SlotMap, change: number, from: number, to: number): Part {
  const { start, index, value } = map.weights;
  const runs: number[] = [];
  const rest = { slot: [], offset: [], start: [0], input: [], weight: [] } as Record<
    string,
    number[]
  >;
  map.slot.forEach((slot, t) => {
    if (slot < from || slot >= to) return;
    const p = start[t];
    if (start[t + 1] === p + 1 && value[p] === 1 && map.offset[t] === 0) {
      const last = runs.length - 3;
      const length = runs[last + 2];
      if (runs[last] + length === index[p] && runs[last + 1] + length === slot) runs[last + 2]++;
      else runs.push(index[p], slot, 1);
      return;
    }
    for (let q = p; q < start[t + 1]; q++) {
      rest.input.push(index[q]);
      rest.weight.push(value[q]);
    }
    rest.slot.push(slot);
    rest.offset.push(map.offset[t]);
    rest.start.push(rest.input.length);
  });
  return {
    change,
    from,
    to,
    runs: arena.indices(runs),
    whole: arena.indices([from, from, to - from]),
    slot: arena.indices(rest.slot),
    offset: arena.reals(rest.offset),
    start: arena.indices(rest.start),
    input: arena.indices(rest.input),
    weight: arena.reals(rest.weight),
  };
}

/** Writes instances into a checker's numbers, and notes which kinds of number changed. */
export class Loader {
  /** The changes since the owner last cleared this. */
  changed = 0;
  readonly template: Template;
  readonly checker: Checker;
  /** The inputs last loaded. They describe the instance while `onBase` holds. */
  readonly inputs: Float64Array;
  /** Whether the slots that no input reaches hold the base's numbers. */
  onBase = false;
  /** Whether nothing but `write` has touched the numbers since `loadNumbers`. */
  isPatched = false;
  private wroteCosts = false;
  private readonly parts: readonly Part[];
  private readonly usedParts: readonly Part[];
  private readonly staged: Float64Array;

  static bytes(template: Template): number {
    const { slot, weights } = slotMapOf(template);
    const reals = template.inputs.length + slotsOf(template.base).length;
    return 8 * reals + 16 * slot.length + 12 * weights.value.length;
  }

  constructor(template: Template, checker: Checker) {
    const { arena, slots } = checker;
    const map = slotMapOf(template);
    this.template = template;
    this.checker = checker;
    this.inputs = arena.reals(template.defaults);
    this.staged = arena.reals(slots.length);
    this.parts = [
      planPart(arena, map, COSTS, 0, slots.lower),
      planPart(arena, map, BOUNDS, slots.lower, slots.constant),
      planPart(arena, map, COSTS, slots.constant, slots.entries),
      planPart(arena, map, MATRIX, slots.entries, slots.length),
    ];
    this.usedParts = this.parts.filter(({ runs, slot }) => runs.length + slot.length > 0);
    this.loadBase();
  }

  loadInputs(values: Float64Array): void {
    const { inputs, checker, usedParts } = this;
    if (values.length !== inputs.length) {
      throw new InputError(`expected ${inputs.length} input values, got ${values.length}`);
    }
    if (!this.onBase) this.loadBase();
    inputs.set(values);
    const { affineMap, copyRuns } = checker.arena.kernels;
    const x = inputs.byteOffset;
    const out = checker.numbers.byteOffset;
    for (let p = 0; p < usedParts.length; p++) {
      const part = usedParts[p];
      const { runs, slot, offset, start, input, weight } = part;
      const copied = copyRuns(runs.length / 3, runs.byteOffset, x, out, INFINITE);
      const mapped = affineMap(
        slot.length,
        slot.byteOffset,
        offset.byteOffset,
        start.byteOffset,
        input.byteOffset,
        weight.byteOffset,
        x,
        out,
        INFINITE,
      );
      this.finish(part, copied | mapped);
    }
  }

  /** `entries` are the LP's matrix values in the pattern of the base. */
  loadLp(lp: Lp, entries: Float64Array): void {
    packNumbers(lp, this.checker.slots, this.staged, entries);
    this.loadStaged(lp.sense);
  }

  /** Loads all slots, as the start for `write`. */
  loadNumbers(numbers: Float64Array, sense: Sense): void {
    this.staged.set(numbers);
    this.loadStaged(sense);
    this.isPatched = true;
  }

  /** Sets one slot to a vetted value. Call `finishWrites` after the last. */
  write(slot: number, value: number): void {
    const { numbers, slots } = this.checker;
    if (numbers[slot] === value) return;
    numbers[slot] = value;
    if (slot >= slots.entries) this.changed |= MATRIX;
    else if (slot >= slots.lower && slot < slots.constant) this.changed |= BOUNDS;
    else this.wroteCosts = true;
  }

  finishWrites(): void {
    if (!this.wroteCosts) return;
    this.wroteCosts = false;
    this.changed |= COSTS;
    this.checker.refresh();
  }

  private loadStaged(sense: Sense): void {
    const { checker, staged } = this;
    this.finishWrites();
    this.onBase = this.isPatched = false;
    if (sense !== checker.lp.sense) this.changed |= COSTS;
    checker.lp.sense = sense;
    const { copyRuns } = checker.arena.kernels;
    const out = checker.numbers.byteOffset;
    for (const part of this.parts) {
      this.finish(part, copyRuns(1, part.whole.byteOffset, staged.byteOffset, out, INFINITE));
    }
  }

  private loadBase(): void {
    const { base } = this.template;
    this.loadLp(base, base.matrix.value);
    this.onBase = true;
  }

  private finish(part: Part, flags: number): void {
    if (flags & CHANGED) this.changed |= part.change;
    if (flags & UNUSUAL) this.vet(part);
    if (flags & CHANGED && part.change === COSTS) this.checker.refresh();
  }

  private vet({ from, to }: Part): void {
    const { numbers } = this.checker;
    for (let slot = from; slot < to; slot++) {
      numbers[slot] = vetSlot(this.template.base, slot, numbers[slot]);
    }
  }
}
