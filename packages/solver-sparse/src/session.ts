import {
  type Basis,
  type Changes,
  type LpData,
  objectiveAt,
  type SessionOptions,
  type SolverResult,
  type SolverSession,
} from "@lpfold/core";
import { ALL_CHANGES, extendBasis, resultWithoutOptimum } from "@lpfold/core/internal";
import type { Binaries } from "@lpfold/linalg/internal";
import { Simplex } from "./simplex.js";

/** A solve that takes more work than this has stalled. */
function stallWork({ matrix: { rows, columns, value } }: LpData): number {
  return 1e8 + 300 * (rows + columns) * (rows + columns + value.length);
}

export class SparseSession implements SolverSession {
  private readonly options: SessionOptions;
  private readonly binaries: Binaries | undefined;
  private simplex: Simplex | undefined;
  /** What the next solve starts from: a basis, null for afresh, or undefined for the last one. */
  private start: Basis | null | undefined;
  private sense: LpData["sense"] | undefined;

  constructor(options: SessionOptions = {}, binaries?: Binaries) {
    this.options = options;
    this.binaries = binaries;
  }

  solve(lp: LpData, changes: Changes = ALL_CHANGES, timeLimit: number = Infinity): SolverResult {
    const deadline = timeLimit < Infinity ? performance.now() + 1000 * timeLimit : Infinity;
    const { algorithm, careful } = this.options;
    try {
      const simplex = this.update(lp, changes);
      const flips = algorithm === "dual" || (algorithm !== "primal" && changes.bounds);
      let result = simplex.solve(flips, stallWork(lp), deadline);
      if (careful && result.status === "optimal") result = simplex.sharpen(stallWork(lp), deadline);
      if (result.status === "limit" && performance.now() < deadline) {
        result = resultWithoutOptimum("failed", "the sparse simplex stalled");
      }
      if (result.status === "failed") this.start = null;
      if (result.status !== "optimal") return result;
      return { ...result, objective: objectiveAt(lp, result.values) };
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      this.dispose();
      return resultWithoutOptimum("failed", "the sparse simplex ran out of memory");
    }
  }

  getBasis(): Basis | undefined {
    return this.simplex?.basis().slice();
  }

  setBasis(basis?: Basis): void {
    this.start = basis?.slice() ?? null;
  }

  dispose(): void {
    this.simplex = undefined;
  }

  private update(lp: LpData, changes: Changes): Simplex {
    const { rows, columns } = lp.matrix;
    let { simplex, start } = this;
    const sameSize = simplex?.rows === rows && simplex.columns === columns;
    if (simplex && sameSize && (!changes.matrix || simplex.fits(lp))) {
      simplex.follow(lp, lp.sense === this.sense ? changes : ALL_CHANGES);
    } else {
      if (start === undefined) {
        start = (simplex && extendBasis(simplex.basis(), simplex.columns, lp)) ?? null;
      }
      simplex = this.simplex ??= new Simplex(this.binaries);
      simplex.load(lp);
    }
    if (start !== undefined) simplex.setBasis(start?.length === rows + columns ? start : undefined);
    this.start = undefined;
    this.sense = lp.sense;
    return simplex;
  }
}
