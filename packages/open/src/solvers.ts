import type { Solvers } from "@lpfold/core";
import { denseSolver } from "@lpfold/solver-dense";
import { type HighsOptions, loadHighs } from "@lpfold/solver-highs";

let shared: Promise<Solvers> | undefined;

/** The default solvers of `open`, the command line and the dashboard. A thread has one HiGHS. */
export function loadSolvers({ locateFile }: HighsOptions = {}): Promise<Solvers> {
  shared ??= loadHighs(locateFile && { locateFile }).then(
    (full) => ({ full, reduced: denseSolver }),
    (error: unknown) => {
      shared = undefined;
      throw error;
    },
  );
  return shared;
}
