import type { FinishedRun } from "./timed-session.js";

/** The bytes of a run's items, and of its result. */
const RUN_BYTES = 2 ** 22;
/** The length of a run while nothing has been measured, and how fast lengths may grow. */
const FIRST_RUN = 8;
const GROWTH = 4;
/** The first item of a run is a jump for the warm start, so slow items get longer runs. */
const FEWEST_ITEMS = 8;
const LONGEST_STRETCH = 5;
/** The mean time of an item forgets over this much work, since the first items are slow. */
const MEMORY_MS = 100;

/** Roughly the memory that plain data takes. An array is judged by its first and last elements. */
function bytesOf(value: unknown): number {
  if (typeof value === "string") return 16 + value.length;
  if (typeof value !== "object" || value === null) return 8;
  if (ArrayBuffer.isView(value)) return 64 + value.byteLength;
  if (Array.isArray(value)) return (value.length * (bytesOf(value[0]) + bytesOf(value.at(-1)))) / 2;
  return Object.values(value).reduce((sum: number, field) => sum + bytesOf(field), 16);
}

/** Learns from finished runs what an item costs, and from that how long a run should be. */
export class RunSizer {
  /** Zero until it has been measured. */
  msPerItem = 0;
  private resultBytes = 0;
  private longest = FIRST_RUN;

  /** Gives the bytes of the run's result. */
  record({ result, count, msPerItem }: FinishedRun<unknown>): number {
    const bytes = bytesOf(result);
    this.resultBytes = bytes / count;
    this.longest = Math.max(this.longest, GROWTH * count);
    if (msPerItem !== undefined) {
      const weight = this.msPerItem > 0 ? Math.min(0.5, (count * msPerItem) / MEMORY_MS) : 1;
      this.msPerItem += weight * (msPerItem - this.msPerItem);
    }
    return bytes;
  }

  /** How many items like this one make a run of about `ms`. */
  runLength(ms: number, item: unknown): number {
    const inTime = ms / this.msPerItem;
    const stretched = Math.max(inTime, Math.min(FEWEST_ITEMS, LONGEST_STRETCH * inTime));
    const inMemory = RUN_BYTES / Math.max(bytesOf(item), this.resultBytes);
    return Math.ceil(Math.min(stretched, inMemory, this.longest));
  }
}
