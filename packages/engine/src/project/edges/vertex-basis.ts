import type { Basis } from "@lpfold/core";
import { basisOf, type Checker, factorizeBasis, statusesAt } from "@lpfold/core/internal";

/**
 * A basis of the vertex that the checker holds, for solvers that give none. At a degenerate vertex
 * it need not be an optimal one; widening makes up for that.
 */
export function vertexBasis(checker: Checker): Basis {
  const wanted = statusesAt(checker);
  return basisOf(factorizeBasis(checker, wanted), wanted, checker.columns);
}
