import type { ReactElement, ReactNode } from "react";
import type { InstanceRow, Question, Summary } from "../../src/answers/views.js";
import { Card, Table } from "../components/basics.js";
import { Choice, Search, Tabs } from "../components/forms.js";
import { figure, sentence, whole } from "../format.js";
import { useAsk } from "./ask.js";
import { InstanceLink, Listing, STEP, usePaging } from "./Listing.js";

/** The table has room for this many labels. Downloads have them all. */
const MOST_LABELS = 4;

export type Filter = Omit<Question<"instances">, "find" | "most">;

const ORDERS = [
  ["position", "As in the table"],
  ["highest", "Highest objective"],
  ["lowest", "Lowest objective"],
] as const;

function causeOf({ conflict, message }: InstanceRow): ReactNode {
  if (!conflict) return message;
  const more = conflict.total - conflict.items.length;
  return (
    <>
      <code>{conflict.items.join(", ")}</code>
      {more > 0 && <span className="muted"> and {whole(more)} more</span>}
    </>
  );
}

function Rows({
  rows,
  labels,
}: {
  rows: readonly InstanceRow[];
  labels: Summary["labels"];
}): ReactElement {
  // The label that names the instances is shown once.
  const shown = Array.from(labels.keys())
    .filter((k) => rows.some((row) => row.labels[k] !== row.id))
    .slice(0, MOST_LABELS);
  const hasCauses = rows.some(({ conflict, message }) => conflict ?? message);
  const head = [
    "Instance",
    ...shown.map((k) => labels[k]),
    "Status",
    ...(hasCauses ? ["Cause"] : []),
  ];
  return (
    <Table
      head={[...head, "Objective"]}
      numericFrom={head.length}
      rows={rows.map((row) => [
        <InstanceLink key="id" position={row.position}>
          {row.id}
        </InstanceLink>,
        ...shown.map((k) => row.labels[k]),
        <span key="status" className={`badge ${row.status}`}>
          {sentence(row.status)}
          {row.unproved && ", unproved"}
        </span>,
        ...(hasCauses ? [causeOf(row)] : []),
        figure(row.objective, 9),
      ])}
    />
  );
}

export function Instances(props: {
  summary: Summary;
  filter: Filter;
  setFilter: (filter: Filter) => void;
}): ReactElement {
  const { summary, filter, setFilter } = props;
  const { order, conflict } = filter;
  const paging = usePaging();
  const found = useAsk("instances", { ...paging.search, ...filter });
  const statuses = Object.entries(summary.statuses).map(
    ([status, count]) => [status, sentence(status), count] as const,
  );
  const ordering = summary.objective?.bins.length ? (
    <Choice
      label="Order"
      inline
      options={ORDERS}
      value={order}
      onChange={(event) => setFilter({ ...filter, order: event.target.value as Filter["order"] })}
    />
  ) : undefined;
  return (
    <div id="instances">
      <Card
        title="Instances"
        actions={
          <>
            {ordering}
            {summary.instances > STEP && (
              <Search
                label="Find an instance"
                value={paging.search.find}
                onChange={paging.setFind}
              />
            )}
          </>
        }
      >
        <div className="toolbar">
          {statuses.length > 1 && (
            <Tabs
              label="Status"
              options={[["", "All", summary.instances], ...statuses]}
              value={filter.status ?? ""}
              onChange={(status) => setFilter({ order, status: status || undefined })}
            />
          )}
          {conflict !== undefined && (
            <ul className="chips">
              <li>
                <button type="button" onClick={() => setFilter({ ...filter, conflict: undefined })}>
                  <span className="muted">conflict with</span> {conflict}{" "}
                  <span className="sign">×</span>
                </button>
              </li>
            </ul>
          )}
        </div>
        <Listing from={found} paging={paging}>
          {(rows) => <Rows rows={rows} labels={summary.labels} />}
        </Listing>
      </Card>
    </div>
  );
}
