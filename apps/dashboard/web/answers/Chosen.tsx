// The values and duals that the user has chosen to plot.
import { type ReactElement, useContext, useState } from "react";
import { MOST_SERIES } from "../../src/answers/bounds.js";
import { url } from "../api.js";
import { Card, Download } from "../components/basics.js";
import { Search } from "../components/forms.js";
import { whole } from "../format.js";
import { ShownRun, useAsk } from "./ask.js";
import { KIND_WORDS, kindOf, nameOf } from "./keys.js";
import { SeriesChart } from "./SeriesChart.js";
import { ViewControls, type Viewing } from "./view.js";

interface Props {
  readonly chosen: readonly string[];
  readonly setChosen: (keys: readonly string[]) => void;
}

/** The oldest choices make way. */
export const withSeries = (chosen: readonly string[], keys: readonly string[]): string[] =>
  [...new Set([...chosen, ...keys])].slice(-MOST_SERIES);

function Chip(props: { series: string; sign: "+" | "×"; act: () => void }): ReactElement {
  const [word, name] = [KIND_WORDS[kindOf(props.series)][0], nameOf(props.series)];
  const label = `${props.sign === "+" ? "Plot" : "Remove"} ${word} ${name}`;
  return (
    <li>
      <button type="button" aria-label={label} onClick={props.act}>
        <span className="muted">{word}</span> {name} <span className="sign">{props.sign}</span>
      </button>
    </li>
  );
}

function Picker({ chosen, setChosen }: Props): ReactElement {
  const [find, setFind] = useState("");
  const asked = find.trim() !== "";
  const { data } = useAsk("series", asked ? { find, most: 2 * MOST_SERIES } : undefined);
  const keys = (data?.items ?? []).filter((key) => !chosen.includes(key));
  const more = (data?.total ?? 0) - (data?.items.length ?? 0);
  return (
    <>
      <div className="toolbar">
        <Search label="Add a column, row or input" value={find} onChange={setFind} />
        <ul className="chips">
          {chosen.map((key) => (
            <Chip
              key={key}
              series={key}
              sign="×"
              act={() => setChosen(chosen.filter((other) => other !== key))}
            />
          ))}
        </ul>
      </div>
      {asked && data && (
        <ul className="chips offered" aria-label="Matches">
          {keys.map((key) => (
            <Chip
              key={key}
              series={key}
              sign="+"
              act={() => setChosen(withSeries(chosen, [key]))}
            />
          ))}
          {more > 0 && <li className="muted">and {whole(more)} more</li>}
          {data.total === 0 && <li className="muted">Nothing has such a name.</li>}
        </ul>
      )}
    </>
  );
}

export function Chosen({ viewing, ...props }: Props & { viewing: Viewing }): ReactElement {
  const { chosen } = props;
  const { path } = useContext(ShownRun);
  const { view } = viewing;
  const groups = Object.entries(KIND_WORDS)
    .map(([kind, [, title]]) => ({ title, keys: chosen.filter((key) => kindOf(key) === kind) }))
    .filter(({ keys }) => keys.length > 0);
  const series = [...(kindOf(view.x) === "input" ? [view.x] : []), ...chosen];
  const actions = chosen.length > 0 && (
    <>
      <ViewControls {...viewing} />
      <Download
        quiet
        label="Download CSV: Values and duals"
        path={url(`${path}/answers/csv`, { q: JSON.stringify({ series }) })}
        name="values-and-duals.csv"
      >
        CSV
      </Download>
    </>
  );
  return (
    <div className="attached" id="chosen">
      <Card
        title="Values and duals"
        about={`Plot up to ${MOST_SERIES}. A search takes * for any text, and lists those that move most first.`}
        actions={actions}
      >
        <Picker {...props} />
      </Card>
      <div className="grid filled">
        {groups.map(({ title, keys }) => (
          <SeriesChart key={title} title={title} keys={keys} viewing={viewing} />
        ))}
      </div>
    </div>
  );
}
