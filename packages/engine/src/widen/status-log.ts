import { type Basis, BasisStatus, type EdgeProjection } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import { FIXED, StatusSets } from "./status-sets.js";

const STATUSES = FIXED + 1;

/** Records when each variable last had each status in an optimal basis. */
export class StatusLog {
  /** How many bases were added. */
  count = 0;
  private readonly lastSeen: Int32Array;

  constructor(variables: number) {
    this.lastSeen = new Int32Array(STATUSES * variables);
  }

  add(basis: Basis, { lower, upper }: Pick<Checker, "lower" | "upper">): void {
    const { lastSeen } = this;
    const now = ++this.count;
    for (let v = 0; v < basis.length; v++) {
      const fixed = lower[v] === upper[v] && basis[v] !== BasisStatus.basic;
      lastSeen[STATUSES * v + (fixed ? FIXED : basis[v])] = now;
    }
  }

  /**
   * The smallest subspace that holds the last `window` bases: it keeps the variables that had more
   * than one status. `reference` must be one of those bases.
   */
  projection(reference: Basis, window: number = this.count): EdgeProjection {
    const since = Math.max(0, this.count - window);
    const { lastSeen } = this;
    const sets = new StatusSets(reference.length);
    for (let v = 0; v < reference.length; v++) {
      for (let status = 0; status < STATUSES; status++) {
        if (lastSeen[STATUSES * v + status] > since) sets.bits[v] |= 1 << status;
      }
    }
    return sets.projection(reference);
  }
}
