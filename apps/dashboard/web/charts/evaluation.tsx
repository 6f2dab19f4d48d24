import * as Plot from "@observablehq/plot";
import type { ReactElement } from "react";
import type { RunResult, StoredEvaluation } from "../../src/runs/record.js";
import { counted, duration, NO_GAP, percent, whole } from "../format.js";
import { Chart, COLOURS } from "./Chart.js";
import { logScale } from "./scales.js";

/** Instances are pooled into this many stretches, so a plot costs the same however many there are. */
const STRETCHES = 100;
/** The promise of an exact answer: a gap below this is in the first bar. */
const EXACT = 1e-6;

export const ROUTES = [
  ["projected", COLOURS.blue],
  ["widened", COLOURS.orange],
  ["full", COLOURS.red],
] as const;

interface Props {
  readonly evaluation: StoredEvaluation;
  /** The position of the first instance in its family. */
  readonly first: number;
}

interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly part: StoredEvaluation["comparisons"];
}

function stretchesOf({ evaluation: { comparisons }, first }: Props): Stretch[] {
  const size = Math.ceil(comparisons.length / STRETCHES);
  return Array.from({ length: Math.ceil(comparisons.length / size) }, (_, s) => {
    const part = comparisons.slice(s * size, (s + 1) * size);
    return { from: first + s * size, to: first + s * size + part.length, part };
  });
}

const INSTANCE_AXIS = { label: "Instance", ticks: 6, tickFormat: whole };

export function TimeAlong(props: Props): ReactElement {
  const stretches = stretchesOf(props);
  const series = [
    ["lpfold", COLOURS.blue, "ms"],
    ["warm HiGHS", COLOURS.grey, "warmMs"],
  ] as const;
  const points = series.flatMap(([name, colour, field]) =>
    stretches.map(({ from, part }) => {
      const ms = part.reduce((sum, each) => sum + (each[field] ?? 0), 0) / part.length;
      return { name, colour, from, ms };
    }),
  );
  const size = stretches[0]?.part.length ?? 1;
  const place = { x: "from", y: "ms" };
  const title = (p: (typeof points)[number]): string => `${p.name}: ${duration(p.ms)}`;
  return (
    <Chart
      title="Time along the instances"
      about={size > 1 ? `Means over ${size} instances in a row.` : "One point an instance."}
      legend={series.map(([name, colour]) => [name, colour])}
      plot={{
        x: INSTANCE_AXIS,
        y: logScale(
          "Time",
          points.map(({ ms }) => ms),
          duration,
        ),
        marks: [
          Plot.line(points, { ...place, z: "colour", stroke: "colour", strokeWidth: 1.8 }),
          Plot.dot(stretches.length < 20 ? points : [], { ...place, fill: "colour" }),
          Plot.tip(points, Plot.pointer({ ...place, title })),
        ],
      }}
    />
  );
}

export function RouteAlong(props: Props): ReactElement {
  const shares = stretchesOf(props).flatMap(({ from, to, part }) =>
    ROUTES.toReversed().map(([route, colour]) => {
      const share = part.filter((each) => each.route === route).length / part.length;
      return { from, to, colour, share, opacity: route === "projected" ? 0.3 : 1 };
    }),
  );
  const bars = { x1: "from", x2: "to", y: "share", fill: "colour", fillOpacity: "opacity" };
  return (
    <Chart
      title="Route along the instances"
      about="Drift shows as more widening or full solves over time."
      legend={ROUTES.map(([name, colour]) => [name, name === "projected" ? `${colour}66` : colour])}
      plot={{
        x: INSTANCE_AXIS,
        y: { label: "Share", domain: [0, 1], ticks: 4, tickFormat: percent },
        opacity: { type: "identity" },
        marks: [Plot.rectY(shares, { ...bars, shapeRendering: "crispEdges" })],
      }}
    />
  );
}

export function GapDistribution({ evaluation }: Pick<Props, "evaluation">): ReactElement {
  const gaps = evaluation.comparisons.flatMap(({ gap }) => (gap === null ? [] : [gap]));
  const limits = [EXACT, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, Infinity];
  const bars = limits.map((limit, i) => ({
    label: limit === Infinity ? "more" : i === 0 ? "exact" : `≤ ${percent(limit)}`,
    count: gaps.filter((gap) => gap <= limit && (i === 0 || gap > limits[i - 1])).length,
  }));
  const place = { x: "label", y: "count" };
  const plot = {
    x: { label: "Gap to the optimum", domain: bars.map(({ label }) => label) },
    y: { label: "Instances", grid: true, ticks: 4, nice: true },
    marks: [
      Plot.barY(bars, { ...place, fill: COLOURS.blue }),
      Plot.text(bars, { ...place, text: ({ count }) => (count ? whole(count) : ""), dy: -8 }),
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
    ],
  };
  return (
    <Chart
      title="Distribution of gaps"
      about="From HiGHS's optimum. Exact means within 0.0001%."
      plot={gaps.length > 0 ? plot : undefined}
      empty="No instance has an optimum to compare with."
    />
  );
}

/** Nothing unless the optima move along several axes. */
export function Spectrum({ spectrum }: Pick<RunResult, "spectrum">): ReactElement | null {
  const axes = (spectrum?.shares ?? [])
    .filter((share) => share > NO_GAP)
    .map((share, i) => ({ axis: i + 1, share }));
  if (axes.length < 2) return null;
  let sum = 0;
  const enough = axes.find(({ share }) => (sum += share) >= 0.99)?.axis;
  const held = enough
    ? `99% of the variance of ${spectrum?.optima} optima lies along ${counted(enough, "axis", "axes")}.`
    : `These axes hold ${percent(sum)} of the variance of ${spectrum?.optima} optima.`;
  const place = { x: "axis", y: "share" };
  const plot = {
    x: {
      label: "Principal axis",
      domain: [0, axes.length + 1],
      ticks: Math.min(axes.length, 8),
      tickFormat: "d",
    },
    y: logScale(
      "Share of variance",
      axes.map(({ share }) => share),
      percent,
    ),
    marginLeft: 66,
    marks: [
      Plot.line(axes, { ...place, stroke: COLOURS.blue }),
      Plot.dot(axes, { ...place, fill: COLOURS.blue, r: 2.5 }),
    ],
  };
  return <Chart title="PCA spectrum" about={held} plot={plot} />;
}
