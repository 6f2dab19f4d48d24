import type { Checker } from "@lpfold/core/internal";
import { MOST_LISTED } from "@lpfold/solver-sparse/internal";

/** Following a listed slot costs as much as comparing this many. */
const SLOTS_PER_CHANGE = 12;

/** The slots that have changed since the log was cleared, while they are few. */
export class ChangeLog {
  static readonly BYTES: number = 12 * MOST_LISTED + 256;
  /** Their count, and then the slots. A count beyond `room` says that they are too many. */
  readonly slots: Int32Array;
  readonly room: number;
  private readonly numbers: Float64Array;
  private readonly checker: Checker;

  constructor(checker: Checker) {
    this.checker = checker;
    this.room = Math.min(MOST_LISTED, Math.floor(checker.slots.length / SLOTS_PER_CHANGE));
    this.slots = checker.arena.indices(this.room + 3);
    this.numbers = checker.arena.reals(this.room);
  }

  add(slot: number): void {
    const { slots } = this;
    if (slots[0] <= this.room) slots[++slots[0]] = slot;
  }

  /** Any slot may have changed. */
  overflow(): void {
    this.slots[0] = this.room + 1;
  }

  clear(): void {
    this.slots[0] = 0;
  }

  /** What each listed slot now holds, or undefined if they are too many. */
  read(): Float64Array | undefined {
    const { slots, numbers, checker } = this;
    if (slots[0] > this.room) return undefined;
    const { gather } = checker.arena.kernels;
    gather(slots[0], slots.byteOffset + 4, checker.numbers.byteOffset, numbers.byteOffset);
    return numbers;
  }
}
