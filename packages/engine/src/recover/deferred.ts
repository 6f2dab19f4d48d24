import {
  type Basis,
  LpfoldError,
  type SessionOptions,
  type Solver,
  type SolverSession,
} from "@lpfold/core";

/**
 * A deferred solver was asked before it had loaded. This is thrown, and is no `failed` result,
 * since the engine would meet a failure with slow remedies, or settle for an unproved answer.
 */
export class NotLoaded extends LpfoldError {
  override name: string = "NotLoaded";
}

function deferSession(loaded: () => Solver, options?: SessionOptions): SolverSession {
  let session: SolverSession | undefined;
  let start: Basis | undefined;
  return {
    solve(lp, changes, ...limits) {
      if (session) return session.solve(lp, changes, ...limits);
      session = loaded().open(options);
      if (start) session.setBasis(start);
      return session.solve(lp, undefined, ...limits);
    },
    getBasis: () => session?.getBasis(),
    setBasis(basis) {
      if (session) session.setBasis(basis);
      else start = basis?.slice();
    },
    dispose: () => session?.dispose(),
  };
}

/**
 * A solver that is loaded only once `ready` is called, for a last resort that is slow to load. An
 * engine that has it as its full solver must be asked through `answerWithRetry`.
 */
export function deferSolver(name: string, load: () => Promise<Solver>): Solver {
  let solver: Solver | undefined;
  let loading: Promise<Solver> | undefined;
  const loaded = (): Solver => {
    if (!solver) throw new NotLoaded(`${name} has not been loaded yet`);
    return solver;
  };
  return {
    name,
    open: (options) => solver?.open(options) ?? deferSession(loaded, options),
    async ready() {
      solver = await (loading ??= load());
      await solver.ready();
    },
  };
}
