import { type ReactElement, useState } from "react";
import type { LimitGroup } from "../../src/answers/layout.js";
import type { Summary } from "../../src/answers/views.js";
import { COLOURS } from "../charts/Chart.js";
import { Card, Table } from "../components/basics.js";
import { Choice, Search, Tabs } from "../components/forms.js";
import { figure } from "../format.js";
import { useKept } from "../router.js";
import { useAsk } from "./ask.js";
import { priceOf } from "./keys.js";
import { InstanceLink, Limit, Listing, Share, STEP, usePaging } from "./Listing.js";

const GROUPS: readonly (readonly [LimitGroup, string])[] = [
  ["rows", "Rows"],
  ["bounds", "Bounds"],
  ["zeros", "At zero"],
  ["equalities", "Equalities"],
];

const ORDERS = [
  ["count", "Most often"],
  ["price", "Dearest"],
] as const;

/** Nothing if no limit ever has a price. */
export function Limits(props: {
  summary: Summary;
  plot: (key: string) => void;
}): ReactElement | null {
  const { limits, statuses } = props.summary;
  const groups = GROUPS.filter(([name]) => limits[name] > 0);
  const [group, setGroup] = useKept("limits", groups.at(0)?.[0]);
  const paging = usePaging();
  const [order, setOrder] = useState<(typeof ORDERS)[number][0]>("count");
  const found = useAsk("limits", group && { ...paging.search, group, order });
  if (!group) return null;
  const isLong = groups.some(([name]) => limits[name] > STEP);
  return (
    <Card
      title="Limits that bind"
      about="A price is the objective's change for one more unit of the limit. Click a limit to plot it."
      actions={
        isLong && (
          <Search label="Find a limit" value={paging.search.find} onChange={paging.setFind} />
        )
      }
    >
      <div className="toolbar apart">
        {groups.length > 1 && (
          <Tabs
            label="Kind of limit"
            options={groups.map(([name, text]) => [name, text, limits[name]])}
            value={group}
            onChange={setGroup}
          />
        )}
        {isLong && (
          <Choice
            label="Order"
            inline
            options={ORDERS}
            value={order}
            onChange={(event) => setOrder(event.target.value as typeof order)}
          />
        )}
      </div>
      <Listing from={found} paging={paging}>
        {(items) => (
          <Table
            head={["Limit", "Share of the optima", "Mean price", "Peak price"]}
            rows={items.map(({ target, count, meanPrice, peakPrice, position }) => [
              <Limit
                key="limit"
                target={target}
                label="Plot its price"
                act={() => props.plot(priceOf(target))}
              />,
              <Share key="share" count={count} of={statuses.optimal} colour={COLOURS.blue} />,
              figure(meanPrice, 4),
              <InstanceLink key="peak" position={position}>
                {figure(peakPrice, 4)}
              </InstanceLink>,
            ])}
          />
        )}
      </Listing>
    </Card>
  );
}

export function Conflicts(props: {
  summary: Summary;
  list: (target: string) => void;
}): ReactElement {
  const { conflicts, statuses } = props.summary;
  const paging = usePaging();
  const found = useAsk("conflicts", paging.search);
  const share = (count: number): ReactElement => (
    <Share count={count} of={statuses.infeasible} colour={COLOURS.red} />
  );
  return (
    <Card
      title="Commonest conflicts"
      about="Limits that cannot all hold, as shares of the infeasible instances. Click a limit to list them."
      actions={
        conflicts > STEP && (
          <Search label="Find a limit" value={paging.search.find} onChange={paging.setFind} />
        )
      }
    >
      <Listing from={found} paging={paging}>
        {(items) => (
          <Table
            head={["Limit", "The weightiest in", "A part of"]}
            rows={items.map(({ target, count, leading }) => [
              <Limit
                key="limit"
                target={target}
                label="List its instances"
                act={() => props.list(target)}
              />,
              share(leading),
              share(count),
            ])}
          />
        )}
      </Listing>
    </Card>
  );
}
