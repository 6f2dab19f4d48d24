import type { Basis, BasisPool, StartRule } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import type { Move } from "../load/move.js";
import { Lanes } from "./lanes.js";
import { ScoreTable } from "./score-table.js";
import { spreadOf } from "./spread.js";
import { clampLimit, type Varying } from "./varying.js";

type PoolRule = "nearest" | "merit";

export function isPooled(rule: StartRule): rule is PoolRule {
  return rule === "nearest" || rule === "merit";
}

const MOST_ENTRIES = 1024;
const MOST_BYTES = 48 * 2 ** 20;
/** The pool may always grow to this size, and further while a search costs this share of a solve. */
const FEW = 16;
const SEARCH_SHARE = 0.1;
/** Changes are one-off if under this share of the varying numbers are not their median. */
const ONE_OFF = 0.2;

/** What one rule knows of the entries. An offset of −∞ says that it knows nothing of that one. */
interface Scoring {
  table: ScoreTable;
  readonly offsets: number[];
}

/**
 * Past optimal bases. Both rules score them by a linear function of the instance's numbers.
 *
 * `nearest` takes the least Σ ((number − its number then) ÷ spread)². `merit` extends each past
 * optimum by the objective's slopes there, which are reduced costs for limits and values for costs.
 * Where limits vary that is a bound, and the tightest wins. Where costs vary the cheapest point wins.
 */
export class Pool {
  /** The work of the last search or addition. */
  work = 0;
  /** From the last survey: whether each instance changes a few numbers, and others than the last. */
  isOneOff = false;
  private checker: Checker;
  private varying: Varying;
  private lanes: Lanes;
  private readonly bases: Uint8Array[] = [];
  private readonly usedAt: number[] = [];
  private readonly scorings: Record<PoolRule, Scoring>;
  /** By varying number: 1 ÷ its spread squared. */
  private gain: Float64Array = new Float64Array(0);
  private capacity = 0;
  private clock = 0;
  private nonZeros = 0;

  constructor(checker: Checker, varying: Varying) {
    this.checker = checker;
    this.varying = varying;
    this.lanes = new Lanes(checker.variables);
    const features = varying.slot.length;
    const scoring = (): Scoring => ({ table: this.tableFor(features), offsets: [] });
    this.scorings = { nearest: scoring(), merit: scoring() };
  }

  get size(): number {
    return this.bases.length;
  }

  /** Calls `visit` with at most so many of the bases, spread over the pool. */
  sample(most: number, visit: (basis: Basis) => void): void {
    const step = Math.max(1, this.size / most);
    for (let k = 0; k < this.size; k += step) visit(this.lanes.unpack(this.bases[Math.floor(k)]));
  }

  /** Goes over to another shape of the LP, in which the same numbers vary in the same order. */
  follow(move: Move, checker: Checker, varying: Varying): void {
    const { bases, lanes } = this;
    this.checker = checker;
    this.varying = varying;
    lanes.follow(move);
    if (lanes.count <= 2 * checker.variables) return;
    bases.forEach((packed, entry) => (bases[entry] = lanes.unpack(packed).slice()));
    this.lanes = new Lanes(checker.variables);
  }

  /** The best basis for the instance that the checker holds. */
  choose(rule: PoolRule): Basis | undefined {
    const { table, offsets } = this.scorings[rule];
    const { index, weight, isUsed } = table;
    const { slot, origin } = this.varying;
    const { numbers } = this.checker;
    const { gain } = this;
    const features = rule === "nearest" ? gain.length : Math.min(slot.length, table.features);
    let count = 0;
    for (let f = 0; f < features; f++) {
      if (isUsed[f] === 0) continue;
      const change = clampLimit(numbers[slot[f]]) - origin[f];
      if (change === 0) continue;
      index[count] = f;
      weight[count++] = rule === "nearest" ? change * gain[f] : change;
    }
    this.nonZeros = count;
    this.work = features + 3 * count + ScoreTable.work(this.size, count);
    const best = table.best(offsets, count);
    if (best < 0) return undefined;
    this.usedAt[best] = ++this.clock;
    return this.lanes.unpack(this.bases[best]);
  }

  /** Adds the optimum that the checker holds. `solveWork` is that of a typical solve. */
  add(basis: Basis, prices: Float64Array, solveWork: number): void {
    const { slot, origin } = this.varying;
    const { numbers, slots, values, lp, objective, variables } = this.checker;
    const sign = lp.sense === "min" ? 1 : -1;
    const changes = new Float32Array(slot.length);
    const slopes = new Float32Array(slot.length);
    let offset = (this.varying.costs ? -sign : sign) * (objective - lp.constant);
    let nonZeros = 0;
    for (let f = 0; f < slot.length; f++) {
      const at = slot[f];
      if (at < slots.lower) slopes[f] = -sign * values[at];
      else if (at < slots.upper) slopes[f] = Math.max(0, sign * prices[at - slots.lower]);
      else slopes[f] = Math.min(0, sign * prices[at - slots.upper]);
      changes[f] = clampLimit(numbers[at]) - origin[f];
      offset -= slopes[f] * changes[f];
      if (changes[f] !== 0) nonZeros++;
    }
    this.nonZeros = nonZeros;
    this.makeRoom();
    const entry = this.placeFor(solveWork);
    this.bases[entry] = this.lanes.pack(basis);
    this.usedAt[entry] = ++this.clock;
    this.put("merit", entry, slopes, offset);
    this.put("nearest", entry, changes, this.nearnessOf(changes));
    this.work = 2000 + 20 * slot.length + (variables >> 3);
  }

  /** Measures each number's spread anew, and gives its median. Undefined if no instance is known. */
  survey(): Float64Array | undefined {
    const { table, offsets } = this.scorings.nearest;
    const { origin } = this.varying;
    const known = [...offsets.keys()].filter((entry) => offsets[entry] > -Infinity);
    if (known.length === 0) return undefined;
    this.makeRoom();
    const features = Math.min(origin.length, table.features);
    const rows = known.map((entry) => table.read(entry, new Float32Array(features)));
    const { median, variance, unusual } = spreadOf(rows, origin.length);
    this.isOneOff = unusual < ONE_OFF;
    this.gain = variance.map((each) => (each > 0 ? 1 / each : 0));
    known.forEach((entry, k) => (offsets[entry] = this.nearnessOf(rows[k])));
    // Single precision must not turn a zero into a limit that nothing meets.
    return median.map((change, f) => (change === Math.fround(-origin[f]) ? 0 : origin[f] + change));
  }

  /** What a model keeps for one rule. */
  stored(rule: PoolRule): BasisPool {
    this.makeRoom();
    const { table, offsets } = this.scorings[rule];
    const { variables } = this.checker;
    const features = this.varying.slot.length;
    const known = [...offsets.keys()].filter((entry) => Number.isFinite(offsets[entry]));
    const pool = {
      bases: new Uint8Array(known.length * variables),
      origin: Float64Array.from(this.varying.origin),
      table: new Float32Array(known.length * features),
      offsets: Float64Array.from(known, (entry) => (rule === "merit" ? offsets[entry] : 0)),
    };
    known.forEach((entry, k) => {
      pool.bases.set(this.lanes.unpack(this.bases[entry]), k * variables);
      table.read(entry, pool.table.subarray(k * features, (k + 1) * features));
    });
    return pool;
  }

  /** Takes a model's entries. Its numbers must be the first that `varying` lists. */
  restore(rule: PoolRule, { bases, origin, table, offsets }: BasisPool): void {
    const { variables } = this.checker;
    const features = origin.length;
    for (let k = 0; k < Math.min(offsets.length, this.capacity); k++) {
      this.bases[k] = bases.subarray(k * variables, (k + 1) * variables);
      this.usedAt[k] = ++this.clock;
      this.scorings[rule === "merit" ? "nearest" : "merit"].offsets[k] = -Infinity;
      this.put(rule, k, table.subarray(k * features, (k + 1) * features), offsets[k]);
    }
    if (rule === "nearest") this.survey();
  }

  private put(rule: PoolRule, entry: number, row: Float32Array, offset: number): void {
    let sum = 0;
    for (let f = 0; f < row.length; f++) sum += row[f];
    const finite = Number.isFinite(sum);
    this.scorings[rule].table.write(entry, finite ? row : row.fill(0));
    this.scorings[rule].offsets[entry] = finite ? offset : -Infinity;
  }

  private nearnessOf(changes: Float32Array): number {
    const { gain } = this;
    let sum = 0;
    for (let f = Math.min(gain.length, changes.length) - 1; f >= 0; f--) {
      sum += gain[f] * changes[f] * changes[f];
    }
    return -sum / 2;
  }

  /** A new place while there is room and searching stays cheap, or else the one longest unused. */
  private placeFor(solveWork: number): number {
    const { size, usedAt } = this;
    const cheap = size < FEW || ScoreTable.work(size + 1, this.nonZeros) < SEARCH_SHARE * solveWork;
    return size < this.capacity && cheap ? size : usedAt.indexOf(Math.min(...usedAt));
  }

  private tableFor(features: number): ScoreTable {
    const bytes = 8 * features + this.checker.variables;
    const fitting = Math.max(FEW, Math.min(MOST_ENTRIES, Math.floor(MOST_BYTES / bytes)));
    this.capacity = Math.max(this.size, fitting);
    return new ScoreTable(this.capacity, features);
  }

  /** Widens the tables when more numbers have been found to vary. */
  private makeRoom(): void {
    const features = this.varying.slot.length;
    for (const scoring of Object.values(this.scorings)) {
      const old = scoring.table;
      if (features <= old.features) continue;
      const row = new Float32Array(old.features);
      scoring.table = this.tableFor(Math.max(features, 2 * old.features));
      for (let entry = 0; entry < this.size; entry++)
        scoring.table.write(entry, old.read(entry, row));
    }
  }
}
