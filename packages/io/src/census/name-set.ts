/** No table has more slots than this, which take 128 MiB. */
const MOST_SLOTS = 2 ** 24;

/** Tells names apart by a hash of 63 bits. Past its room it takes no more, so it never counts too many. */
export class NameSet {
  count = 0;
  /** Open addressing. A slot is two hashes, of which the second is odd, or zero if it is free. */
  private readonly slots: Int32Array;
  private first = 0;
  private second = 0;

  constructor(room: number) {
    const slots = 2 ** Math.ceil(Math.log2(1.5 * room + 8));
    this.slots = new Int32Array(2 * Math.min(MOST_SLOTS, slots));
  }

  has(bytes: Buffer, start: number, end: number): boolean {
    return this.slots[this.slotOf(bytes, start, end) + 1] !== 0;
  }

  /** Returns how many names there are. */
  add(bytes: Buffer, start: number, end: number): number {
    const { slots } = this;
    const slot = this.slotOf(bytes, start, end);
    if (slots[slot + 1] !== 0 || 8 * this.count >= 3 * slots.length) return this.count;
    slots[slot] = this.first;
    slots[slot + 1] = this.second;
    return ++this.count;
  }

  private slotOf(bytes: Buffer, start: number, end: number): number {
    const { slots } = this;
    let [first, second] = [0x811c9dc5 | 0, 1];
    for (let p = start; p < end; p++) {
      first = Math.imul(first ^ bytes[p], 0x01000193);
      second = Math.imul((second ^ (second >>> 13)) + bytes[p], 0x5bd1e995);
    }
    this.first = first;
    this.second = second |= 1;
    const mask = slots.length - 1;
    let slot = ((first ^ (first >>> 15)) << 1) & mask;
    while (slots[slot + 1] !== 0 && (slots[slot] !== first || slots[slot + 1] !== second)) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }
}
