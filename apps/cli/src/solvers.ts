import { InputError, type Solver, type Solvers } from "@lpfold/core";
import type { SolverName } from "./options.js";

/** GLPK is under the GPL, so it is a package that the user adds, and is loaded only on request. */
async function loadGlpk(): Promise<Solver> {
  const glpk = await import("@lpfold/solver-glpk").catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new InputError(
      "--solver glpk needs the package @lpfold/solver-glpk, which is kept apart because GLPK is " +
        "under the GPL-3.0. Install it beside lpfold, or leave --solver out.",
    );
  });
  return glpk.loadGlpk();
}

const loadDefaults = async (): Promise<Solvers> =>
  (await import("@lpfold/open/internal")).loadSolvers();

const LOADERS: Record<SolverName, () => Promise<Solver>> = {
  highs: async () => (await loadDefaults()).full,
  dense: async () => (await import("@lpfold/solver-dense")).denseSolver,
  glpk: loadGlpk,
};

const loaded: Partial<Record<SolverName, Promise<Solver>>> = {};

/** A thread loads each solver once. */
export function loadSolver(name: SolverName): Promise<Solver> {
  return (loaded[name] ??= LOADERS[name]());
}

/** The solvers for work that has reduced LPs. The dense solver takes no whole LPs. */
export async function loadSolvers(name: SolverName = "dense"): Promise<Solvers> {
  return name === "dense" ? loadDefaults() : { full: await loadSolver(name) };
}

/** Evaluation compares with HiGHS, whichever solvers the model runs on. */
export function loadBaseline(): Promise<Solver> {
  return loadSolver("highs");
}
