import { describeGuarantees, type Guarantees } from "@lpfold/theory";
import { paragraph } from "./text.js";

const EXACT = "In exact mode every answer is proved on its own, or says that it is not.";

export function renderGuarantees(guarantees: Guarantees | null): string[] {
  if (!guarantees) return [];
  const [assumption, ...bounds] = describeGuarantees(guarantees);
  return [
    "",
    ...(guarantees.proved ? [EXACT] : []),
    ...paragraph(assumption),
    ...bounds.flatMap((bound) => paragraph(bound, "  - ")),
  ];
}
