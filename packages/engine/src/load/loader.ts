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
import { BOUNDS, COSTS, changeAt, MATRIX } from "./changes.js";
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

/** What loading inputs or whole LPs takes. A loader that only gets writes has no need of it. */
interface LoadPlan {
  readonly staged: Float64Array;
  readonly parts: readonly Part[];
  readonly usedParts: readonly Part[];
}

function planLoading(template: Template, { arena, slots }: Checker): LoadPlan {
  const map = slotMapOf(template);
  const parts = [
    planPart(arena, map, COSTS, 0, slots.lower),
    planPart(arena, map, BOUNDS, slots.lower, slots.constant),
    planPart(arena, map, COSTS, slots.constant, slots.entries),
    planPart(arena, map, MATRIX, slots.entries, slots.length),
  ];
  const usedParts = parts.filter(({ runs, slot }) => runs.length + slot.length > 0);
  return { staged: arena.reals(slots.length), parts, usedParts };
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
  onBase = true;
  /** Whether nothing but `write` has touched the numbers since `loadNumbers`. */
  isPatched = false;
  private written = 0;
  private plan: LoadPlan | undefined;

  static bytes(template: Template): number {
    const { slot, weights } = slotMapOf(template);
    const reals = template.inputs.length + slotsOf(template.base).length;
    return 8 * reals + 16 * slot.length + 12 * weights.value.length;
  }

  /** The checker must be new, and made from the template's base. */
  constructor(template: Template, checker: Checker) {
    this.template = template;
    this.checker = checker;
    this.inputs = checker.arena.reals(template.defaults);
    this.vet(0, checker.slots.length);
  }

  loadInputs(values: Float64Array): void {
    const { inputs, checker } = this;
    const { usedParts } = (this.plan ??= planLoading(this.template, checker));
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
    const { checker } = this;
    const { staged, parts } = (this.plan ??= planLoading(this.template, checker));
    packNumbers(lp, checker.slots, staged, entries);
    this.leaveBase(lp.sense);
    const { copyRuns } = checker.arena.kernels;
    const out = checker.numbers.byteOffset;
    for (const part of parts) {
      this.finish(part, copyRuns(1, part.whole.byteOffset, staged.byteOffset, out, INFINITE));
    }
  }

  /** Loads vetted values for all slots, as the start for `write`. */
  loadNumbers(numbers: Float64Array, sense: Sense): void {
    const held = this.checker.numbers;
    this.leaveBase(sense);
    for (let slot = 0; slot < numbers.length; slot++) {
      if (held[slot] !== numbers[slot]) this.write(slot, numbers[slot]);
    }
    this.isPatched = true;
  }

  /** Sets one slot to a vetted value. Call `finishWrites` after the last. */
  write(slot: number, value: number): void {
    const { numbers, slots } = this.checker;
    if (numbers[slot] === value) return;
    numbers[slot] = value;
    this.written |= changeAt(slots, slot);
  }

  /** `changed` has the changes that the caller has made to the checker's numbers by itself. */
  finishWrites(changed = 0): void {
    const written = this.written | changed;
    this.written = 0;
    this.changed |= written;
    if (written & COSTS) this.checker.refresh();
  }

  private leaveBase(sense: Sense): void {
    const { lp } = this.checker;
    this.finishWrites();
    this.onBase = this.isPatched = false;
    if (sense !== lp.sense) this.changed |= COSTS;
    lp.sense = sense;
  }

  private loadBase(): void {
    const { base } = this.template;
    this.loadLp(base, base.matrix.value);
    this.onBase = true;
  }

  private finish(part: Part, flags: number): void {
    if (flags & CHANGED) this.changed |= part.change;
    if (flags & UNUSUAL) this.vet(part.from, part.to);
    if (flags & CHANGED && part.change === COSTS) this.checker.refresh();
  }

  private vet(from: number, to: number): void {
    const { numbers, slots } = this.checker;
    for (let slot = from; slot < to; slot++) {
      const size = Math.abs(numbers[slot]);
      if (size < INFINITE || (size === Infinity && slot >= slots.lower && slot < slots.constant))
        continue;
      numbers[slot] = vetSlot(this.template.base, slot, numbers[slot]);
    }
  }
}
