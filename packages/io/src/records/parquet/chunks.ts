import { Bytes } from "./bytes.js";
import type { Chunk } from "./file.js";

/** A place in a dictionary takes two bytes, which bounds the rows of a group. */
const PLACE_BITS = 16;
export const MOST_ROWS: number = 2 ** PLACE_BITS;
/** A run costs its number, its length and its place. */
const RUN_BYTES = 12;

/** Encodes one column after another. A chunk holds until the next is made. */
export class ChunkMaker {
  private readonly levels = new Bytes();
  private readonly data = new Bytes();

  /**
   * Overwrites `numbers`, in which anything not finite is null. Most values and duals stay as they
   * were in the instance before. Each run then gets an entry in a dictionary, which needs no search,
   * since the entries need not differ.
   */
  numbers(numbers: Float64Array): Chunk {
    const count = this.dropNulls(numbers);
    const levels = this.levels.view();
    const bytesOf = (length: number): Uint8Array =>
      new Uint8Array(numbers.buffer, numbers.byteOffset, 8 * length);
    let runs = 1;
    for (let k = 1; k < count; k++) runs += Number(numbers[k] !== numbers[k - 1]);
    if (RUN_BYTES * runs >= 8 * count) return { levels, data: bytesOf(count) };

    const data = this.data.clear().byte(PLACE_BITS);
    for (let place = 0, k = 0; k < count; place++) {
      const first = k;
      const value = numbers[first];
      while (k < count && numbers[k] === value) k++;
      numbers[place] = value;
      data
        .varint(2 * (k - first))
        .byte(place & 255)
        .byte(place >> 8);
    }
    return { levels, data: data.view(), dictionary: { bytes: bytesOf(runs), count: runs } };
  }

  texts(cells: readonly (string | undefined)[]): Chunk {
    const data = this.data.clear();
    for (const cell of cells) {
      if (cell === undefined) continue;
      const utf8 = Buffer.from(cell);
      data.uint32(utf8.length).raw(utf8);
    }
    return { levels: this.levelsOf(cells), data: data.view() };
  }

  flags(cells: readonly (boolean | undefined)[]): Chunk {
    const given = cells.filter((cell) => cell !== undefined);
    const data = new Uint8Array(Math.ceil(given.length / 8));
    for (const [k, flag] of given.entries()) data[k >> 3] |= Number(flag) << (k & 7);
    return { levels: this.levelsOf(cells), data };
  }

  private levelsOf(cells: readonly unknown[]): Uint8Array {
    this.dropNulls(Float64Array.from(cells, (cell) => (cell === undefined ? NaN : 0)));
    return this.levels.view();
  }

  /** Moves the finite numbers to the front and counts them. The levels say where they were. */
  private dropNulls(numbers: Float64Array): number {
    const levels = this.levels.clear();
    const { length } = numbers;
    let count = 0;
    for (let k = 0; k < length; ) {
      const first = k;
      const isGiven = Number.isFinite(numbers[k]);
      while (k < length && Number.isFinite(numbers[k]) === isGiven) k++;
      levels.varint(2 * (k - first)).byte(Number(isGiven));
      if (!isGiven) continue;
      if (count === first) count = k;
      else for (let from = first; from < k; from++) numbers[count++] = numbers[from];
    }
    return count;
  }
}
