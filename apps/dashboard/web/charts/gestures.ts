import type { Plot } from "@observablehq/plot";

/** A pointer that moves fewer pixels than this has clicked. */
const CLICK = 5;

export interface Gestures {
  /** A click, with the datum that the plot's tip shows. */
  readonly pick?: (datum: never) => void;
  /** A drag across, with its ends on the x axis. */
  readonly zoom?: (window: [number, number]) => void;
}

/** Listens on `box`, which holds the chart, until `signal` is aborted. */
export function addGestures(
  box: HTMLElement,
  chart: Element & Plot,
  gestures: { readonly current: Gestures },
  signal: AbortSignal,
): void {
  const band = Object.assign(document.createElement("div"), { className: "band" });
  const across = ({ clientX }: PointerEvent): number => clientX - box.getBoundingClientRect().left;
  let start: number | undefined;
  const press = (event: PointerEvent): void => {
    // Plot would pin its tip.
    event.stopPropagation();
    if (event.button === 0) start = across(event);
  };
  const move = (event: PointerEvent): void => {
    box.style.cursor = gestures.current.pick && chart.value ? "pointer" : "crosshair";
    if (start === undefined || Math.abs(across(event) - start) < CLICK) return;
    band.style.left = `${Math.min(start, across(event))}px`;
    band.style.width = `${Math.abs(across(event) - start)}px`;
    box.append(band);
  };
  const release = (event: PointerEvent): void => {
    if (start === undefined) return;
    const ends = [start, across(event)].sort((a, b) => a - b);
    start = undefined;
    band.remove();
    const [from, to] = ends.map((end) => Number(chart.scale("x")?.invert?.(end)));
    if (ends[1] - ends[0] >= CLICK) gestures.current.zoom?.([from, to]);
    // Plot finds the point under a quick tap only in the next frame.
    else requestAnimationFrame(() => chart.value && gestures.current.pick?.(chart.value as never));
  };
  box.addEventListener("pointerdown", press, { signal, capture: true });
  box.addEventListener("pointermove", move, { signal });
  addEventListener("pointerup", release, { signal });
  signal.addEventListener("abort", () => band.remove());
}
