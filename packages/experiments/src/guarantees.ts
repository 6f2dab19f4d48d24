import { type Guarantees, holdOutGuarantees } from "@lpfold/theory";
import type { Evaluation } from "./evaluate.js";

/** What an evaluation's instances promise of future ones. Null if none of them has an optimum. */
export function evaluationGuarantees({ comparisons, model }: Evaluation): Guarantees | null {
  const solved = comparisons.filter(
    ({ status, optimum }) => status === "optimal" || optimum !== null,
  );
  if (solved.length === 0) return null;
  const guarantees = holdOutGuarantees({
    gaps: solved.map(({ status, gap }) => (status === "optimal" ? 0 : (gap ?? Infinity))),
    handOvers: solved.filter(({ route }) => route === "full").length,
  });
  return { ...guarantees, proved: model.exact };
}
