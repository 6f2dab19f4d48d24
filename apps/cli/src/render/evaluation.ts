import type { Evaluation, Gaps, Timing } from "@lpfold/experiments";
import { counted, duration, gapText, grouped, paragraph, percent, rounded, table } from "./text.js";

function describeSpeed({ speedup, breakEven }: Evaluation): string {
  const ratio = `${rounded(speedup)} times as fast as warm HiGHS`;
  if (breakEven === null) return `The model gives no speed-up: it is ${ratio}.`;
  return `The model is ${ratio}. Learning pays for itself after ${counted(breakEven, "solve")}.`;
}

/** A proved answer is checked and HiGHS's is not, so the two kinds of disagreement are told apart. */
function describeDisagreements({ disagreements, provedDisagreements = 0 }: Evaluation): string[] {
  const open = disagreements - provedDisagreements;
  const sentences = [
    provedDisagreements > 0 &&
      `On ${counted(provedDisagreements, "instance")} HiGHS's unproved answer differs from ` +
        "lpfold's, which is proved against your LP.",
    open > 0 && `On ${counted(open, "instance")} the answers differ, and neither is proved.`,
  ];
  return sentences.flatMap((sentence) => (sentence ? paragraph(sentence) : []));
}

function describeGivenUp({ warm: { givenUp } }: Evaluation): string[] {
  if (!givenUp) return [];
  return paragraph(
    `Warm HiGHS stalled or failed on ${counted(givenUp, "instance")}. ` +
      "Each counts as three cold solves at most.",
  );
}

/** Proved optima have no gaps, and so no columns for them. */
function timeTable({ instances, model, warm, cold, meanSolution }: Evaluation): string[] {
  const times = ({ meanMs, p99Ms }: Timing): string[] => [duration(meanMs), duration(p99Ms)];
  const gaps = ({ meanGap, maxGap }: Gaps): string[] => [meanGap, maxGap].map(gapText);
  const rows = [
    [counted(instances, "instance"), "mean time", "99th pct", "mean gap", "worst gap"],
    [`Model (${model.method})`, ...times(model), ...gaps(model)],
    [`Warm HiGHS (${warm.algorithm})`, ...times(warm), "", ""],
    [`Cold HiGHS (${grouped(cold.solves)} timed)`, ...times(cold), "", ""],
  ];
  return table(
    model.exact
      ? rows.map((row) => row.slice(0, 3))
      : [...rows, ["Mean solution", "", "", ...gaps(meanSolution)]],
  );
}

export function renderEvaluation(evaluation: Evaluation): string[] {
  const { model, meanSolution, disagreements } = evaluation;
  const statuses = Object.entries(model.statuses).map(([name, n]) => `${grouped(n)} ${name}`);
  const proofs = model.unproved ? `${grouped(model.unproved)} not proved` : "all proved";
  const routes = Object.entries(model.routes).map(([name, share]) => `${percent(share)} ${name}`);
  const checks =
    `largest violation ${rounded(model.maxViolation, 2)}; ` +
    `${counted(disagreements, "disagreement")} with HiGHS`;
  const feasible = `is feasible in ${percent(meanSolution.feasibleShare)} of the instances`;
  const isOff = model.exact && meanSolution.meanGap !== null;
  const off = isOff ? `, and there ${gapText(meanSolution.meanGap)} off on average` : "";
  return [
    ...timeTable(evaluation),
    "",
    ...table(
      [
        ["Answers", `${statuses.join(", ")}; ${proofs}`],
        ["Routes", routes.join(", ")],
        ["Checks", checks],
        ["Mean solution", feasible + off],
      ],
      2,
    ),
    "",
    ...paragraph(describeSpeed(evaluation)),
    ...describeDisagreements(evaluation),
    ...describeGivenUp(evaluation),
  ];
}
