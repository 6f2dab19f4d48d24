import { BasisStatus, type Model } from "@lpfold/core";
import { figure, percent, table } from "./markdown.js";
import { type Measurement, type MeasureOptions, measure } from "./measure.js";
import { geometricMean } from "./statistics.js";
import type { Entry } from "./suite.js";

export function subspaceOf({ projection, method }: Model): string {
  if (projection.kind === "none") return "none";
  if (projection.kind !== "edges") return `${method}, k = ${projection.k}`;
  const rows = projection.kept.filter((v) => projection.basis[v] === BasisStatus.basic).length;
  return `${rows} × ${projection.kept.length - rows}`;
}

function speedRow({ entry, model, evaluation, speedups }: Measurement): string[] {
  const range = `${figure(speedups[0], 2)} to ${figure(speedups[speedups.length - 1], 2)}`;
  return [
    entry.name,
    entry.varies,
    subspaceOf(model),
    figure(evaluation.warm.meanMs),
    figure(evaluation.model.meanMs),
    `**${figure(evaluation.speedup)}×** (${range})`,
    ...(entry.approximate ? [percent(evaluation.model.meanGap ?? NaN)] : []),
  ];
}

function detailRow({ entry, model, evaluation, clpMs, passMs }: Measurement): string[] {
  const { warm, cold, breakEven } = evaluation;
  const { p99Ms, routes } = evaluation.model;
  return [
    entry.name,
    figure(p99Ms),
    percent(routes.widened),
    percent(routes.full),
    figure(model.training.ms / (model.training.instances * warm.meanMs), 2),
    breakEven === null ? "never" : figure(breakEven, 2),
    figure(cold.meanMs),
    clpMs === null ? "not installed" : Number.isNaN(clpMs) ? "other answers" : figure(clpMs),
    figure(passMs, 2),
  ];
}

/** Measures some families, and gives a table of speed-ups and one of details. */
export async function benchFamilies(
  entries: readonly Entry[],
  options: MeasureOptions,
): Promise<string> {
  const measured: Measurement[] = [];
  for (const entry of entries) {
    if (entry.needsData && !options.data) {
      console.error(`${entry.name}: skipped, as it needs --data`);
      continue;
    }
    const measurement = await measure(entry, options);
    console.error(`${entry.name}: ${figure(measurement.evaluation.speedup)}×`);
    measured.push(measurement);
  }
  if (measured.length === 0) return "No family was measured.";
  const speedup = geometricMean(measured.map(({ evaluation }) => evaluation.speedup));
  const speed = [
    "Family",
    "Varies",
    "Subspace",
    "Warm HiGHS, ms",
    "lpfold, ms",
    "Speed-up (range)",
  ];
  if (entries.some(({ approximate }) => approximate)) speed.push("Mean gap");
  const details = [
    "Family",
    "99th percentile, ms",
    "Widened",
    "Handed over",
    "Learning ÷ warm solves",
    "Solves to break even",
    "Cold HiGHS, ms",
    "Hot CLP, ms",
    "One A·x, ms",
  ];
  return [
    table(speed, measured.map(speedRow)),
    `Geometric mean over these ${measured.length}: **${figure(speedup)}×**.`,
    table(details, measured.map(detailRow)),
  ].join("\n\n");
}
