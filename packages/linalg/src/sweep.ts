import { Arena } from "./arena.js";

/** A linear map as a list of steps `v[target] += weight·v[source]`, in order. */
export interface Steps {
  readonly target: readonly number[];
  readonly source: readonly number[];
  readonly weight: readonly number[];
  /** How many of the first steps `transposed` may be told to leave out. */
  readonly lead?: number;
}

/** Steps that touch one number are kept this many apart where possible, a store's latency. */
const SPACING = 12;
/** Finding the live steps costs about two sweeps, so it waits until they have stood for this many. */
const STEADY = 3;

/**
 * A place for each step. Steps that share a number keep their order, so the result is the same
 * to the bit, but independent steps move between them and the processor overlaps their work.
 */
function schedule(length: number, { target, source, lead = 0 }: Steps): Int32Array {
  const count = target.length;
  const free = new Int32Array(length);
  const time = new Int32Array(count);
  let [earliest, latest] = [0, 0];
  for (let s = 0; s < count; s++) {
    if (s === lead) earliest = latest + 1;
    const due = earliest + Math.floor((s < lead ? s : s - lead) / SPACING);
    time[s] = Math.max(free[target[s]], free[source[s]], due);
    free[target[s]] = free[source[s]] = time[s] + 1;
    latest = Math.max(latest, time[s]);
  }
  const next = new Int32Array(latest + 2);
  for (let s = 0; s < count; s++) next[time[s] + 1]++;
  for (let t = 0; t <= latest; t++) next[t + 1] += next[t];
  return time.map((t) => next[t]++);
}

/**
 * Runs steps, or their transpose, in WebAssembly. A triangular solve in this form has no inner
 * loops, so it has no branches to mispredict.
 */
export class Sweep {
  /** The vector that both directions work on, in place. */
  readonly vector: Float64Array;
  readonly count: number;
  readonly lead: number;
  private readonly arena: Arena;
  private readonly steps: Float64Array;
  private readonly place: Int32Array;
  /** Marks the numbers that `forwardSparse` has seen as not zero, and those that the steps reach from them. */
  private readonly seen: Float64Array;
  private readonly reached: Float64Array;
  private readonly liveSteps: Float64Array;
  private liveCount = 0;
  /** How many calls of `forwardSparse` have had the same live steps. */
  private steady = 0;

  constructor(length: number, steps: Steps) {
    this.count = steps.target.length;
    this.lead = steps.lead ?? 0;
    this.arena = new Arena(24 * length + 32 * this.count);
    this.vector = this.arena.reals(length);
    this.steps = this.arena.reals(2 * this.count);
    this.seen = this.arena.reals(length);
    this.reached = this.arena.reals(length);
    this.liveSteps = this.arena.reals(2 * this.count);
    this.place = schedule(length, steps);
    const addresses = new Uint32Array(this.steps.buffer, this.steps.byteOffset, 4 * this.count);
    for (let s = 0; s < this.count; s++) {
      addresses[4 * this.place[s]] = this.vector.byteOffset + 8 * steps.target[s];
      addresses[4 * this.place[s] + 1] = this.vector.byteOffset + 8 * steps.source[s];
      this.setWeight(s, steps.weight[s]);
    }
  }

  setWeight(step: number, weight: number): void {
    this.steps[2 * this.place[step] + 1] = weight;
    this.steady = 0;
  }

  forward(): void {
    this.arena.kernels.sweep(this.count, this.steps.byteOffset);
  }

  /** `forward`, for vectors that are zero in much the same places each time. Gives the steps taken. */
  forwardSparse(): number {
    const { vector, seen, reached, steps, liveSteps, count } = this;
    const { markLive, keepLiveSteps, sweep } = this.arena.kernels;
    if (markLive(vector.length, vector.byteOffset, seen.byteOffset)) this.steady = 0;
    if (++this.steady < STEADY) {
      this.forward();
      return count;
    }
    if (this.steady === STEADY) {
      reached.set(seen);
      const offset = reached.byteOffset - vector.byteOffset;
      this.liveCount = keepLiveSteps(count, steps.byteOffset, offset, liveSteps.byteOffset);
    }
    sweep(this.liveCount, liveSteps.byteOffset);
    return this.liveCount;
  }

  /** Gives the steps taken. */
  transposed(withLead: boolean = true): number {
    const skipped = withLead ? 0 : this.lead;
    this.arena.kernels.sweepBack(this.count - skipped, this.steps.byteOffset + 16 * skipped);
    return this.count - skipped;
  }
}
