import { type Structure, targetName } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import type { Draft } from "../answer.js";
import { elasticLp, recessionLp } from "../hand-over/elastic.js";
import type { Settings } from "../options.js";
import { secondsUntil } from "./drafts.js";

/** `cost − Aᵀ·duals`, by column. */
export function reducedCostsOf({ lp }: Checker, duals: Float64Array): Float64Array {
  const { start, index, value } = lp.matrix;
  return lp.cost.map((cost, j) => {
    for (let p = start[j]; p < start[j + 1]; p++) cost -= value[p] * duals[index[p]];
    return cost;
  });
}

/** Adds `ray` and `conflict` to an infeasible or unbounded answer of the checker's LP. */
export function explain(
  draft: Draft,
  checker: Checker,
  names: Structure,
  settings: Settings,
  started: number,
): void {
  if (draft.status !== "infeasible" && draft.status !== "unbounded") return;
  const { lp, unit, columns } = checker;
  const infeasible = draft.status === "infeasible";
  const session = settings.solvers.full.open();
  const aid = infeasible ? elasticLp(lp, unit.subarray(columns)) : recessionLp(lp, unit);
  const timeLeft = Math.max(0, secondsUntil(started + settings.timeLimitMs));
  const result = session.solve(aid, undefined, timeLeft);
  const ray = (infeasible ? result.duals : result.values).slice();
  session.dispose();
  if (result.status !== "optimal") return;
  draft.ray = ray;
  if (!infeasible) return;
  const rates = reducedCostsOf(checker, ray).map((price, j) => price - lp.cost[j]);
  draft.conflict = [...rates, ...ray]
    .map((rate, v) => ({ rate, v, weight: Math.abs(rate) * unit[v] }))
    .filter(({ weight }) => weight > 1e-9)
    .toSorted((a, b) => b.weight - a.weight)
    .map(({ rate, v }) =>
      v < columns
        ? targetName({ kind: rate > 0 ? "lb" : "ub", column: v }, names)
        : targetName({ kind: rate > 0 ? "rowlb" : "rowub", row: v - columns }, names),
    );
}
