import { type ReactElement, type ReactNode, useState } from "react";
import type { StoredModel } from "../../src/runs/record.js";
import type { RunSummary } from "../../src/views.js";
import { counted, moment, runTitle, statusText, times, whole } from "../format.js";
import { href } from "../router.js";
import { Card, Empty, Table } from "./basics.js";
import { Search } from "./forms.js";

const STATES: Record<RunSummary["state"], string> = {
  queued: "Waiting",
  running: "Running",
  done: "Done",
  failed: "Failed",
  cancelled: "Cancelled",
  interrupted: "Cut short",
};

export function StateBadge({ state }: Pick<RunSummary, "state">): ReactElement {
  return <span className={`badge ${state}`}>{STATES[state]}</span>;
}

export function RunTable(props: {
  runs: readonly RunSummary[];
  /** A control to put before each run. */
  lead?: (run: RunSummary) => ReactNode;
}): ReactElement {
  if (props.runs.length === 0) return <Empty>No runs yet.</Empty>;
  const isTimed = props.runs.some(({ speedup }) => speedup);
  const rows = props.runs.map((run) => [
    <span className="lead" key={run.id}>
      {props.lead?.(run)}
      <a href={href("run", { id: run.id })}>{runTitle(run)}</a>
      {run.origin === "cli" && <span className="badge">Command line</span>}
    </span>,
    run.model ?? run.settings.methods ?? run.settings.datasets ?? run.settings.folder,
    <StateBadge key="state" state={run.state} />,
    statusText(run.statuses ?? {}),
    ...(isTimed ? [times(run.speedup)] : []),
    moment(run.created),
  ]);
  const head = ["Run", "Of", "State", "Answers", ...(isTimed ? ["Speed-up"] : []), "Started"];
  return <Table head={head} rows={rows} numericFrom={4} />;
}

/** Shows the first items whose name matches a filter, so that a long list stays quick. */
export function Filtered<Item>(props: {
  label: string;
  items: readonly Item[];
  nameOf: (item: Item) => string;
  step: number;
  children: (shown: Item[]) => ReactNode;
}): ReactElement {
  const { label, items, nameOf, step } = props;
  const [filter, setFilter] = useState("");
  const [most, setMost] = useState(step);
  const found = items.filter((item) => nameOf(item).toLowerCase().includes(filter.toLowerCase()));
  return (
    <div className="filtered">
      {items.length > step && <Search label={label} value={filter} onChange={setFilter} />}
      {found.length > 0 ? props.children(found.slice(0, most)) : <Empty>None.</Empty>}
      {found.length > most && (
        <button type="button" className="quiet" onClick={() => setMost(4 * most)}>
          Show more of the {whole(found.length)}
        </button>
      )}
    </div>
  );
}

function Names({ title, names }: { title: string; names: StoredModel["moving"] }): ReactElement {
  return (
    <div className="filtered">
      <h3>{title}</h3>
      <Filtered label="Find a name" items={names} nameOf={({ name }) => name} step={18}>
        {(shown) => (
          <ul className="chips">
            {shown.map(({ kind, name }) => (
              <li key={`${kind} ${name}`}>
                <span className="muted">{kind === "row" ? "row" : "var"}</span> {name}
              </li>
            ))}
          </ul>
        )}
      </Filtered>
    </div>
  );
}

export function Subspace({ model }: { model: StoredModel }): ReactElement {
  const { subspace, rows, columns, moving, enforced, kind, start } = model;
  const size = (m: number, n: number): string => `${counted(m, "row")} × ${counted(n, "column")}`;
  if (!subspace) {
    return (
      <Card title="How it solves">
        <p>
          {start
            ? `The sparse simplex solves each instance whole. Its start: ${start.description}.`
            : "No subspace pays for this family, so the model is a plain warm start."}
        </p>
      </Card>
    );
  }
  const cut =
    kind === "edges" && moving.length + enforced.length < subspace.rows + subspace.columns;
  const about =
    `${size(subspace.rows, subspace.columns)}, of ${whole(rows)} × ${whole(columns)}.` +
    (cut ? " The model's own page lists all names." : "");
  return (
    <Card title="What the subspace keeps" about={about}>
      <div className={kind === "edges" ? "grid" : undefined}>
        <Names title="Free to move" names={moving} />
        {kind === "edges" && <Names title="Limits that are enforced" names={enforced} />}
      </div>
    </Card>
  );
}
