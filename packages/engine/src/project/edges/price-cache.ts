import type { LpData } from "@lpfold/core";
import { Checker, type Prices } from "@lpfold/core/internal";

const MOST_ENTRIES = 256;
const MOST_BYTES = 16 * 2 ** 20;
/** A key earns an entry of its own once its prices have been computed this often. */
const ADMITTED_AFTER = 3;
/** How many keys are counted at a time: a power of two. */
const COUNTED = 1024;

const entriesFor = (lp: LpData): number =>
  Math.max(2, Math.min(MOST_ENTRIES, Math.floor(MOST_BYTES / Checker.priceBytes(lp))));

/**
 * Prices depend on the costs, the matrix and the reduced LP's duals, but not on the bounds. So
 * while only bounds change, they are filed under a hash of those duals. Any entry is a true pair
 * of duals and reduced costs, so a collision can cost time but never give a wrong proof.
 *
 * Entry 0 takes the keys that have not recurred. Writing each of them to fresh memory would cost
 * more in page faults and cache misses than computing them does.
 */
export class PriceCache {
  private readonly checker: Checker;
  private readonly entries: Prices[] = [];
  private readonly keys: Int32Array;
  private readonly countedKey = new Int32Array(COUNTED);
  private readonly count = new Uint8Array(COUNTED);
  /** How many keys have been admitted. They take the other entries in turn. */
  private admitted = 0;
  private reusable = false;

  static bytes(lp: LpData): number {
    return entriesFor(lp) * Checker.priceBytes(lp);
  }

  constructor(checker: Checker) {
    this.checker = checker;
    this.keys = new Int32Array(entriesFor(checker.lp)).fill(-1);
  }

  find(key: number): Prices | undefined {
    const { keys } = this;
    const used = Math.min(keys.length, this.admitted + 1);
    for (let t = 0; t < used; t++) if (keys[t] === key) return this.entries[t];
    return undefined;
  }

  /** An entry for the caller to fill. */
  claim(key: number): Prices {
    const { countedKey, count, keys } = this;
    const place = key & (COUNTED - 1);
    count[place] = countedKey[place] === key ? Math.min(ADMITTED_AFTER, count[place] + 1) : 1;
    countedKey[place] = key;
    const admit = this.reusable && count[place] === ADMITTED_AFTER;
    const t = admit ? 1 + (this.admitted++ % (keys.length - 1)) : 0;
    this.reusable = true;
    keys[t] = key;
    return (this.entries[t] ??= this.checker.allocatePrices());
  }

  clear(): void {
    this.keys[0] = -1;
    this.admitted = 0;
    this.reusable = false;
  }
}
