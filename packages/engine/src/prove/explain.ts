import { type Structure, targetName } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import type { Draft } from "../answer.js";
import type { Settings } from "../options.js";
import { findConflict } from "./conflict.js";
import { secondsUntil } from "./drafts.js";

/** A view of the reduced costs that lie before a draft's duals, in the prices that they are part of. */
export function reducedCostsOf({ columns }: Checker, duals: Float64Array): Float64Array {
  return new Float64Array(duals.buffer, duals.byteOffset - 8 * columns, columns);
}

/** Adds the `conflict` to a proved `infeasible` of the checker's LP, and the ray that goes with it. */
export function explain(
  draft: Draft,
  checker: Checker,
  names: Structure,
  settings: Settings,
  started: number,
): void {
  if (draft.status !== "infeasible" || !draft.ray) return;
  const { columns } = checker;
  const { ray, limits } = findConflict(checker, draft.ray, (lp) => {
    const session = settings.solvers.full.open();
    const timeLeft = Math.max(0, secondsUntil(started + settings.timeLimitMs));
    const result = session.solve(lp, undefined, timeLeft);
    session.dispose();
    return result;
  });
  draft.ray = ray;
  draft.conflict = limits.map(({ variable, isLower }) =>
    variable < columns
      ? targetName({ kind: isLower ? "lb" : "ub", column: variable }, names)
      : targetName({ kind: isLower ? "rowlb" : "rowub", row: variable - columns }, names),
  );
}
