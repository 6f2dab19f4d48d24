import * as Plot from "@observablehq/plot";
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { saveBlob } from "../api.js";
import { Card, Empty } from "../components/basics.js";
import { addGestures, type Gestures } from "./gestures.js";

/** After Okabe and Ito: they stay apart in colour-blind vision, on white and on near-black. */
export const COLOURS = {
  blue: "#3b82d6",
  orange: "#e69f00",
  green: "#12a37f",
  red: "#e0603a",
  pink: "#cc79a7",
  sky: "#56b4e9",
  grey: "#8b93a1",
} as const;

export type Legend = readonly (readonly [label: string, colour: string])[];

const SVG = "http://www.w3.org/2000/svg";
const LEGEND_LINE = 18;

/** The chart as a file of its own: black on white, with its title and legend drawn in. */
function standalone(chart: SVGSVGElement, title: string, legend: Legend): Blob {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const { width, height } = chart.viewBox.baseVal;
  const lines = [[title, "#111"], ...legend.map(([label, colour]) => [`● ${label}`, colour])];
  const top = LEGEND_LINE * (lines.length + 1);
  copy.setAttribute("viewBox", `0 ${-top} ${width} ${height + top}`);
  copy.setAttribute("height", `${height + top}`);
  copy.setAttribute("style", "color:#111;background:#fff;font-size:11px");
  lines.forEach(([label, colour], i) => {
    const text = document.createElementNS(SVG, "text");
    const style = `fill:${colour};text-anchor:start;font-size:${i === 0 ? 14 : 12}px`;
    text.setAttribute("style", style);
    text.setAttribute("x", "4");
    text.setAttribute("y", `${LEGEND_LINE * (i + 1) - top}`);
    text.textContent = label;
    copy.append(text);
  });
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
}

/** A card with one plot, which follows the card's width. Without `plot` it shows `empty`. */
export function Chart(
  props: Gestures & {
    title: string;
    about?: ReactNode;
    controls?: ReactNode;
    /** A few words beside the legend. */
    note?: ReactNode;
    legend?: Legend;
    plot: Plot.PlotOptions | undefined;
    empty?: ReactNode;
  },
): ReactElement {
  const { title, legend = [], plot } = props;
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  // A plot is costly to draw, so new handlers do not draw it again.
  const gestures = useRef<Gestures>(props);
  useEffect(() => {
    gestures.current = props;
  });
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    if (!plot || width === 0) return undefined;
    const margins = { marginLeft: 58, marginRight: 24, marginTop: 26, marginBottom: 38 };
    const chart = Plot.plot({ width, height: 220, ariaLabel: title, ...margins, ...plot });
    chart.setAttribute("role", "img");
    const listening = new AbortController();
    box.current?.append(chart);
    if (box.current && gestures.current.zoom)
      addGestures(box.current, chart, gestures, listening.signal);
    return () => {
      listening.abort();
      chart.remove();
    };
  }, [plot, width, title]);

  const save = (): void => {
    const chart = box.current?.querySelector("svg");
    const name = `${title.toLowerCase().replace(/\W+/g, "-")}.svg`;
    if (chart) saveBlob(standalone(chart, title, legend), name);
  };
  const actions = (
    <>
      {props.controls}
      {plot && (
        <button
          type="button"
          className="quiet"
          aria-label={`Download SVG: ${title}`}
          onClick={save}
        >
          SVG
        </button>
      )}
    </>
  );
  return (
    <Card title={title} about={props.about} actions={actions}>
      {plot && (legend.length > 0 || props.note) && (
        <ul className="legend">
          {legend.map(([label, colour]) => (
            <li key={label}>
              <i style={{ background: colour }} />
              {label}
            </li>
          ))}
          {props.note && <li className="muted">{props.note}</li>}
        </ul>
      )}
      {!plot && <Empty>{props.empty}</Empty>}
      <div className="chart" ref={box} style={{ minHeight: plot ? (plot.height ?? 220) : 0 }} />
    </Card>
  );
}
