import type { Basis } from "@lpfold/core";
import { type Checker, statusesAt } from "@lpfold/core/internal";
import { repairBasis } from "./basis-map.js";

/**
 * A basis of the vertex that the checker holds, for solvers that give none. At a degenerate vertex
 * it need not be an optimal one; widening makes up for that.
 */
export function vertexBasis(checker: Checker): Basis {
  return repairBasis(checker, statusesAt(checker));
}
