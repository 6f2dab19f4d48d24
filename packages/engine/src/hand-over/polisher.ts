import type { Basis, LpData, SolverResult } from "@lpfold/core";
import { type BasisReader, TOLERANCE } from "@lpfold/core/internal";
import { Simplex } from "@lpfold/solver-sparse/internal";
import { stallWork } from "../route/work.js";

const SHARPENINGS = 3;

/** The sparse simplex as a second solver. Unlike the full one, it can refine its results. */
export class Polisher {
  private simplex: Simplex | undefined;

  /** The result from a basis, and then ever sharper ones, each with the basis at which it ended. */
  *results(
    lp: LpData,
    start: Basis,
    deadline: number,
  ): Generator<[SolverResult, Basis, BasisReader]> {
    const mostWork = stallWork(lp);
    try {
      const simplex = (this.simplex ??= new Simplex());
      simplex.load(lp);
      simplex.allowRounding(TOLERANCE.row);
      simplex.setBasis(start);
      for (let round = 0; round <= SHARPENINGS; round++) {
        const result =
          round === 0
            ? simplex.solve(true, mostWork, deadline)
            : simplex.sharpen(mostWork, deadline);
        if (result.status === "limit" || result.status === "failed") return;
        yield [result, simplex.basis().slice(), simplex];
      }
    } catch (error) {
      // The simplex traps when its memory runs out.
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      this.simplex = undefined;
    }
  }
}
