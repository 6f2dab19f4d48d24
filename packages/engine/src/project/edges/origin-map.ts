import type { LpData } from "@lpfold/core";
import { slotMapOf } from "@lpfold/core/internal";
import { type SparseMatrix, transpose } from "@lpfold/linalg";
import type { Loader } from "../../load/loader.js";
import { passWork } from "../../route/work.js";
import type { Products } from "./products.js";

/** Each sweep that the map needs waits for this many solves. */
const SOLVES_PER_SWEEP = 2;
/** A step of a sweep costs more than this many cells of the map. */
const CELLS_PER_STEP = 3;
/** The work of a cell. */
const CELL_WORK = 0.1;

const mostCells = (lp: LpData): number => Math.min(2 ** 20, CELLS_PER_STEP * passWork(lp));

/**
 * The origin is affine in the template's inputs. Where those or the kept rows are few, this gives
 * its values on the rows as `anchor + G·(inputs − anchorInputs)`, which saves a sweep in every solve.
 */
export class OriginMap {
  private readonly loader: Loader;
  private readonly products: Products;
  private readonly restSlot: Int32Array;
  /** By input: the variables that rest on a slot which it moves, and by how much. */
  private moves: SparseMatrix | undefined;
  /** G, row by row. */
  private readonly slopes: Float64Array;
  private readonly anchor: Float64Array;
  /** The inputs at the anchor, and then room for their changes. */
  private readonly anchorInputs: Float64Array;
  /** How many rows of G hold, and of the anchor. */
  private known = 0;
  private anchored = 0;
  /** The first map does not wait, as opening the subspace took as many sweeps. */
  private solves = Infinity;

  static bytes(lp: LpData): number {
    return 24 * mostCells(lp) + 8 * lp.matrix.rows;
  }

  /** `restSlot` has the slot that each variable rests on, and may change as the methods say. */
  constructor(loader: Loader, products: Products, restSlot: Int32Array) {
    const { arena, lp } = loader.checker;
    this.loader = loader;
    this.products = products;
    this.restSlot = restSlot;
    this.slopes = arena.reals(mostCells(lp));
    this.anchor = arena.reals(lp.matrix.rows);
    this.anchorInputs = arena.reals(2 * Math.min(loader.inputs.length, mostCells(lp)));
  }

  /** The basis or the matrix has changed. */
  forget(): void {
    this.moves = undefined;
    this.known = this.anchored = 0;
    if (this.solves < Infinity) this.solves = 0;
  }

  /** These variables no longer rest. */
  release(variables: Int32Array): void {
    if (variables.length > 0) this.anchored = 0;
    if (variables.some((v) => this.moves?.index.includes(v))) this.forget();
  }

  /** Writes the origin to `products.basics` at the kept rows, and returns whether it could. */
  apply(rows: Int32Array): boolean {
    const { inputs, onBase, checker } = this.loader;
    if (this.anchored !== rows.length || !onBase) return false;
    this.products.work += CELL_WORK * rows.length * inputs.length;
    return (
      checker.arena.kernels.extrapolate(
        rows.length,
        inputs.length,
        this.slopes.byteOffset,
        this.anchor.byteOffset,
        inputs.byteOffset,
        this.anchorInputs.byteOffset,
        rows.byteOffset,
        this.products.basics.byteOffset,
      ) === 1
    );
  }

  /** A sweep has left the origin in `products.basics`. Completes the map there, if that now pays. */
  review(rows: Int32Array): void {
    const { anchor, products } = this;
    const { inputs, onBase } = this.loader;
    const most = Math.min(this.slopes.length, CELLS_PER_STEP * products.map.sweep.count);
    if (!onBase || rows.length * inputs.length > most) return;
    const missing = rows.length - this.known;
    if (++this.solves <= SOLVES_PER_SWEEP * Math.min(missing, inputs.length)) return;
    rows.forEach((v, i) => (anchor[i] = products.basics[v]));
    this.anchorInputs.set(inputs);
    if (missing > inputs.length) this.sweepInputs(rows);
    else this.sweepRows(rows);
    rows.forEach((v, i) => (products.basics[v] = anchor[i]));
    this.known = this.anchored = rows.length;
    this.solves = 0;
  }

  private sweepInputs(rows: Int32Array): void {
    const { products, slopes } = this;
    const { columns: inputs, start, index, value } = (this.moves ??= this.findMoves());
    for (let t = 0; t < inputs; t++) {
      products.vector.fill(0);
      for (let p = start[t]; p < start[t + 1]; p++) products.vector[index[p]] = value[p];
      products.forward(rows);
      for (let i = 0; i < rows.length; i++) slopes[i * inputs + t] = products.basics[rows[i]];
    }
  }

  private sweepRows(rows: Int32Array): void {
    const { products, slopes } = this;
    const { columns: inputs, start, index, value } = (this.moves ??= this.findMoves());
    for (let i = this.known; i < rows.length; i++) {
      const row = products.wholeRow(rows[i]);
      for (let t = 0, p = 0; t < inputs; t++) {
        let slope = 0;
        for (const end = start[t + 1]; p < end; p++) slope += value[p] * row[index[p]];
        slopes[i * inputs + t] = slope;
      }
    }
  }

  private findMoves(): SparseMatrix {
    const { template, checker } = this.loader;
    const { slots, variables } = checker;
    const map = slotMapOf(template);
    const moves = transpose(map.weights);
    const { start, index, value } = moves;
    let count = 0;
    for (let t = 0, p = 0; t < moves.columns; t++) {
      for (const end = start[t + 1]; p < end; p++) {
        const slot = map.slot[index[p]];
        const v = (slot - slots.lower) % variables;
        if (slot < slots.lower || this.restSlot[v] !== slot) continue;
        index[count] = v;
        value[count++] = value[p];
      }
      start[t + 1] = count;
    }
    return {
      ...moves,
      rows: variables,
      index: index.slice(0, count),
      value: value.slice(0, count),
    };
  }
}
