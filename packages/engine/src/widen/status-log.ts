import { type Basis, BasisStatus, type EdgeProjection } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";

/** Non-basic with equal bounds, where the side says nothing. */
const FIXED = 4;
const STATUSES = 5;
const SIDES = [BasisStatus.lower, BasisStatus.upper, BasisStatus.free];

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
    const basis = reference.slice();
    const kept: number[] = [];
    for (let v = 0; v < basis.length; v++) {
      const seen = (status: number): boolean => this.lastSeen[STATUSES * v + status] > since;
      const sides = SIDES.filter(seen);
      const resting = sides.length > 0 || seen(FIXED);
      if (sides.length > 1 || (resting && seen(BasisStatus.basic))) kept.push(v);
      else if (sides.length === 1) basis[v] = sides[0];
    }
    return { kind: "edges", basis, kept: Int32Array.from(kept) };
  }
}
