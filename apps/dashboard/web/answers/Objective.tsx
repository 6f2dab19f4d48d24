import * as Plot from "@observablehq/plot";
import { type ReactElement, useContext } from "react";
import type { Distribution, Summary } from "../../src/answers/views.js";
import { Chart, COLOURS } from "../charts/Chart.js";
import { linearScale } from "../charts/scales.js";
import { counted, figure, whole } from "../format.js";
import { ShownRun } from "./ask.js";
import { SeriesChart } from "./SeriesChart.js";
import { ViewControls, type Viewing } from "./view.js";

function Histogram({ bins, beyond, quantiles }: Distribution): ReactElement {
  const title = ({ from, to, count }: (typeof bins)[number]): string =>
    `${figure(from, 9)} to ${figure(to, 9)}\n${counted(count, "instance")}`;
  const far = beyond > 0 ? ` ${whole(beyond)} far out ${beyond > 1 ? "are" : "is"} not shown.` : "";
  const bar = { x1: "from", x2: "to", y: "count" };
  return (
    <Chart
      title="Distribution of the objective"
      about={`The median is ${figure(quantiles[1], 6)}.${far}`}
      plot={{
        height: 250,
        marginLeft: 44,
        x: { ...linearScale(bins.flatMap(({ from, to }) => [from, to])), grid: false, ticks: 4 },
        y: {
          label: "Instances",
          grid: true,
          ticks: 4,
          nice: true,
          tickFormat: (count: number) => (Number.isInteger(count) ? whole(count) : ""),
        },
        marks: [
          Plot.rectY(bins, { ...bar, fill: COLOURS.blue, insetLeft: 0.5, insetRight: 0.5 }),
          Plot.tip(bins, Plot.pointerX({ ...bar, title })),
        ],
      }}
    />
  );
}

/** Nothing if the objective never varies. */
export function Objective({
  summary,
  viewing,
}: {
  summary: Summary;
  viewing: Viewing;
}): ReactElement | null {
  const { linkTo } = useContext(ShownRun);
  if (!summary.objective?.bins.length) return null;
  return (
    <div className="grid wide-first">
      <SeriesChart
        title="The objective"
        about={`Drag across to zoom${linkTo ? ", and click an instance to open it" : ""}.`}
        controls={<ViewControls {...viewing} />}
        keys={["objective"]}
        viewing={viewing}
      />
      <Histogram {...summary.objective} />
    </div>
  );
}
