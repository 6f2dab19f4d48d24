import * as Plot from "@observablehq/plot";
import { memo, type ReactElement } from "react";
import type { StoredEvaluation } from "../../src/runs/record.js";
import type { RunView } from "../../src/views.js";
import { type Loading, useApi } from "../api.js";
import { Chart, COLOURS, type Legend } from "../charts/Chart.js";
import { QualityAgainstTime } from "../charts/quality.js";
import { logScale } from "../charts/scales.js";
import { Card, Empty, Loaded, Page, Table } from "../components/basics.js";
import { duration, gapText, isExact, moment, percent, runTitle, times, whole } from "../format.js";
import { href } from "../router.js";

const PALETTE = [COLOURS.blue, COLOURS.orange, COLOURS.green, COLOURS.pink];
export const MOST_COMPARED = PALETTE.length;
const QUANTILES = 100;

interface Compared {
  readonly run: RunView;
  readonly evaluation: StoredEvaluation;
  readonly label: string;
  readonly colour: string;
}

const MEASURES: [string, (evaluation: StoredEvaluation, run: RunView) => string][] = [
  ["Speed-up over warm HiGHS", ({ speedup }) => times(speedup)],
  ["Mean time", ({ model }) => duration(model.meanMs)],
  ["99th percentile", ({ model }) => duration(model.p99Ms)],
  ["Warm HiGHS", ({ warm }) => duration(warm.meanMs)],
  ["Mean gap", ({ model }) => gapText(model.meanGap)],
  ["Worst gap", ({ model }) => gapText(model.maxGap)],
  ["Projected, widened, full", ({ model }) => Object.values(model.routes).map(percent).join(", ")],
  ["Solves to break even", ({ breakEven }) => (breakEven === null ? "Never" : whole(breakEven))],
  ["Learning", (_, { result }) => duration(result.model?.training.ms)],
  ["Instances", ({ instances }) => whole(instances)],
  ["Started", (_, { created }) => moment(created)],
];

function TimeDistribution({ runs, legend }: { runs: Compared[]; legend: Legend }): ReactElement {
  const points = runs.flatMap(({ evaluation, colour }) => {
    const sorted = Float64Array.from(evaluation.comparisons, ({ ms }) => ms ?? 0).sort();
    return Array.from({ length: QUANTILES + 1 }, (_, q) => {
      const share = q / QUANTILES;
      return { colour, share, ms: sorted[Math.round(share * (sorted.length - 1))] };
    });
  });
  return (
    <Chart
      title="Distribution of times"
      about="The share of the instances that are solved within a time."
      legend={legend}
      plot={{
        x: logScale(
          "Time of a solve",
          points.map(({ ms }) => ms),
          duration,
        ),
        y: { label: "Share", grid: true, ticks: 4, tickFormat: percent },
        marks: [
          Plot.line(points, {
            x: "ms",
            y: "share",
            z: "colour",
            stroke: "colour",
            strokeWidth: 1.8,
          }),
        ],
      }}
    />
  );
}

function SideBySide({ runs: given }: { runs: RunView[] }): ReactElement {
  const runs = given.flatMap((run, i): Compared[] => {
    const { evaluation } = run.result;
    const label = `${"ABCD"[i]}: ${run.model ?? runTitle(run)}`;
    return evaluation ? [{ run, evaluation, label, colour: PALETTE[i] }] : [];
  });
  if (runs.length === 0) {
    return (
      <Empty>
        <a href={href("runs")}>Tick some evaluations</a> to compare them.
      </Empty>
    );
  }
  const legend: Legend = runs.map(({ label, colour }) => [label, colour]);
  const links = runs.map(({ run: { id }, label }) => (
    <a key={id} href={href("run", { id })}>
      {label}
    </a>
  ));
  const points = runs.map(({ label, colour, evaluation: { model } }) => ({
    label,
    colour,
    ms: model.meanMs,
    gap: model.meanGap,
  }));
  const hasGaps = !runs.every(({ evaluation }) => isExact(evaluation));
  const rows = MEASURES.filter(([name]) => hasGaps || !name.endsWith(" gap")).map(([name, of]) => [
    name,
    ...runs.map(({ evaluation, run }) => of(evaluation, run)),
  ]);
  return (
    <>
      <Card title="Side by side">
        <Table head={["Measure", ...links]} rows={rows} />
      </Card>
      <div className="grid filled">
        {hasGaps && <QualityAgainstTime points={points} legend={legend} />}
        <TimeDistribution runs={runs} legend={legend} />
      </div>
    </>
  );
}

/** `ids` has spaces between them. */
export const Compare = memo(function Compare({ ids }: { ids: string }): ReactElement {
  const paths = ids
    .split(" ")
    .filter(Boolean)
    .map((id) => `runs/${encodeURIComponent(id)}`);
  const loads = [
    useApi<RunView>(paths[0]),
    useApi<RunView>(paths[1]),
    useApi<RunView>(paths[2]),
    useApi<RunView>(paths[3]),
  ].slice(0, paths.length);
  const runs = loads.flatMap(({ data }) => data ?? []);
  const all: Loading<RunView[]> = {
    data: runs.length === loads.length ? runs : undefined,
    error: loads.find(({ error }) => error)?.error,
    reload: () => loads.forEach(({ reload }) => reload()),
  };
  return (
    <Page title="Compare runs" about="Times compare fairly only between runs on one machine.">
      <Loaded from={all}>{(data) => <SideBySide runs={data} />}</Loaded>
    </Page>
  );
});
