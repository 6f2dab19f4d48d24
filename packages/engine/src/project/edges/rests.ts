import { slotMapOf } from "@lpfold/core/internal";
import type { Loader } from "../../load/loader.js";

/** The flag by which `copyRuns` says that a number reached its limit. */
const NOT_FINITE = 2;

/** Where the variables that a subspace leaves out rest in the present instance. */
export class Rests {
  /** The slot that each variable rests on. For basic and kept ones it is the slot of zero. */
  readonly slot: Int32Array;
  readonly values: Float64Array;
  private readonly loader: Loader;
  /**
   * The stretches of `values` that are copied from consecutive slots: slot, variable and length.
   * Those that the template's inputs reach come first.
   */
  private readonly runs: Int32Array;
  private readonly isReached: Uint8Array;
  private count = 0;
  private reached = 0;
  /** Whether the other stretches hold the base's numbers. */
  private holdsBase = false;

  static bytes(variables: number): number {
    return 24 * variables;
  }

  constructor(loader: Loader) {
    const { arena, variables, slots } = loader.checker;
    this.loader = loader;
    this.slot = arena.indices(variables);
    this.values = arena.reals(variables);
    this.runs = arena.indices(3 * variables);
    this.isReached = new Uint8Array(slots.constant);
    for (const slot of slotMapOf(loader.template).slot) this.isReached[slot] = 1;
  }

  /** Must follow a change to `slot`. */
  findRuns(): void {
    const { slot, runs, values, isReached } = this;
    const zero = this.loader.checker.slots.length;
    let [front, back] = [0, runs.length];
    for (let v = 0; v < slot.length; ) {
      const first = v;
      if (slot[v] === zero) {
        values[v++] = 0;
        continue;
      }
      let reaches = isReached[slot[v++]];
      for (; slot[v] === slot[v - 1] + 1; v++) reaches |= isReached[slot[v]];
      const at = reaches ? (front += 3) - 3 : (back -= 3);
      runs[at] = slot[first];
      runs[at + 1] = first;
      runs[at + 2] = v - first;
    }
    runs.copyWithin(front, back);
    this.reached = front / 3;
    this.count = (front + runs.length - back) / 3;
    this.holdsBase = false;
  }

  /** Brings `values` up to date, and returns whether all are finite. */
  follow(): boolean {
    const { checker, onBase } = this.loader;
    const flags = checker.arena.kernels.copyRuns(
      onBase && this.holdsBase ? this.reached : this.count,
      this.runs.byteOffset,
      checker.numbers.byteOffset,
      this.values.byteOffset,
      Infinity,
    );
    const isFinite = (flags & NOT_FINITE) === 0;
    this.holdsBase = onBase && isFinite;
    return isFinite;
  }
}
