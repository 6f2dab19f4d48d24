import type { LinearProjection, LpData, Solver, SolverResult, SolverSession } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import { CHANGES, COSTS, EVERYTHING, MATRIX } from "../load/changes.js";
import { allocatePrices, type Prices } from "../prove/drafts.js";
import type { Subspace } from "./subspace.js";

/** A row this short beside the terms that made it vanishes in the subspace, as an equality does. */
const VANISHES = 1e-9;
/** An entry of a direction counts as a term of at least this size, as it carries their rounding. */
const LEAST_TERM = 1e-3;

/**
 * The paper's projection x = origin + P·y. Each variable of z = (x, A·x) that moves with y gives
 * the reduced LP one row, scaled to unit length. The check covers those that do not move.
 */
export class LinearSubspace implements Subspace {
  private readonly checker: Checker;
  private readonly source: LinearProjection;
  private readonly session: SolverSession;
  private readonly origin: Float64Array;
  /** The columns of P at unit length, each followed by A times it. */
  private readonly directions: Float64Array[];
  private readonly prices: Prices;
  private rowVariable: number[] = [];
  private rowLength: number[] = [];
  private lp: LpData;
  /** The reduced LP measures y in this unit, so that a solver's tolerances suit it. */
  private readonly size: number;
  private unsolved = EVERYTHING;

  static bytes({ matrix }: LpData, { k }: LinearProjection): number {
    return (k + 2) * (8 * (matrix.rows + matrix.columns) + 64);
  }

  constructor(checker: Checker, solver: Solver, projection: LinearProjection) {
    const { arena, columns, variables } = checker;
    this.checker = checker;
    this.source = projection;
    this.session = solver.open();
    this.prices = allocatePrices(checker);
    this.origin = arena.reals(variables);
    this.origin.set(projection.origin);
    this.directions = Array.from({ length: projection.k }, (_, t) => {
      const direction = arena.reals(variables);
      const given = projection.directions.subarray(t * columns, (t + 1) * columns);
      const length = Math.sqrt(given.reduce((sum, entry) => sum + entry * entry, 0)) || 1;
      direction.set(given.map((entry) => entry / length));
      return direction;
    });
    this.lp = this.projectMatrix();
    const size = projection.origin.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    const first = projection.directions.subarray(0, columns);
    const reach = first.reduce((most, x) => Math.max(most, Math.abs(x)), size) || 1;
    this.size = Math.min(1, 2 ** Math.round(Math.log2(reach)));
  }

  project(changed: number): boolean {
    const { arena, columns, lower, upper, lp } = this.checker;
    if (changed & MATRIX) this.lp = this.projectMatrix();
    this.unsolved |= changed & MATRIX ? EVERYTHING : changed;
    if (this.unsolved & COSTS) {
      const sign = lp.sense === "min" ? 1 : -1;
      this.directions.forEach((direction, t) => {
        this.lp.cost[t] =
          sign * arena.kernels.dot(columns, lp.cost.byteOffset, direction.byteOffset);
      });
    }
    if (this.unsolved & ~COSTS) {
      this.rowVariable.forEach((v, i) => {
        this.lp.rowLower[i] = (lower[v] - this.origin[v]) / (this.size * this.rowLength[i]);
        this.lp.rowUpper[i] = (upper[v] - this.origin[v]) / (this.size * this.rowLength[i]);
      });
    }
    return true;
  }

  solve(timeLimit: number): SolverResult {
    const changes = CHANGES[this.unsolved];
    this.unsolved = 0;
    return this.session.solve(this.lp, changes, timeLimit);
  }

  lift({ values }: SolverResult): void {
    const { arena, columns, point } = this.checker;
    point.set(this.origin);
    this.directions.forEach((direction, t) => {
      arena.kernels.axpy(columns, this.size * values[t], direction.byteOffset, point.byteOffset);
    });
  }

  liftPrices({ duals }: SolverResult): Prices {
    const { all } = this.prices;
    const sign = this.checker.lp.sense === "min" ? 1 : -1;
    all.fill(0);
    this.rowVariable.forEach((v, i) => {
      all[v] = (sign * duals[i]) / this.rowLength[i];
    });
    this.checker.price(all);
    return this.prices;
  }

  basis(): undefined {
    return undefined;
  }

  projection(): LinearProjection {
    return this.source;
  }

  dispose(): void {
    this.session.dispose();
  }

  private projectMatrix(): LpData {
    const { checker, directions } = this;
    const { columns, variables } = checker;
    const length = new Float64Array(variables);
    checker.completePoint(this.origin);
    for (const direction of directions) {
      checker.completePoint(direction);
      for (let v = 0; v < variables; v++) length[v] += direction[v] ** 2;
    }
    const terms = new Float64Array(variables);
    const { start, index, value } = checker.lp.matrix;
    for (let j = 0; j < columns; j++) {
      terms[j] = LEAST_TERM;
      const size = Math.max(Math.sqrt(length[j]), terms[j]);
      for (let p = start[j]; p < start[j + 1]; p++)
        terms[columns + index[p]] += Math.abs(value[p]) * size;
    }
    this.rowVariable = Array.from(length.keys()).filter(
      (v) => Math.sqrt(length[v]) > VANISHES * terms[v],
    );
    this.rowLength = this.rowVariable.map((v) => Math.sqrt(length[v]));

    const rows = this.rowVariable.length;
    const k = directions.length;
    const matrix = {
      rows,
      columns: k,
      start: Int32Array.from({ length: k + 1 }, (_, t) => t * rows),
      index: new Int32Array(rows * k),
      value: new Float64Array(rows * k),
    };
    directions.forEach((direction, t) => {
      for (let i = 0; i < rows; i++) {
        matrix.index[t * rows + i] = i;
        matrix.value[t * rows + i] = direction[this.rowVariable[i]] / this.rowLength[i];
      }
    });
    return {
      sense: "min",
      constant: 0,
      cost: new Float64Array(k),
      columnLower: new Float64Array(k).fill(-Infinity),
      columnUpper: new Float64Array(k).fill(Infinity),
      rowLower: new Float64Array(rows),
      rowUpper: new Float64Array(rows),
      matrix,
    };
  }
}
