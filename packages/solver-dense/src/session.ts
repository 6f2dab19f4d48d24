import {
  type Basis,
  type Changes,
  type LpData,
  objectiveAt,
  type SolverResult,
  type SolverSession,
} from "@lpfold/core";
import { ALL_CHANGES, extendBasis, resultWithoutOptimum } from "@lpfold/core/internal";
import type { Binaries } from "@lpfold/linalg/internal";
import { Tableau } from "./tableau.js";

/** What `solve` in assembly/solve.ts returns. */
const OUTCOME = { optimal: 0, infeasible: 1, unbounded: 2, outOfWork: 3 } as const;

/** With its headroom, a tableau of this many cells takes about 1 GiB. */
const MOST_CELLS = 80e6;
/** A solve that needs more pivots than this for each variable has stalled. */
const PIVOTS_PER_VARIABLE = 50;
/** The clock is read between stretches of pivots, each of which touches up to this many cells. */
const CELLS_PER_STRETCH = 1e8;
/** Each stretch starts its phase anew, so it must be long enough to get somewhere. */
const LEAST_STRETCH = 1000;
/** Under a time limit, a stretch gets the work of about half the time left, but at least this. */
const WORK_PER_MS = 5e5;
const LEAST_WORK = 1e7;

const STALLED = "the dense simplex stalled or lost accuracy";
const NO_BASIS = new Uint8Array(0);

export class DenseSession implements SolverSession {
  private readonly binaries: Binaries;
  private tableau: Tableau | undefined;
  /** What the next solve starts from: a basis, null for afresh, or undefined for the last one. */
  private start: Basis | null | undefined;
  private sense: LpData["sense"] | undefined;
  private consistent = true;

  constructor(binaries: Binaries) {
    this.binaries = binaries;
  }

  solve(
    lp: LpData,
    changes: Changes = ALL_CHANGES,
    timeLimit: number = Infinity,
    workLimit: number = Infinity,
  ): SolverResult {
    const { rows, columns } = lp.matrix;
    if (rows * columns > MOST_CELLS) {
      this.dispose();
      const message = `an LP of ${rows} × ${columns} is too large for the dense solver`;
      return resultWithoutOptimum("failed", message);
    }
    const deadline = timeLimit < Infinity ? performance.now() + 1000 * timeLimit : Infinity;
    const tableau = this.update(lp, changes);
    if (!this.consistent) return resultWithoutOptimum("infeasible");

    const { simplex, values, duals } = tableau;
    let left = PIVOTS_PER_VARIABLE * (rows + columns) + LEAST_STRETCH;
    const stretch = Math.max(LEAST_STRETCH, Math.floor(CELLS_PER_STRETCH / (rows * columns + 1)));
    let outcome: number = OUTCOME.outOfWork;
    let work = 0;
    for (; outcome === OUTCOME.outOfWork && left > 0; left -= stretch) {
      const timeLeft = deadline < Infinity ? deadline - performance.now() : Infinity;
      if (timeLeft < 0 || work >= workLimit) return { ...resultWithoutOptimum("limit"), work };
      const allowed = Math.min(workLimit - work, Math.max(LEAST_WORK, WORK_PER_MS * timeLeft));
      outcome = simplex.solve(Math.min(left, stretch), allowed);
      work += simplex.takeWork();
    }

    switch (outcome) {
      case OUTCOME.optimal:
        return { status: "optimal", objective: objectiveAt(lp, values), values, duals, work };
      case OUTCOME.infeasible:
        return { ...resultWithoutOptimum("infeasible"), ray: duals, work };
      case OUTCOME.unbounded: {
        const ray = values.slice();
        simplex.writeVertex();
        return { ...resultWithoutOptimum("unbounded"), values, ray, work };
      }
      default:
        this.start = null;
        return { ...resultWithoutOptimum("failed", STALLED), work };
    }
  }

  getBasis(): Basis | undefined {
    return this.tableau?.readBasis();
  }

  setBasis(basis?: Basis): void {
    this.start = basis?.slice() ?? null;
  }

  dispose(): void {
    this.tableau = undefined;
  }

  /** Brings the tableau up to date with the least work. */
  private update(lp: LpData, changes: Changes): Tableau {
    const { rows, columns } = lp.matrix;
    let { tableau } = this;
    let known = changes;
    if (
      tableau?.fits(lp) &&
      !changes.matrix &&
      (this.start === undefined || this.start?.length === rows + columns) &&
      rows >= tableau.rows &&
      columns >= tableau.columns
    ) {
      if (rows > tableau.rows || columns > tableau.columns) tableau.grow(lp);
      if (this.start) tableau.startFrom(this.start);
      this.start = undefined;
    } else {
      const last =
        tableau &&
        this.start === undefined &&
        extendBasis(tableau.readBasis(), tableau.columns, lp);
      const given = this.start?.length === rows + columns && this.start;
      const basis = given || last || (extendBasis(NO_BASIS, 0, lp) as Basis);
      if (!tableau?.fits(lp)) tableau = this.tableau = new Tableau(lp, this.binaries);
      tableau.load(lp, basis);
      this.start = undefined;
      known = ALL_CHANGES;
    }
    if (known.costs || lp.sense !== this.sense) tableau.setCosts(lp);
    if (known.bounds) this.consistent = tableau.setBounds(lp);
    this.sense = lp.sense;
    return tableau;
  }
}
