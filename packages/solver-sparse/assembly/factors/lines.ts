// The rows or the columns of the nucleus: lists that may grow, filed by their length.
import { enlarged, indices, Indices, reals, Reals, take, unset } from "../memory";

/** Room for fill, beyond a line's first length. */
export const SLACK = 4;
/** A line that outgrows its room gets a power of two. */
const SIZES = 32;

@unmanaged
export class Lines {
  start: Indices;
  length: Indices;
  limit: Indices;
  index: Indices;
  /** Only columns hold values. */
  value: Reals;
  hasValues: bool;
  used: i32;
  room: i32;
  /** By length: the first line of a doubly linked list, or −1. */
  first: Indices;
  next: Indices;
  /** A line, or for the first of a list −2 − its length. */
  previous: Indices;
  /** By k: a stretch of the store with room for 2^k items that no line holds. It names the next. */
  vacant: Indices;

  reset(longest: i32): void {
    this.used = 0;
    unset(this.first, longest + 2);
    unset(this.vacant, SIZES);
  }

  /** Begins an empty line, with room for this many items. */
  open(line: i32, room: i32): void {
    this.length[line] = 0;
    this.start[line] = this.claim(room);
    this.limit[line] = this.used;
  }

  /** Makes sure that the line can take more items. */
  stretch(line: i32, more: i32): void {
    const length = this.length[line];
    const from = this.start[line];
    if (from + length + more <= this.limit[line]) return;
    const size = 32 - clz(length + more + SLACK);
    let to = this.vacant[size];
    if (to >= 0) this.vacant[size] = this.index[to];
    else to = this.claim(1 << size);
    for (let t = 0; t < length; t++) {
      this.index[to + t] = this.index[from + t];
      if (this.hasValues) this.value[to + t] = this.value[from + t];
    }
    this.release(line);
    this.start[line] = to;
    this.limit[line] = to + (1 << size);
  }

  /** Leaves a line's room to others. */
  release(line: i32): void {
    const start = this.start[line];
    const size = 31 - clz(this.limit[line] - start);
    this.index[start] = this.vacant[size];
    this.vacant[size] = start;
  }

  private claim(room: i32): i32 {
    if (this.used + room > this.room) {
      this.room = 2 * (this.used + room);
      this.index = enlarged(this.index, this.used, this.room);
      if (this.hasValues) this.value = enlarged(this.value, this.used, this.room);
    }
    return (this.used += room) - room;
  }

  file(line: i32): void {
    this.link(line, this.length[line]);
  }

  /** Files a line as empty, so that searches pass it over until it is filed anew. */
  park(line: i32): void {
    this.unfile(line);
    this.link(line, 0);
  }

  private link(line: i32, length: i32): void {
    const next = this.first[length];
    this.first[length] = line;
    this.next[line] = next;
    this.previous[line] = -2 - length;
    if (next >= 0) this.previous[next] = line;
  }

  unfile(line: i32): void {
    const next = this.next[line];
    const previous = this.previous[line];
    if (previous >= 0) this.next[previous] = next;
    else this.first[-2 - previous] = next;
    if (next >= 0) this.previous[next] = previous;
  }

  /** Where a line holds an item that it is known to hold. */
  find(line: i32, item: i32): i32 {
    const index = this.index;
    let p = this.start[line];
    while (index[p] !== item) p++;
    return p;
  }

  remove(line: i32, p: i32): void {
    const last = this.start[line] + --this.length[line];
    this.index[p] = this.index[last];
    if (this.hasValues) this.value[p] = this.value[last];
  }
}

export function lines(count: i32, longest: i32, hasValues: bool): Lines {
  const made = changetype<Lines>(take(offsetof<Lines>()));
  made.start = indices(count);
  made.length = indices(count);
  made.limit = indices(count);
  made.index = indices(0);
  made.value = reals(0);
  made.hasValues = hasValues;
  made.first = indices(longest + 2);
  made.next = indices(count);
  made.previous = indices(count);
  made.vacant = indices(SIZES);
  return made;
}
