import type { Basis, Changes, LpData, SolverResult } from "@lpfold/core";
import { resultWithoutOptimum } from "@lpfold/core/internal";
import { type Binaries, sameItems, startWasm } from "@lpfold/linalg/internal";
import * as built from "./generated/wasm.js";

/** The exports of `assembly/index.ts`, where each is described. */
interface Exports {
  readonly reserve: (rows: number, columns: number, entries: number) => void;
  readonly addressOf: (array: number) => number;
  readonly loadLp: (rows: number, columns: number, sign: number) => void;
  readonly followCosts: (sign: number) => void;
  readonly followBounds: () => void;
  readonly followEntries: () => void;
  readonly followListed: () => void;
  readonly allowNudges: (rounding: number) => void;
  readonly takeWeights: () => void;
  readonly crash: () => void;
  readonly noteHabits: () => void;
  readonly readBasis: () => void;
  readonly shiftBasis: () => void;
  readonly isBasic: (variable: number) => 0 | 1;
  readonly writeBreaches: () => void;
  readonly writeRates: (variable: number) => void;
  readonly takeBasis: () => void;
  readonly saveHome: () => void;
  readonly goHome: () => 0 | 1;
  readonly solve: (flips: boolean, work: number) => number;
  readonly sharpen: (work: number) => number;
  readonly resume: (work: number) => number;
  readonly abandon: () => void;
  readonly workDone: () => number;
  readonly startWork: () => number;
  readonly factorWork: () => number;
  readonly pivotsDone: () => number;
}

/** The outcomes in assembly/state.ts. */
const OUTCOME = { optimal: 0, infeasible: 1, unbounded: 2, outOfWork: 3, crossed: 6 } as const;
/** Under a deadline, the clock is read after this much work. */
const STRETCH = 1e7;

/** As `LISTED` in assembly/state.ts. */
export const MOST_LISTED = 256;

const NOTHING = new Float64Array(0);

/** Room for the LP to grow before the memory is laid out anew. */
const withHeadroom = (count: number): number => count + Math.min(count >> 1, 4096) + 16;

const signOf = ({ sense }: LpData): number => (sense === "min" ? 1 : -1);

export interface Position {
  readonly basis: Basis;
  readonly weights: readonly Float64Array[];
}

/** The caller's side of the WebAssembly memory. */
interface Views {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly basis: Uint8Array;
  readonly shift: Int32Array;
  readonly places: Int32Array;
  readonly numbers: Float64Array;
  readonly weights: readonly Float64Array[];
  readonly optimal: SolverResult;
  readonly infeasible: SolverResult;
  readonly unbounded: SolverResult;
}

/**
 * One instance of the WebAssembly simplex, with all that a caller who plans its starts needs.
 * Results leave the objective out, and hold until the next call.
 */
export class Simplex {
  rows = 0;
  columns = 0;
  private entries = 0;
  private room = { rows: -1, columns: -1, entries: -1 };
  private readonly wasm: Exports;
  private readonly memory: WebAssembly.Memory;
  private lastViews: Views | undefined;

  constructor(binaries: Binaries = built) {
    const { exports, memory } = startWasm<Exports>(binaries, 2);
    this.wasm = { ...exports };
    this.memory = memory;
  }

  /** All work so far, in units of about a nanosecond. It does not depend on the machine. */
  get work(): number {
    return this.wasm.workDone();
  }

  /** The work of factorising the basis that was set for the last solve, if one was. */
  get factorWork(): number {
    return this.wasm.factorWork();
  }

  /** The last solve's work before its first pivot, that factorisation included. */
  get startWork(): number {
    return this.wasm.startWork();
  }

  get pivots(): number {
    return this.wasm.pivotsDone();
  }

  /** Takes an LP of any size. `setBasis` must follow. */
  load(lp: LpData): void {
    const { rows, columns, start, index, value } = lp.matrix;
    const { room, wasm } = this;
    if (rows > room.rows || columns > room.columns || value.length > room.entries) {
      room.rows = withHeadroom(rows);
      room.columns = withHeadroom(columns);
      room.entries = withHeadroom(value.length) + (value.length >> 3);
      wasm.reserve(room.rows, room.columns, room.entries);
    }
    this.rows = rows;
    this.columns = columns;
    this.entries = value.length;
    this.lastViews = undefined;
    const views = this.views();
    views.start.set(start);
    views.index.set(index);
    views.value.set(value);
    views.cost.set(lp.cost);
    this.writeBounds(lp);
    wasm.loadLp(rows, columns, signOf(lp));
  }

  /** From now on, an LP counts as feasible if it is so but for rounding of this share in its limits. */
  allowRounding(share: number): void {
    this.wasm.allowNudges(share);
  }

  /** Whether an LP has the size and the pattern of the one that was loaded. */
  fits({ matrix }: LpData): boolean {
    const { start, index } = this.views();
    return (
      matrix.rows === this.rows && sameItems(matrix.start, start) && sameItems(matrix.index, index)
    );
  }

  /** Takes new numbers for the LP that was loaded. */
  follow(lp: LpData, changes: Changes): void {
    const { wasm } = this;
    if (changes.costs) {
      this.views().cost.set(lp.cost);
      wasm.followCosts(signOf(lp));
    }
    if (changes.bounds) {
      this.writeBounds(lp);
      wasm.followBounds();
    }
    if (changes.matrix) {
      this.views().value.set(lp.matrix.value);
      wasm.followEntries();
    }
  }

  /** Takes new numbers for a few of the LP's slots. `slots` holds their count and then those. */
  followListed(slots: Int32Array, numbers: Float64Array): void {
    const views = this.views();
    views.places.set(slots);
    views.numbers.set(numbers);
    this.wasm.followListed();
  }

  /** Starts from any statuses, which are repaired if they are no basis, or else from nothing. */
  setBasis(basis?: Basis): void {
    if (!basis) return this.wasm.crash();
    this.views().basis.set(basis);
    this.wasm.takeBasis();
  }

  /** Gives each variable the status that `shift[variable]` has now. */
  shiftBasis(shift: Int32Array): void {
    this.views().shift.set(shift);
    this.wasm.shiftBasis();
  }

  /** The present basis, in an array that the next call overwrites. */
  basis(): Basis {
    this.wasm.readBasis();
    return this.views().basis;
  }

  isBasic(variable: number): boolean {
    return this.wasm.isBasic(variable) === 1;
  }

  /** By row: how fast a basic variable moves with it. The next call overwrites the array. */
  ratesOf(variable: number): Float64Array | undefined {
    this.wasm.writeRates(variable);
    return this.views().infeasible.ray;
  }

  /** By variable: how far the exact vertex is beyond its limits. The next call overwrites the array. */
  breaches(): Float64Array {
    this.wasm.writeBreaches();
    return new Float64Array(this.memory.buffer, this.wasm.addressOf(9), this.columns + this.rows);
  }

  /** A copy of the basis with its pricing weights, which `setBasis` would reset. */
  position(): Position {
    return {
      basis: this.basis().slice(),
      weights: this.views().weights.map((each) => each.slice()),
    };
  }

  resume({ basis, weights }: Position): void {
    this.setBasis(basis);
    this.views().weights.forEach((each, k) => each.set(weights[k]));
    this.wasm.takeWeights();
  }

  /** Takes note of an optimal basis. Pivots then favour what such bases have in common. */
  noteHabits(basis: Basis): void {
    this.views().basis.set(basis);
    this.wasm.noteHabits();
  }

  /** Keeps the basis of the last solve, so that `goHome` costs far less than a factorisation. */
  saveHome(): void {
    this.wasm.saveHome();
  }

  /** Returns false if no home was saved since the last `load`. */
  goHome(): boolean {
    return this.wasm.goHome() === 1;
  }

  /**
   * Gives `limit` after about `mostWork`, or at a deadline on the `performance.now` clock. With
   * `flips`, variables with a wrong price first change sides, which suits the dual simplex.
   */
  solve(flips: boolean, mostWork: number, deadline: number): SolverResult {
    const first = deadline < Infinity ? Math.min(mostWork, STRETCH) : mostWork;
    return this.finish(this.wasm.solve(flips, first), mostWork - first, deadline);
  }

  /** Solves the last LP again, with iterative refinement and a thousandth of the tolerances. */
  sharpen(mostWork: number, deadline: number): SolverResult {
    const first = deadline < Infinity ? Math.min(mostWork, STRETCH) : mostWork;
    return this.finish(this.wasm.sharpen(first), mostWork - first, deadline);
  }

  private finish(first: number, workLeft: number, deadline: number): SolverResult {
    let outcome = first;
    for (let left = workLeft; outcome === OUTCOME.outOfWork; left -= STRETCH) {
      if (!(left > 0) || performance.now() > deadline) {
        this.wasm.abandon();
        return resultWithoutOptimum("limit");
      }
      outcome = this.wasm.resume(Math.min(left, STRETCH));
    }
    if (outcome === OUTCOME.optimal) return this.views().optimal;
    if (outcome === OUTCOME.infeasible) return this.views().infeasible;
    if (outcome === OUTCOME.unbounded) return this.views().unbounded;
    if (outcome === OUTCOME.crossed) return resultWithoutOptimum("infeasible");
    return resultWithoutOptimum("failed", "the sparse simplex lost accuracy");
  }

  private writeBounds(lp: LpData): void {
    const { lower, upper } = this.views();
    lower.set(lp.columnLower);
    lower.set(lp.rowLower, this.columns);
    upper.set(lp.columnUpper);
    upper.set(lp.rowUpper, this.columns);
  }

  /** The views are made again when the memory has grown, which empties the old ones. */
  private views(): Views {
    if (this.lastViews && this.lastViews.start.length > 0) return this.lastViews;
    const { rows, columns, entries } = this;
    const { buffer } = this.memory;
    const at = this.wasm.addressOf;
    const values = new Float64Array(buffer, at(8), columns);
    const duals = new Float64Array(buffer, at(8) + 8 * columns, rows);
    const rayOf = (length: number): Float64Array => new Float64Array(buffer, at(9), length);
    const objective = NaN;
    return (this.lastViews = {
      start: new Int32Array(buffer, at(0), columns + 1),
      index: new Int32Array(buffer, at(1), entries),
      value: new Float64Array(buffer, at(2), entries),
      cost: new Float64Array(buffer, at(3), columns),
      lower: new Float64Array(buffer, at(4), columns + rows),
      upper: new Float64Array(buffer, at(5), columns + rows),
      basis: new Uint8Array(buffer, at(6), columns + rows),
      shift: new Int32Array(buffer, at(7), columns + rows),
      places: new Int32Array(buffer, at(10), MOST_LISTED + 3),
      numbers: new Float64Array(buffer, at(11), MOST_LISTED),
      weights: [12, 13].map((array) => new Float64Array(buffer, at(array), columns + rows)),
      optimal: { status: "optimal", objective, values, duals, ray: undefined },
      infeasible: {
        status: "infeasible",
        objective,
        values: NOTHING,
        duals: NOTHING,
        ray: rayOf(rows),
      },
      unbounded: { status: "unbounded", objective, values, duals: NOTHING, ray: rayOf(columns) },
    });
  }
}
