import { Arena } from "@lpfold/linalg/internal";

/** The kernel scores this many entries at once. */
const LANES = 16;

/** A table of entries × features, in single precision, that scores all entries against a vector. */
export class ScoreTable {
  readonly features: number;
  /** The sparse vector that `best` takes. */
  readonly index: Int32Array;
  readonly weight: Float32Array;
  /** By feature: whether any entry has had a number other than zero there. */
  readonly isUsed: Uint8Array;
  private readonly arena: Arena;
  private readonly cells: Float32Array;
  private readonly scores: Float32Array;

  constructor(entries: number, features: number) {
    const cells = Math.ceil(entries / LANES) * LANES * features;
    this.features = features;
    this.isUsed = new Uint8Array(features);
    this.arena = new Arena(4 * cells + 8 * features);
    this.index = this.arena.indices(features);
    this.weight = this.arena.singles(features);
    this.scores = this.arena.singles(LANES);
    this.cells = this.arena.singles(cells);
  }

  /** The work of `best`. */
  static work(entries: number, nonZeros: number): number {
    return Math.ceil(entries / LANES) * (40 + 2 * nonZeros);
  }

  read(entry: number, row: Float32Array): Float32Array {
    const { cells } = this;
    for (let f = 0, p = this.startOf(entry); f < row.length; f++, p += LANES) row[f] = cells[p];
    return row;
  }

  write(entry: number, row: Float32Array): void {
    const { cells } = this;
    for (let f = 0, p = this.startOf(entry); f < row.length; f++, p += LANES) {
      if (row[f] !== 0) this.isUsed[f] = 1;
      if (this.isUsed[f]) cells[p] = row[f];
    }
  }

  /** The entry with the greatest offset + row·vector, or −1 if every offset is −∞. */
  best(offsets: readonly number[], nonZeros: number): number {
    const { index, weight, scores, cells } = this;
    const { combineLines } = this.arena.kernels;
    let best = -1;
    let most = -Infinity;
    for (let first = 0; first < offsets.length; first += LANES) {
      const block = cells.byteOffset + 4 * first * this.features;
      combineLines(nonZeros, index.byteOffset, weight.byteOffset, block, scores.byteOffset);
      for (let k = first, end = Math.min(offsets.length, first + LANES); k < end; k++) {
        const score = offsets[k] + scores[k - first];
        if (!(score > most)) continue;
        most = score;
        best = k;
      }
    }
    return best;
  }

  private startOf(entry: number): number {
    return (entry - (entry % LANES)) * this.features + (entry % LANES);
  }
}
