import type { Answer } from "@lpfold/engine";
import { type Finders, numberAt } from "@lpfold/engine/editing";

/**
 * An answer that can be asked by name. It stays valid whatever becomes of its problem. Where the
 * status has no such numbers the three methods give NaN, and for an unknown name they throw.
 */
export interface Solution extends Answer {
  /** A column's value. */
  value(column: string): number;
  /** A row's dual: ∂objective/∂right-hand side. */
  dual(row: string): number;
  /** A column's cost less the worth of its entries at the duals. */
  reducedCost(column: string): number;
}

export class NamedSolution implements Solution {
  readonly status: Answer["status"];
  readonly proved: boolean;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly route: Answer["route"];
  readonly violation: number | null;
  readonly ms: number;
  readonly values: Float64Array | null;
  readonly duals: Float64Array | null;
  readonly reducedCosts: Float64Array | undefined;
  declare readonly ray?: Float64Array;
  declare readonly conflict?: readonly string[];
  declare readonly message?: string;
  readonly #finders: Finders;

  constructor(answer: Answer, finders: Finders) {
    this.status = answer.status;
    this.proved = answer.proved;
    this.objective = answer.objective;
    this.bound = answer.bound;
    this.route = answer.route;
    this.violation = answer.violation;
    this.ms = answer.ms;
    this.values = answer.values;
    this.duals = answer.duals;
    this.reducedCosts = answer.reducedCosts;
    if (answer.ray) this.ray = answer.ray;
    if (answer.conflict) this.conflict = answer.conflict;
    if (answer.message) this.message = answer.message;
    this.#finders = finders;
  }

  value(column: string): number {
    return numberAt(this.values, this.#finders.columns.find(column));
  }

  dual(row: string): number {
    return numberAt(this.duals, this.#finders.rows.find(row));
  }

  reducedCost(column: string): number {
    return numberAt(this.reducedCosts, this.#finders.columns.find(column));
  }
}
