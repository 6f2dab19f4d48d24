/** The tolerances of the check, which docs/proofs.md explains. All are relative, unless they say so. */
export const TOLERANCE = {
  /** What `feasible` and `optimal` promise: the largest breach, and the objective's largest error. */
  promised: 1e-6,
  /** The largest gap that counts as closed. The rest of the promise is for what it leaves out. */
  closed: 8e-7,
  /** The same, beside its least term, for an objective whose terms cancel to zero. */
  cancelled: 1e-10,
  /**
   * A breach or gap above this is worth repairing. It is a hundred times tighter than a solver's
   * usual 1e-7, so an answer from a subspace is no less exact than one from a full solve.
   */
  repair: 1e-9,
  /** A price this small beside the costs says nothing of which variables matter. */
  noise: 1e-11,
  /** The error of adding up many terms, beside the sum of their sizes. */
  rounding: 1e-13,
  /** A value or dual this small beside the largest is tried as zero. That is never taken on trust. */
  dust: 1.5e-14,
  /** The same for values, if that was not enough, or if they come from a tableau, which drifts. */
  coarseDust: 1e-11,
  /** How far a number of the LP may be from what its author meant, if it was computed. */
  input: 1.5e-14,
  /** A row's rounding and that of the numbers in it, beside the sum of its terms' sizes. */
  row: 2e-15,
  /** Absolute. An error above this could hide the difference between two whole numbers. */
  loudest: 1e-2,
  /** A variable whose price is noise is taken to move this far, beside the largest value. */
  reach: 16,
} as const;

/** Up to this many rows and columns, the precise simplex takes about a millisecond. */
const SMALL = 512;

/** The tolerances that depend on an LP's size. */
export interface Rigour {
  /** Whether the precise simplex is cheap, so that any doubt can be left to it. */
  readonly isSmall: boolean;
  /** What solving with a basis leaves of a row, beside the sum of its terms' sizes. */
  readonly residual: number;
  /** A row may be off by this much of that sum, if that is tiny beside each of its terms too. */
  readonly drift: number;
  /** A reduced cost this small beside its terms counts as zero, and adds to the gap. */
  readonly tie: number;
  /** A variable with such a price is taken to move this far, beside the largest value. */
  readonly tieReach: number;
  /** A sum's error must be this small beside its least term, or it could hide that term. */
  readonly audible: number;
  /** Absolute, in units. Errors this small are exempt from `audible`: a large LP always has some tiny term. */
  readonly negligible: number;
  /** A basic row at its limit must show a change of this share in that limit, or in any one term. */
  readonly hair: number;
}

export function rigourOf(rows: number, columns: number): Rigour {
  const isSmall = rows + columns <= SMALL;
  // In a wide LP, adding up a row errs more than solving does.
  const residual = Math.min(1e-12, 1e-15 * (rows + (isSmall ? 8 : Math.sqrt(columns))));
  return isSmall
    ? {
        isSmall: true,
        residual,
        drift: residual,
        tie: residual,
        tieReach: 1e3,
        audible: 1e-5,
        negligible: 0,
        hair: 1e-11,
      }
    : {
        isSmall: false,
        residual,
        drift: 5e-10,
        tie: 2e-15,
        tieReach: 1,
        audible: 1e-3,
        negligible: 1e-10,
        hair: 1e-9,
      };
}

/** A limit of this size or more is no limit, as in HiGHS, CPLEX and Gurobi. */
export const INFINITE = 1e20;

/** How far an objective is from the optimum, as a share of it. The absolute gap if that is zero. */
export function relativeGap(objective: number, optimum: number): number {
  return Math.abs(objective - optimum) / (Math.abs(optimum) || 1);
}
