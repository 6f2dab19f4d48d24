import type { ReactElement } from "react";
import { Choice } from "../components/forms.js";
import { nameOf } from "./keys.js";

/** What is along the x axis, and the part of it that is shown. All plots of a page share it. */
export interface View {
  readonly x: string;
  readonly window?: [number, number];
}

export interface Viewing {
  /** What may be along the x axis. */
  readonly axes: readonly string[];
  readonly view: View;
  readonly setView: (view: View) => void;
}

export function ViewControls({ axes, view, setView }: Viewing): ReactElement {
  return (
    <>
      {view.window && (
        <button type="button" className="quiet" onClick={() => setView({ x: view.x })}>
          Zoom out
        </button>
      )}
      {axes.length > 1 && (
        <Choice
          label="Against"
          inline
          options={axes.map((key) => [key, nameOf(key)])}
          value={view.x}
          onChange={(event) => setView({ x: event.target.value })}
        />
      )}
    </>
  );
}
