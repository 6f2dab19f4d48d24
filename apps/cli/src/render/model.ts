import type { ModelReport, Variable } from "@lpfold/experiments";
import { renderGuarantees } from "./guarantees.js";
import { counted, duration, gapText, grouped, paragraph, rounded, table } from "./text.js";

function sizeOf({ rows, columns }: { rows: number; columns: number }): string {
  return `${counted(rows, "row")} × ${counted(columns, "column")}`;
}

function describeSubspace({ kind, subspace }: ModelReport): string {
  if (!subspace) return "none: every instance is solved whole";
  if (kind === "hull") return `the hull of ${grouped(subspace.columns)} of the past optima`;
  return sizeOf(subspace);
}

function describeSpeedup({ subspace, start, expected, training }: ModelReport): string {
  if (!subspace && !start) return "Expect no speed-up over a warm start.";
  if (!expected) {
    const why = training.heldOut > 0 ? "" : ", since no instance was held out";
    return `The speed-up was not measured${why}.`;
  }
  const { speedup, ms, warmMs, approximate, meanGap } = expected;
  const times = `${duration(ms)} against ${duration(warmMs)} an instance`;
  const gap = approximate
    ? ` That is with --approximate, at a mean gap of ${gapText(meanGap)}.`
    : "";
  return speedup < 1.05
    ? `Expect no speed-up over a warm start: ${times}.${gap}`
    : `Expect a speed-up of about ${rounded(speedup, 2)} times over a warm start: ${times}.${gap}`;
}

/** The size of a model and what to expect of it. */
export function renderModel(report: ModelReport): string[] {
  const { instances, skipped, heldOut, ms } = report.training;
  const parts = `${grouped(heldOut)} held out, ${grouped(skipped)} skipped`;
  const facts = [
    ["Method", report.method],
    ["Whole LP", sizeOf(report)],
    ["Subspace", describeSubspace(report)],
    ...(report.start && !report.subspace ? [["Start", report.start.description]] : []),
    ["Learned from", `${counted(instances, "instance")} (${parts}) in ${duration(ms)}`],
  ];
  return [
    ...table(facts, 2),
    "",
    ...paragraph(describeSpeedup(report)),
    ...report.notes.flatMap((note) => paragraph(note, "Note: ")),
  ];
}

function renderVariables(title: string, variables: readonly Variable[], top: number): string[] {
  if (variables.length === 0) return [];
  const lists = (["column", "row"] as const).flatMap((kind) => {
    const names = variables.filter((each) => each.kind === kind).map(({ name }) => name);
    if (names.length === 0) return [];
    const more = names.length > top ? ` and ${grouped(names.length - top)} more` : "";
    return paragraph(names.slice(0, top).join(", ") + more, `  ${counted(names.length, kind)}: `);
  });
  return ["", title, ...lists];
}

export function renderModelInFull(report: ModelReport, top: number): string[] {
  return [
    ...renderModel(report),
    ...renderVariables("Free to move in the subspace:", report.moving, top),
    ...renderVariables("Limits that the reduced LP enforces:", report.enforced, top),
    ...renderGuarantees(report.guarantees),
  ];
}
