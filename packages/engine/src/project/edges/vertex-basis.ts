import { type Basis, BasisStatus } from "@lpfold/core";
import { type Checker, TOLERANCE } from "@lpfold/core/internal";
import { repairBasis } from "./basis-map.js";

/**
 * A basis of the vertex that the checker holds, for solvers that give none. At a degenerate vertex
 * it need not be an optimal one; widening makes up for that.
 */
export function vertexBasis(checker: Checker): Basis {
  const { point, lower, upper, unit } = checker;
  const wanted = Uint8Array.from(point, (z, v) => {
    const near = TOLERANCE.repair * Math.max(unit[v], Math.abs(z));
    if (z - lower[v] <= near) return BasisStatus.lower;
    return upper[v] - z <= near ? BasisStatus.upper : BasisStatus.basic;
  });
  return repairBasis(checker, wanted);
}
