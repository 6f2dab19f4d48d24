import type { Solver } from "@lpfold/core";
import { SparseSession } from "./session.js";

/**
 * A bounded primal and dual revised simplex on sparse factors. It keeps its scaling, factors and
 * weights between solves, and its work follows what changed. It has no presolve.
 */
export const sparseSolver: Solver = {
  name: "sparse",
  open: (options) => new SparseSession(options),
  ready: () => Promise.resolve(),
};
