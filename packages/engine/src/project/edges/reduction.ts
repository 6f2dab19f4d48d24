import { type Basis, BasisStatus, type EdgeProjection, type LpData } from "@lpfold/core";
import { type Checker, restingStatus, TOLERANCE } from "@lpfold/core/internal";
import type { Loader } from "../../load/loader.js";
import { DualMap } from "./dual-map.js";
import { GrowingMatrix } from "./growing-matrix.js";
import { OriginMap } from "./origin-map.js";
import { Products } from "./products.js";
import { Rests } from "./rests.js";
import { releaseRows } from "./varying-rows.js";

const NO_VARIABLES = new Int32Array(0);

/**
 * The reduced LP of a subspace of edges. At the reference basis, basic = T·non-basic. The reduced
 * LP's columns are the kept non-basic variables, its rows the kept basic ones, and its matrix that
 * part of T. The other non-basic variables rest on their bounds, and what they alone give the
 * basic variables is the origin, by which the rows' limits shift.
 */
export class Reduction {
  /** The reduced LP. It is a new object after each change of size or matrix. */
  lp!: LpData;
  /** The variable behind each column and each row of the reduced LP. */
  columnVariable: Int32Array;
  rowVariable: Int32Array;
  readonly isKept: Uint8Array;
  private readonly checker: Checker;
  private readonly products: Products;
  readonly dualMap: DualMap;
  private readonly originMap: OriginMap;
  private readonly matrix: GrowingMatrix;
  private readonly rests: Rests;
  /** The reduced LP's arrays at the greatest size that they can have. */
  private readonly room: Omit<LpData, "sense" | "constant" | "matrix"> &
    Record<"columnVariable" | "rowVariable", Int32Array>;

  static bytes(lp: LpData): number {
    const { rows, columns, value } = lp.matrix;
    const parts =
      Products.bytes(rows + columns, value.length) + OriginMap.bytes(lp) + DualMap.bytes(lp);
    return 28 * (rows + columns) + Rests.bytes(rows + columns) + parts;
  }

  constructor(loader: Loader, projection: EdgeProjection) {
    const { checker } = loader;
    const { arena, columns, variables } = checker;
    const rows = variables - columns;
    this.checker = checker;
    this.products = new Products(checker);
    this.dualMap = new DualMap(checker, this.products);
    this.matrix = new GrowingMatrix(columns);
    this.columnVariable = this.rowVariable = NO_VARIABLES;
    this.isKept = new Uint8Array(variables);
    this.rests = new Rests(loader);
    this.originMap = new OriginMap(loader, this.products, this.rests.slot);
    this.room = {
      columnVariable: arena.indices(columns),
      cost: arena.reals(columns),
      columnLower: arena.reals(columns),
      columnUpper: arena.reals(columns),
      rowVariable: arena.indices(rows),
      rowLower: arena.reals(rows),
      rowUpper: arena.reals(rows),
    };
    this.rebase(projection);
  }

  get work(): number {
    return this.products.work;
  }

  /** The reference basis. */
  get basis(): Basis {
    return this.products.map.basis;
  }

  /** Starts over at another basis. Variables that a repair of the basis moves are kept too. */
  rebase({ basis: wanted, kept }: EdgeProjection): void {
    const { isKept } = this;
    const restSlot = this.rests.slot;
    const { slots, lower, upper } = this.checker;
    this.products.factorize(wanted);
    const { basis } = this;
    isKept.fill(0);
    for (const v of kept) isKept[v] = 1;
    restSlot.fill(slots.length);
    for (let v = 0; v < basis.length; v++) {
      if (basis[v] !== wanted[v]) isKept[v] = 1;
      if (basis[v] === BasisStatus.basic) continue;
      // A side that the present numbers lack may be there in the instances, so it stays as learned.
      if (basis[v] !== wanted[v] || basis[v] === BasisStatus.free) {
        basis[v] = restingStatus(basis[v], lower[v], upper[v]);
      }
      if (basis[v] === BasisStatus.lower) restSlot[v] = slots.lower + v;
      if (basis[v] === BasisStatus.upper) restSlot[v] = slots.upper + v;
    }
    this.originMap.forget();
    this.dualMap.forget();
    this.matrix.reset(0);
    this.rowVariable = NO_VARIABLES;
    this.keep(this.keptVariables());
  }

  /** Adds a column for each non-basic variable and a row for each basic one. */
  keep(variables: Int32Array): void {
    const { matrix, basis, room, products } = this;
    const basics = variables.filter((v) => basis[v] === BasisStatus.basic);
    const moving = variables.filter((v) => basis[v] !== BasisStatus.basic);
    for (const v of variables) this.isKept[v] = 1;
    for (const v of moving) this.rests.slot[v] = this.checker.slots.length;
    this.originMap.release(moving);
    if (moving.length > 0 || matrix.columns + matrix.rows === 0) this.rests.findRuns();
    room.columnVariable.set(moving, matrix.columns);
    for (const column of products.columns(moving, this.rowVariable)) matrix.addColumn(column);
    this.columnVariable = room.columnVariable.subarray(0, matrix.columns);
    room.rowVariable.set(basics, matrix.rows);
    this.addRows(basics);
  }

  /** Follows a changed matrix, and returns whether that took a new reference basis. */
  projectMatrix(): boolean {
    const stale = this.products.followMatrix();
    if (stale.length > 0) {
      this.rebase(releaseRows(this.projection(), stale, this.checker.columns));
      return true;
    }
    this.originMap.forget();
    this.dualMap.forget();
    this.matrix.reset(this.matrix.columns);
    this.addRows(this.rowVariable);
    return false;
  }

  /** The reduced LP always minimises. Its costs are the reduced costs at the reference basis. */
  projectCosts(): void {
    const { checker, columnVariable } = this;
    const { cost } = this.lp;
    const { unit } = checker;
    const reduced = this.referencePrices();
    const sign = checker.lp.sense === "min" ? 1 : -1;
    const noise = TOLERANCE.rounding * this.priceSize(reduced);
    for (let t = 0; t < cost.length; t++) {
      const v = columnVariable[t];
      cost[t] = Math.abs(reduced[v]) * unit[v] > noise ? sign * reduced[v] : 0;
    }
  }

  /** False if a variable that is not kept has lost the bound that it rests on. */
  projectBounds(): boolean {
    const { checker, lp } = this;
    const { gather, gatherDifference } = checker.arena.kernels;
    if (!this.rests.follow()) return false;
    const { rows, columns } = lp.matrix;
    const { lower, upper } = checker.at;
    gather(columns, this.columnVariable.byteOffset, lower, lp.columnLower.byteOffset);
    gather(columns, this.columnVariable.byteOffset, upper, lp.columnUpper.byteOffset);
    if (rows === 0) return true;
    const { rowVariable } = this;
    const origin = this.products.basics;
    this.findOrigin();
    gatherDifference(
      rows,
      rowVariable.byteOffset,
      lower,
      origin.byteOffset,
      lp.rowLower.byteOffset,
    );
    gatherDifference(
      rows,
      rowVariable.byteOffset,
      upper,
      origin.byteOffset,
      lp.rowUpper.byteOffset,
    );
    return true;
  }

  /** After `projectBounds` gave false: the variables that it stumbled on. */
  restless(): number[] {
    return Array.from(this.rests.values.keys()).filter(
      (v) => !Number.isFinite(this.rests.values[v]),
    );
  }

  /** The value at which a non-basic variable that is not kept rests. */
  restingValue(variable: number): number {
    return this.checker.numbers[this.rests.slot[variable]];
  }

  /** Writes to `x` the point of some reduced values or, without the origin, the direction. */
  lift(values: Float64Array, withOrigin: boolean, x: Float64Array): void {
    const { columnVariable, products } = this;
    const { vector } = products;
    if (withOrigin) vector.set(this.rests.values);
    else vector.fill(0);
    for (let t = 0; t < columnVariable.length; t++) vector[columnVariable[t]] = values[t];
    x.set(products.point(withOrigin));
  }

  /**
   * Writes to `duals` the whole LP's duals that extend `factor` times the reduced LP's, or a ray.
   * `mayMap` allows the quicker, less exact way, for the LP's own costs and `duals` in the arena.
   */
  liftDuals(
    cost: Float64Array | undefined,
    reducedDuals: Float64Array,
    factor: number,
    duals: Float64Array,
    mayMap: boolean = false,
  ): void {
    const { rowVariable } = this;
    const { columns } = this.checker;
    if (!mayMap || !this.dualMap.apply(rowVariable, reducedDuals, -factor, duals)) {
      duals.set(this.products.backward(cost, rowVariable, reducedDuals, -factor, false));
    }
    for (let t = 0; t < rowVariable.length; t++) {
      const row = rowVariable[t] - columns;
      if (row >= 0) duals[row] = factor * reducedDuals[t];
    }
  }

  /** By non-basic variable: how a weighted sum of the kept rows moves with it. Valid briefly. */
  combineRows(weights: Float64Array): Float64Array {
    this.products.backward(undefined, this.rowVariable, weights, 1);
    return this.products.vector;
  }

  /** By row: how a variable moves with it, if that is basic in the reference basis. Valid briefly. */
  ratesOf(variable: number): Float64Array | undefined {
    if (this.basis[variable] !== BasisStatus.basic) return undefined;
    return this.products.wholeRow(variable).subarray(this.checker.columns);
  }

  /** By non-basic variable: its reduced cost at the reference basis. Valid briefly. */
  referencePrices(): Float64Array {
    this.products.priceCosts(true);
    return this.products.vector;
  }

  projection(): EdgeProjection {
    return { kind: "edges", basis: this.basis.slice(), kept: this.keptVariables() };
  }

  /** What the noise of the reference prices is a share of. A penalty that is not basic adds none. */
  private priceSize(prices: Float64Array): number {
    const { unit, columns, variables, costSize, leastCost } = this.checker;
    if (TOLERANCE.rounding * costSize < TOLERANCE.promised * leastCost) return costSize;
    let size = 0;
    for (let v = columns; v < variables; v++) size = Math.max(size, Math.abs(prices[v]) * unit[v]);
    return Math.min(costSize, size);
  }

  private keptVariables(): Int32Array {
    const kept: number[] = [];
    this.isKept.forEach((isKept, v) => isKept && kept.push(v));
    return Int32Array.from(kept);
  }

  /** Computes the rows of variables that already stand next in the list of rows. */
  private addRows(basics: Int32Array): void {
    const { matrix, room } = this;
    matrix.addRows(Array.from(basics, (v) => this.products.row(v, this.columnVariable)));
    const { rows, columns } = matrix;
    this.rowVariable = room.rowVariable.subarray(0, rows);
    this.lp = {
      sense: "min",
      constant: 0,
      cost: room.cost.subarray(0, columns),
      columnLower: room.columnLower.subarray(0, columns),
      columnUpper: room.columnUpper.subarray(0, columns),
      rowLower: room.rowLower.subarray(0, rows),
      rowUpper: room.rowUpper.subarray(0, rows),
      matrix: matrix.view(),
    };
  }

  /** Leaves the origin's values on the kept basic variables in `products.basics`. */
  private findOrigin(): void {
    const { originMap, products, rowVariable } = this;
    if (originMap.apply(rowVariable)) return;
    products.vector.set(this.rests.values);
    products.forward(rowVariable, true);
    originMap.review(rowVariable);
  }
}
