import type { Basis } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import { transpose } from "@lpfold/linalg";
import type { Kernels } from "@lpfold/linalg/internal";
import { BasisMap } from "./basis-map.js";
import type { Line } from "./growing-matrix.js";
import { RowStore } from "./row-store.js";

/** An entry of T this small, in the variables' units, is left by cancellation. */
const NEGLIGIBLE = 1e-12;

/** The work of a factorisation, for each step of its sweep. */
const FACTOR_WORK = 400;

/** From this many steps a sweep takes milliseconds, and rows are worth keeping to save some. */
const DEAR_SWEEP = 1e6;

const NO_VARIABLES = new Int32Array(0);
const NO_WEIGHTS = new Float64Array(0);
const UNIT_WEIGHT = Float64Array.of(1);

/**
 * Products with the tableau T of a basis, basic = T·non-basic, without forming it. A sweep gives
 * the basic columns, and the matrix by rows gives the few basic rows that are asked for. Lists of
 * basic variables must lie in the checker's arena. Results hold until the next product.
 */
export class Products {
  map!: BasisMap;
  /** By variable: what `forward` starts from, and what `backward` gives. */
  vector!: Float64Array;
  /** By variable: what `forward` gives. */
  readonly basics: Float64Array;
  /** The steps and entries touched so far, in units of about a nanosecond. */
  work = 0;
  private sweepWork = 0;
  /** If there is one, it holds every row that `row` has given. */
  private store: RowStore | undefined;
  private vectorX!: Float64Array;
  private vectorS!: Float64Array;
  private readonly basicsX: Float64Array;
  private readonly checker: Checker;
  private readonly dearSweep: number;
  private readonly one: Int32Array;
  /** The matrix by rows. `entry` points into its values, so that changes to them are followed. */
  private readonly start: Int32Array;
  private readonly column: Int32Array;
  private readonly entry: Int32Array;

  static bytes(variables: number, entries: number): number {
    return 12 * variables + 8 * entries;
  }

  constructor(checker: Checker, dearSweep: number = DEAR_SWEEP) {
    const { arena, lp } = checker;
    const byRow = transpose({ ...lp.matrix, value: lp.matrix.value.map((_, p) => p) });
    this.checker = checker;
    this.dearSweep = dearSweep;
    this.start = arena.indices(byRow.start);
    this.column = arena.indices(byRow.index);
    this.entry = arena.indices(byRow.value);
    this.basics = arena.reals(checker.variables);
    this.basicsX = this.basics.subarray(0, checker.columns);
    this.one = arena.indices(1);
  }

  /** Must come before any product. */
  factorize(basis: Basis): void {
    if (this.map?.adopt(basis)) return;
    this.map = new BasisMap(this.checker, basis);
    this.vector = this.map.sweep.vector;
    this.sweepWork = this.map.sweep.count + this.vector.length / 2;
    this.work += FACTOR_WORK * this.map.sweep.count;
    this.store =
      this.map.sweep.count < this.dearSweep
        ? undefined
        : new RowStore(this.checker, this.map.basis);
    this.vectorX = this.vector.subarray(0, this.checker.columns);
    this.vectorS = this.vector.subarray(this.checker.columns);
  }

  /** Follows a changed matrix. Returns the rows that it cannot follow: their factors are stale. */
  followMatrix(): number[] {
    this.store = undefined;
    return this.map.followMatrix();
  }

  /**
   * From the non-basic values in `vector`, whose basic columns must be zero, all of x. `isUsual`
   * says that they are an instance's, and so are zero in much the same places as the last.
   */
  point(isUsual: boolean): Float64Array {
    const { sweep } = this.map;
    if (!isUsual) sweep.forward();
    this.work += this.sweepWork + (isUsual ? sweep.forwardSparse() - sweep.count : 0);
    return this.vectorX;
  }

  /** The same, but gives the listed basic variables in `basics`. */
  forward(listed: Int32Array, isUsual: boolean = false): void {
    this.basicsX.set(this.point(isUsual));
    this.onRows(this.checker.arena.kernels.dotRows, listed);
  }

  /**
   * Gives in `vector` the reduced costs of the non-basic variables under `cost`, if any, plus
   * `factor·weights` as costs on the listed basic variables. Returns its part for the rows, which is
   * all that it gives without `ofColumns`.
   */
  backward(
    cost: Float64Array | undefined,
    listed: Int32Array,
    weights: Float64Array,
    factor: number,
    ofColumns: boolean = true,
  ): Float64Array {
    const { basics, basicsX } = this;
    if (cost) basicsX.set(cost);
    else basicsX.fill(0);
    for (let t = 0; t < listed.length; t++) {
      const v = listed[t];
      basics[v] = (v < basicsX.length ? basics[v] : 0) + factor * weights[t];
    }
    this.onRows(this.checker.arena.kernels.addRows, listed);
    this.vectorX.set(basicsX);
    this.vectorS.fill(0);
    const { sweep } = this.map;
    this.work += this.sweepWork + sweep.transposed(ofColumns) - sweep.count + listed.length;
    return this.vectorS;
  }

  /** `backward` under the LP's costs alone. */
  priceCosts(ofColumns: boolean): Float64Array {
    return this.backward(this.checker.lp.cost, NO_VARIABLES, NO_WEIGHTS, 0, ofColumns);
  }

  /** A basic variable's row of T, by non-basic variable. */
  wholeRow(variable: number): Float64Array {
    this.one[0] = variable;
    this.backward(undefined, this.one, UNIT_WEIGHT, 1);
    return this.vector;
  }

  /** The entries of a basic variable's row of T for some non-basic variables. */
  row(variable: number, among: Int32Array): Line {
    const vector = this.wholeRow(variable);
    const { unit } = this.checker;
    const line = { index: [] as number[], value: [] as number[] };
    if (!this.store?.add(variable, vector)) this.store = undefined;
    for (let t = 0; t < among.length; t++) {
      const v = among[t];
      if (Math.abs(vector[v]) * unit[v] <= NEGLIGIBLE * unit[variable]) continue;
      line.index.push(t);
      line.value.push(vector[v]);
    }
    return line;
  }

  /** The entries of some columns of T for the listed basic variables, whose rows have been given. */
  columns(variables: Int32Array, listed: Int32Array): Line[] {
    const { unit } = this.checker;
    const lines = Array.from(variables, () => ({ index: [] as number[], value: [] as number[] }));
    const add = (t: number, i: number, entry: number): void => {
      lines[t].index.push(i);
      lines[t].value.push(entry);
    };
    const { store } = this;
    const unstored = store ? variables.filter((v) => !store.covers(v)) : variables;
    // A row or a column costs one sweep, so take whichever are fewer.
    if (unstored.length > listed.length) {
      listed.forEach((v, i) => {
        const { index, value } = this.row(v, variables);
        index.forEach((t, p) => add(t, i, value[p]));
      });
      return lines;
    }
    variables.forEach((variable, t) => {
      if (store?.covers(variable)) store.readColumn(variable, listed, this.basics);
      else {
        this.vector.fill(0)[variable] = 1;
        this.forward(listed);
      }
      listed.forEach((v, i) => {
        const entry = this.basics[v];
        if (Math.abs(entry) * unit[variable] > NEGLIGIBLE * unit[v]) add(t, i, entry);
      });
    });
    return lines;
  }

  private onRows(kernel: Kernels["dotRows"], listed: Int32Array): void {
    const { columns, lp } = this.checker;
    kernel(
      listed.length,
      listed.byteOffset,
      columns,
      this.start.byteOffset,
      this.column.byteOffset,
      this.entry.byteOffset,
      lp.matrix.value.byteOffset,
      this.basics.byteOffset,
    );
  }
}
