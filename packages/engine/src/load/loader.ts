import { InputError, type Lp, type Sense, type Template } from "@lpfold/core";
import { type Checker, INFINITE, packNumbers, slotMapOf, slotsOf } from "@lpfold/core/internal";
import { ChangeLog } from "./change-log.js";
import { BOUNDS, COSTS, changeAt, EVERYTHING } from "./changes.js";
import { type LoadPlan, type Part, planLoading, ROUTE } from "./load-plan.js";
import { vetSlot } from "./vet.js";

/** Flags that the kernels return. */
const CHANGED = 1;
const UNUSUAL = 2;

/** Writes instances into a checker's numbers, and notes which kinds of number changed. */
export class Loader {
  /** The changes since the owner last cleared this. */
  changed = 0;
  /** For the one solver that follows single slots, and clears it. */
  readonly log: ChangeLog;
  readonly template: Template;
  readonly checker: Checker;
  /** The inputs last loaded. They describe the instance while `onBase` holds. */
  readonly inputs: Float64Array;
  /** Whether the slots that no input reaches hold the base's numbers. */
  onBase = true;
  /** Whether nothing but `write` has touched the numbers since `loadNumbers`. */
  isPatched = false;
  private written = 0;
  /** A loader that only gets writes has no need of it. */
  private plan: LoadPlan | undefined;

  static bytes(template: Template): number {
    const { slot, weights } = slotMapOf(template);
    const reals = 4 * template.inputs.length + slotsOf(template.base).length;
    return 8 * reals + 16 * slot.length + 12 * weights.value.length + ChangeLog.BYTES;
  }

  /** The checker must be new, and made from the template's base. */
  constructor(template: Template, checker: Checker) {
    this.template = template;
    this.checker = checker;
    this.log = new ChangeLog(checker);
    this.inputs = checker.arena.reals(template.defaults);
    this.vet(0, checker.slots.length);
    if (template.inputs.length > 0) this.plan = planLoading(template, checker);
  }

  loadInputs(values: Float64Array): void {
    const { inputs, checker } = this;
    const { usedParts, routes, held } = (this.plan ??= planLoading(this.template, checker));
    if (values.length !== inputs.length) {
      throw new InputError(`expected ${inputs.length} input values, got ${values.length}`);
    }
    if (!this.onBase) this.loadBase();
    inputs.set(values);
    const { affineMap, copyRuns, scatterChanges } = checker.arena.kernels;
    const x = inputs.byteOffset;
    const out = checker.numbers.byteOffset;
    if (routes) {
      const flags = scatterChanges(
        inputs.length,
        x,
        held.byteOffset,
        routes.byteOffset,
        out,
        BOUNDS,
        INFINITE,
        this.log.slots.byteOffset,
        this.log.room,
      );
      this.changed |= flags & EVERYTHING;
      if (flags & COSTS) checker.refresh();
      if (flags < 0) this.vetScattered(held);
    }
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
    this.log.add(slot);
    this.written |= changeAt(slots, slot);
  }

  /** `changed` has the changes that the caller has made to the checker's numbers by itself. */
  finishWrites(changed = 0): void {
    const written = this.written | changed;
    this.written = 0;
    if (changed !== 0) this.log.overflow();
    this.changed |= written;
    if (written & COSTS) this.checker.refresh();
  }

  private leaveBase(sense: Sense): void {
    const { lp } = this.checker;
    this.finishWrites();
    this.plan?.held.fill(NaN);
    this.log.overflow();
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
    if (flags & CHANGED) {
      this.changed |= part.change;
      this.log.overflow();
    }
    if (flags & UNUSUAL) this.vet(part.from, part.to);
    if (flags & CHANGED && part.change === COSTS) this.checker.refresh();
  }

  /** Vets the slots of the inputs just copied, as others may hold what an earlier instance left. */
  private vetScattered(held: Float64Array): void {
    const routes = this.plan?.routes as Int32Array;
    held.fill(NaN);
    for (let at = 0; at < routes.length; at += ROUTE) {
      if (routes[at + 2] === 0) continue;
      this.vet(routes[at], routes[at] + 1);
      this.vet(routes[at + 1], routes[at + 1] + 1);
    }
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
