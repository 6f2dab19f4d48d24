import type { LpData } from "@lpfold/core";
import { type Binaries, equilibrate, startWasm } from "@lpfold/linalg/internal";

/** The exports of `assembly/index.ts`, where each is described. */
interface Simplex {
  readonly reserve: (rows: number, columns: number, entries: number) => 0 | 1;
  readonly addressOf: (array: number) => number;
  readonly load: (rows: number, columns: number) => void;
  readonly grow: (rows: number, columns: number) => void;
  readonly startFrom: () => void;
  readonly readBasis: () => void;
  readonly setCosts: (sign: number) => void;
  readonly setBounds: () => 0 | 1;
  readonly solve: (pivots: number, work: number) => number;
  readonly takeWork: () => number;
  readonly writeVertex: () => void;
}

/** Room for the LP to grow before a new tableau is needed. */
const withHeadroom = (count: number): number => Math.ceil(1.25 * count) + 32;

/** One instance of the WebAssembly simplex, with room for an LP up to a certain size. */
export class Tableau {
  readonly simplex: Simplex;
  rows = 0;
  columns = 0;
  /** Views of the results. */
  values: Float64Array;
  duals: Float64Array;

  private readonly rowRoom: number;
  private readonly columnRoom: number;
  private readonly start: Int32Array;
  private readonly index: Int32Array;
  private readonly value: Float64Array;
  private readonly cost: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly unit: Float64Array;
  private readonly result: Float64Array;
  private readonly basis: Uint8Array;

  constructor({ matrix }: LpData, binaries: Binaries) {
    const { exports, memory } = startWasm<Simplex>(binaries, 1);
    const rows = withHeadroom(matrix.rows);
    const columns = 16 * Math.ceil(withHeadroom(matrix.columns) / 16) + 8;
    const entries = Math.min(rows * columns, 2 * matrix.value.length + 32 * (rows + columns));
    if (!exports.reserve(rows, columns, entries)) throw new RangeError("out of memory");
    const { buffer } = memory;
    const at = exports.addressOf;
    this.simplex = { ...exports };
    this.rowRoom = rows;
    this.columnRoom = columns;
    this.start = new Int32Array(buffer, at(0), columns + 1);
    this.index = new Int32Array(buffer, at(1), entries);
    this.value = new Float64Array(buffer, at(2), entries);
    this.cost = new Float64Array(buffer, at(3), columns);
    this.lower = new Float64Array(buffer, at(4), columns + rows);
    this.upper = new Float64Array(buffer, at(5), columns + rows);
    this.unit = new Float64Array(buffer, at(6), columns + rows);
    this.result = new Float64Array(buffer, at(7), columns + rows);
    this.basis = new Uint8Array(buffer, at(8), columns + rows);
    this.values = this.duals = this.result.subarray(0, 0);
  }

  fits({ matrix }: LpData): boolean {
    const { rows, columns, value } = matrix;
    return rows <= this.rowRoom && columns <= this.columnRoom && value.length <= this.value.length;
  }

  /** Takes a new matrix, and starts from the basis. */
  load(lp: LpData, basis: Uint8Array): void {
    const { rows, columns } = lp.matrix;
    this.writeMatrix(lp);
    equilibrate(lp.matrix, this.unit);
    this.unit.copyWithin(this.columnRoom, columns, columns + rows);
    this.basis.set(basis);
    this.simplex.load(rows, columns);
  }

  /** Starts from the basis, with the matrix as it is. */
  startFrom(basis: Uint8Array): void {
    this.basis.set(basis);
    this.simplex.startFrom();
  }

  /** Takes a matrix that has gained rows and columns at its ends. */
  grow(lp: LpData): void {
    this.writeMatrix(lp);
    this.cost.set(lp.cost);
    this.simplex.grow(this.rows, this.columns);
  }

  setCosts(lp: LpData): void {
    this.cost.set(lp.cost);
    this.simplex.setCosts(lp.sense === "min" ? 1 : -1);
  }

  /** Returns false if some bounds cross. */
  setBounds(lp: LpData): boolean {
    this.lower.set(lp.columnLower);
    this.upper.set(lp.columnUpper);
    this.lower.set(lp.rowLower, this.columnRoom);
    this.upper.set(lp.rowUpper, this.columnRoom);
    return this.simplex.setBounds() === 1;
  }

  readBasis(): Uint8Array {
    this.simplex.readBasis();
    return this.basis.slice(0, this.columns + this.rows);
  }

  private writeMatrix({ matrix }: LpData): void {
    this.start.set(matrix.start);
    this.index.set(matrix.index);
    this.value.set(matrix.value);
    if (matrix.rows === this.rows && matrix.columns === this.columns) return;
    this.rows = matrix.rows;
    this.columns = matrix.columns;
    this.values = this.result.subarray(0, this.columns);
    this.duals = this.result.subarray(this.columnRoom, this.columnRoom + this.rows);
  }
}
