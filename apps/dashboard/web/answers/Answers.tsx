// What a run that solved a whole family has found.
import { type ReactElement, useMemo } from "react";
import type { Extreme, Summary } from "../../src/answers/views.js";
import { Loaded, Notice, Stat } from "../components/basics.js";
import { counted, duration, figure, statusText, whole } from "../format.js";
import { href, useKept } from "../router.js";
import { ShownRun, useAsk } from "./ask.js";
import { Chosen, withSeries } from "./Chosen.js";
import { Downloads } from "./Downloads.js";
import { type Filter, Instances } from "./Instances.js";
import { Conflicts, Limits } from "./Limits.js";
import { InstanceLink } from "./Listing.js";
import { kindOf } from "./keys.js";
import { Objective } from "./Objective.js";
import type { View } from "./view.js";

const reveal = (id: string): void =>
  document.getElementById(id)?.scrollIntoView({ block: "nearest" });

function Headline({ summary }: { summary: Summary }): ReactElement {
  const { instances, statuses, unproved, objective, ms } = summary;
  const varies = objective !== undefined && objective.bins.length > 0;
  const extreme = (label: string, { position, id, value }: Extreme): ReactElement => (
    <Stat label={label} value={figure(value, 6)}>
      In <InstanceLink position={position}>{id}</InstanceLink>
    </Stat>
  );
  return (
    <div className="stats">
      <Stat label="Instances solved" value={whole(instances)}>
        {statuses.optimal === instances && unproved === 0
          ? "All proved optimal"
          : statusText(statuses)}
      </Stat>
      {objective && (
        <Stat label={varies ? "Mean objective" : "Objective"} value={figure(objective.mean, 6)}>
          {varies
            ? `90% from ${figure(objective.quantiles[0], 4)} to ${figure(objective.quantiles[2], 4)}`
            : instances > 1 && "The same in each"}
        </Stat>
      )}
      {varies && extreme("Lowest objective", objective.least)}
      {varies && extreme("Highest objective", objective.most)}
      <Stat label="Solving time" value={duration(ms)}>
        {duration(ms / instances)} an instance
      </Stat>
    </div>
  );
}

function Findings({ summary }: { summary: Summary }): ReactElement {
  const [chosen, setChosen] = useKept<readonly string[]>("series", summary.lively);
  const [filter, setFilter] = useKept<Filter>("filter", { order: "position" });
  const inputs = [...summary.inputs, ...chosen.filter((key) => kindOf(key) === "input")];
  const axes = [...new Set([...summary.times, "position", ...inputs])];
  const [view, setView] = useKept<View>("view", { x: axes[0] });
  const viewing = { axes, view: axes.includes(view.x) ? view : { x: axes[0] }, setView };
  const plot = (key: string): void => {
    setChosen(withSeries(chosen, [key]));
    reveal("chosen");
  };
  const list = (conflict: string): void => {
    setFilter({ order: "position", status: "infeasible", conflict });
    reveal("instances");
  };
  return (
    <>
      {summary.unproved > 0 && (
        <Notice tone="warning">
          The check could not prove {counted(summary.unproved, "verdict")} of the solver. The list
          of instances marks them.
        </Notice>
      )}
      <Headline summary={summary} />
      <Objective summary={summary} viewing={viewing} />
      {summary.objective && summary.instances > 1 && (
        <Chosen viewing={viewing} chosen={chosen} setChosen={setChosen} />
      )}
      <div className="grid filled">
        <Limits summary={summary} plot={plot} />
        {summary.conflicts > 0 && <Conflicts summary={summary} list={list} />}
      </div>
      <Instances summary={summary} filter={filter} setFilter={setFilter} />
      <Downloads summary={summary} />
    </>
  );
}

function Asking(): ReactElement {
  return (
    <Loaded from={useAsk("summary", {})}>{(summary) => <Findings summary={summary} />}</Loaded>
  );
}

/** `family` and `model` are given if they are still in the folder. */
export function Answers(props: {
  path: string;
  since: string;
  family?: string;
  model?: string;
}): ReactElement {
  const { path, since, family, model } = props;
  const shown = useMemo(() => {
    if (family === undefined) return { path };
    const linkTo = (position: number): string =>
      href("solve", { family, ...(model && { model }), instance: `${position}`, since });
    return { path, linkTo };
  }, [path, since, family, model]);
  return (
    <ShownRun value={shown}>
      <Asking />
    </ShownRun>
  );
}
