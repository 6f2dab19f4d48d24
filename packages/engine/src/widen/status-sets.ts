import { type Basis, BasisStatus, type EdgeProjection } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";

/** A fifth status: non-basic with equal bounds, where the side says nothing. */
export const FIXED = 4;
const BASIC = 1 << BasisStatus.basic;

/** The set of statuses that each variable has had. Sets from different threads merge by union. */
export class StatusSets {
  /** For each variable, a bit for each `BasisStatus`, and `FIXED`. */
  readonly bits: Uint8Array;

  constructor(variables: number) {
    this.bits = new Uint8Array(variables);
  }

  add(basis: Basis, { lower, upper }: Pick<Checker, "lower" | "upper">): void {
    const { bits } = this;
    for (let v = 0; v < basis.length; v++) {
      const fixed = lower[v] === upper[v] && basis[v] !== BasisStatus.basic;
      bits[v] |= 1 << (fixed ? FIXED : basis[v]);
    }
  }

  merge(others: Uint8Array): void {
    const { bits } = this;
    for (let v = 0; v < bits.length; v++) bits[v] |= others[v];
  }

  /** The smallest subspace that holds all the bases, of which `reference` must be one. */
  projection(reference: Basis): EdgeProjection {
    const basis = reference.slice();
    const kept: number[] = [];
    this.bits.forEach((set, v) => {
      const sides = set & ~(BASIC | (1 << FIXED));
      const severalSides = (sides & (sides - 1)) !== 0;
      if (severalSides || (set & BASIC && set !== BASIC)) kept.push(v);
      else if (sides !== 0) basis[v] = Math.log2(sides);
    });
    return { kind: "edges", basis, kept: Int32Array.from(kept) };
  }
}
