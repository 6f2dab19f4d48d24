/** Names as positions in a file's bytes. Strings cost time and memory, so they are made last. */
export class NameList {
  count = 0;
  protected readonly bytes: Buffer;
  /** The start and end of each. */
  protected spans: Int32Array = new Int32Array(128);

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  /** Adds the name at `bytes[start..end)`, and gives its number. */
  add(start: number, end: number): number {
    const at = 2 * this.count;
    if (at === this.spans.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.spans);
      this.spans = larger;
    }
    this.spans[at] = start;
    this.spans[at + 1] = end;
    return this.count++;
  }

  name(number: number): string {
    return this.bytes.toString("utf8", this.spans[2 * number], this.spans[2 * number + 1]);
  }

  all(): string[] {
    const names: string[] = [];
    for (let number = 0; number < this.count; number++) names.push(this.name(number));
    return names;
  }
}

/** Numbers the names in a file by their bytes. */
export class NameTable extends NameList {
  /** Open addressing. A slot is two numbers: the name's number + 1 (0 if free), and its hash. */
  private slots = new Int32Array(2 * 256);

  /** The number of the name at `bytes[start..end)`, or -1. */
  find(start: number, end: number): number {
    return this.slots[this.slotOf(start, end, this.hash(start, end))] - 1;
  }

  /** The number of the name, which is the next unused one if the name is new. */
  intern(start: number, end: number): number {
    const hash = this.hash(start, end);
    const slot = this.slotOf(start, end, hash);
    const { slots } = this;
    if (slots[slot] > 0) return slots[slot] - 1;
    const number = this.add(start, end);
    slots[slot] = number + 1;
    slots[slot + 1] = hash;
    if (this.count * 3 > slots.length) this.grow();
    return number;
  }

  /** FNV-1a, with the high bits folded into the low ones that pick the slot. */
  private hash(start: number, end: number): number {
    const { bytes } = this;
    let hash = 0x811c9dc5 | 0;
    for (let p = start; p < end; p++) hash = Math.imul(hash ^ bytes[p], 0x01000193);
    return hash ^ (hash >>> 15);
  }

  private slotOf(start: number, end: number, hash: number): number {
    const { bytes, slots, spans } = this;
    const mask = slots.length - 1;
    const length = end - start;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot] === 0) return slot;
      if (slots[slot + 1] !== hash) continue;
      const other = spans[2 * slots[slot] - 2];
      if (spans[2 * slots[slot] - 1] - other !== length) continue;
      let k = 0;
      while (k < length && bytes[start + k] === bytes[other + k]) k++;
      if (k === length) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1] << 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
