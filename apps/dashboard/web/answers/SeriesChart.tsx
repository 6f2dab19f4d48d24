import * as Plot from "@observablehq/plot";
import { type ReactElement, type ReactNode, useContext, useMemo } from "react";
import type { PlotView, Point } from "../../src/answers/views.js";
import { Chart, COLOURS, type Legend } from "../charts/Chart.js";
import { linearScale } from "../charts/scales.js";
import { figure, whole } from "../format.js";
import { ShownRun, useAsk } from "./ask.js";
import { isTime, nameOf } from "./keys.js";
import type { Viewing } from "./view.js";

/** Red is kept for instances without an optimum. */
const PALETTE = [
  COLOURS.blue,
  COLOURS.orange,
  COLOURS.green,
  COLOURS.pink,
  COLOURS.sky,
  COLOURS.grey,
  "#8a63d2",
  "#a3762e",
  "#8fb51c",
  "#1d8a99",
  "#b0447a",
  "#5560c9",
];
/** A line of fewer points than this shows them. */
const FEW = 80;

function xScale({ x: key, window }: PlotView): Plot.ScaleOptions {
  const common = { label: nameOf(key), domain: window, inset: 4 };
  if (isTime(key)) return { ...common, label: null, type: "utc", tickSpacing: 70 };
  if (key !== "position") return { ...common, ...linearScale(window), grid: false };
  return {
    ...common,
    tickSpacing: 100,
    tickFormat: (at: number) => (Number.isInteger(at) ? whole(at) : ""),
  };
}

/** A point between two gaps, which a line would not show. */
const isAlone = ({ y }: Point, k: number, line: readonly Point[]): boolean =>
  y !== null && line[k - 1]?.y === null && line[k + 1]?.y === null;

function plotOf(view: PlotView): Plot.PlotOptions {
  const { lines, joined, pooled } = view;
  const points = lines.flatMap(({ key, points: own }, k) =>
    own.map((point) => ({
      ...point,
      colour: PALETTE[k],
      text: `${nameOf(key)}: ${figure(point.y, 7)}`,
    })),
  );
  const known = points.filter(({ y }) => y !== null);
  const y = linearScale(known.map((point) => point.y as number));
  // Instances without an optimum stand in a strip of their own, below the lowest point.
  const [low, high] = y.domain;
  const floor = view.missing.length > 0 ? low - 0.1 * (high - low) : low;
  const missing = view.missing.map((point) => ({ ...point, y: floor, text: point.status }));
  const all = [...known, ...missing];
  const timeOf = (x: number): string => new Date(x).toISOString().slice(0, 16).replace("T", " ");
  const title = ({ id, x, text }: (typeof all)[number]): string => {
    const along = `${nameOf(view.x)}: ${isTime(view.x) ? timeOf(x) : figure(x, 7)}`;
    return [id, ...(view.x === "position" || view.x === "id" ? [] : [along]), text].join("\n");
  };
  const place = { x: "x", y: "y" };
  const few = known.length < FEW * lines.length;
  const stretches = lines.flatMap((line, k) =>
    (line.stretches ?? []).map((stretch) => ({ ...stretch, colour: PALETTE[k] })),
  );
  const stroke = { z: "colour", stroke: "colour", strokeWidth: few ? 1.8 : 1.4 };
  const band = {
    x: "x",
    y1: "low",
    y2: "high",
    z: "colour",
    fill: "colour",
    fillOpacity: lines.length === 1 ? 0.2 : lines.length < 4 ? 0.13 : 0.06,
  };
  const dot = { fill: "colour", r: few ? 3 : 2, fillOpacity: few ? 1 : 0.7 };
  return {
    x: xScale(view),
    y: { ...y, domain: [floor, high], label: null, insetBottom: 6, insetTop: 4 },
    height: 250,
    marginTop: 12,
    marks: [
      Plot.areaY(stretches, band),
      Plot.line(stretches, { x: "x", y: "mean", ...stroke }),
      Plot.line(joined && pooled === 1 ? points : [], { ...place, ...stroke }),
      Plot.dot(joined && !few ? points.filter(isAlone) : known, { ...place, ...dot }),
      Plot.ruleX(missing, {
        x: "x",
        y1: floor,
        y2: (floor + low) / 2,
        stroke: COLOURS.red,
        strokeWidth: few ? 3 : 1,
      }),
      Plot.tip(all, Plot.pointer({ ...place, title, maxRadius: pooled > 1 ? 120 : 40 })),
    ],
  };
}

/** Series along the instances, over time or against an input. A click opens an instance. */
export function SeriesChart(props: {
  title: string;
  about?: ReactNode;
  controls?: ReactNode;
  keys: readonly string[];
  viewing: Viewing;
}): ReactElement {
  const { keys, viewing, ...card } = props;
  const { view, setView } = viewing;
  const { linkTo } = useContext(ShownRun);
  const { data, error } = useAsk("plot", { ...view, y: [...keys] });
  const plot = useMemo(() => {
    const shown = data && data.missing.length + data.lines[0].points.length > 0;
    return shown ? plotOf(data) : undefined;
  }, [data]);
  const named = (data?.lines ?? []).filter(({ key }) => key !== "objective");
  const legend: Legend = [
    ...named.map(({ key }, k) => [nameOf(key), PALETTE[k]] as const),
    ...(data?.missing.length ? [["no optimum", COLOURS.red] as const] : []),
  ];
  return (
    <Chart
      {...card}
      note={data && data.pooled > 1 && `Mean and range of each ${whole(data.pooled)} instances`}
      legend={legend}
      plot={error ? undefined : plot}
      empty={error?.message ?? (data ? "No instance lies here." : "Loading…")}
      pick={linkTo && (({ position }: Point) => location.assign(linkTo(position)))}
      zoom={(window) => setView({ x: view.x, window })}
    />
  );
}
