// Most numbers of an answer are those of the answer before, so only changes are stored. A block
// holds those of up to 256 instances, sorted by series, so that one series is read without the rest:
//   value  Float64 × changes
//   start  Uint32 × (width + 1)   series s has the changes from start[s] up to start[s + 1]
//   step   Uint8 × changes        the instance within the block
// A series is 0 until its first change, and keeps its number from one block into the next.
import type { Index } from "./layout.js";

const MOST_INSTANCES = 256;
const MOST_CHANGES = 2 ** 21;

export type BlockSize = Index["blocks"][number];

/** Where a block's parts start, in bytes from its own start. */
export function partsOf(
  { changes }: BlockSize,
  width: number,
): { start: number; step: number; end: number } {
  const step = 8 * changes + 4 * (width + 1);
  return { start: 8 * changes, step, end: step + changes };
}

export interface Block {
  readonly value: Float64Array;
  readonly start: Uint32Array;
  readonly step: Uint8Array;
}

export function viewBlock(buffer: ArrayBuffer, size: BlockSize, width: number): Block {
  const parts = partsOf(size, width);
  return {
    value: new Float64Array(buffer, 0, size.changes),
    start: new Uint32Array(buffer, parts.start, width + 1),
    step: new Uint8Array(buffer, parts.step, size.changes),
  };
}

/** Takes numbers instance by instance, and gives them back in blocks. */
export class BlockBuilder {
  /** For each series, the sum of the sizes of its steps. A step to or from no number counts 1. */
  readonly movement: Float64Array;
  private readonly last: Float64Array;
  private readonly series: Uint32Array;
  private readonly value: Float64Array;
  /** Where each finished instance's changes end. */
  private ends: number[] = [];
  private changes = 0;
  /** The offsets that have been set, whose next numbers are therefore steps. */
  private readonly begun = new Set<number>();

  constructor(width: number) {
    this.movement = new Float64Array(width);
    this.last = new Float64Array(width);
    this.series = new Uint32Array(MOST_CHANGES + width);
    this.value = new Float64Array(MOST_CHANGES + width);
  }

  /** Sets the series from `first` on, in the instance at hand. */
  set(first: number, numbers: Float64Array): void {
    const { last, movement, series, value } = this;
    let { changes } = this;
    for (let k = 0, s = first; k < numbers.length; k++, s++) {
      const now = numbers[k];
      if (now === last[s] || (Number.isNaN(now) && Number.isNaN(last[s]))) continue;
      const step = Math.abs(now - last[s]);
      movement[s] += step < Infinity ? step : 1;
      last[s] = value[changes] = now;
      series[changes++] = s;
    }
    this.changes = changes;
    if (this.begun.has(first) || numbers.length === 0) return;
    this.begun.add(first);
    movement.fill(0, first, first + numbers.length);
  }

  /** Ends the instance at hand. True if the block is full, and must be taken. */
  next(): boolean {
    return this.ends.push(this.changes) === MOST_INSTANCES || this.changes >= MOST_CHANGES;
  }

  take(): { size: BlockSize; bytes: Uint8Array } {
    const { series, value, ends, changes } = this;
    const width = this.last.length;
    const size = { instances: ends.length, changes };
    const buffer = new ArrayBuffer(partsOf(size, width).end);
    const block = viewBlock(buffer, size, width);
    for (let p = 0; p < changes; p++) block.start[series[p] + 1]++;
    for (let s = 0; s < width; s++) block.start[s + 1] += block.start[s];
    const free = block.start.slice();
    for (let step = 0, p = 0; step < ends.length; step++) {
      for (const end = ends[step]; p < end; p++) {
        const to = free[series[p]]++;
        block.value[to] = value[p];
        block.step[to] = step;
      }
    }
    this.ends = [];
    this.changes = 0;
    return { size, bytes: new Uint8Array(buffer) };
  }
}

/** Brings `numbers`, one for each series, to each of the block's instances in turn. */
export function* replay(block: Block, size: BlockSize, numbers: Float64Array): Generator<void> {
  const { value, start, step } = block;
  const next = start.slice();
  for (let at = 0; at < size.instances; at++) {
    for (let s = 0; s < numbers.length; s++) {
      if (next[s] < start[s + 1] && step[next[s]] === at) numbers[s] = value[next[s]++];
    }
    yield;
  }
}
