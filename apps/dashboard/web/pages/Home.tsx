import type { ReactElement } from "react";
import type { Overview } from "../../src/views.js";
import { startRun } from "../api.js";
import { ActionButton, Card, Empty, Page, Table } from "../components/basics.js";
import { RunTable } from "../components/lists.js";
import { counted, familyLabel, times } from "../format.js";
import { href } from "../router.js";

const RECENT_RUNS = 6;

export const BUILT_IN = [
  {
    generator: "dispatch",
    title: "Power dispatch",
    about: "Twelve weeks of a made-up grid, one LP an hour. Load, wind and sun vary.",
    count: 2016,
    training: 672,
  },
  {
    generator: "packing",
    title: "Packing",
    about: "The paper's dense packing LPs, in which every number varies.",
    count: 300,
    training: 200,
  },
  {
    generator: "maxflow",
    title: "MaxFlow",
    about: "The paper's network of 500 arcs, whose capacities vary.",
    count: 300,
    training: 200,
  },
  {
    generator: "mincostflow",
    title: "MinCostFlow",
    about: "The paper's cheapest-flow problem, in which costs and capacities vary.",
    count: 300,
    training: 200,
  },
] as const;

function Welcome({ folder }: Pick<Overview, "folder">): ReactElement {
  return (
    <Page
      title="Solve one LP with many sets of numbers"
      about={`The folder "${folder}" has no families yet. One click generates a data set, and either solves it all or learns from a part and times the rest.`}
    >
      <div className="grid">
        {BUILT_IN.map(({ title, about, training, ...run }, i) => (
          <Card key={title} title={title} about={about}>
            <div className="toolbar">
              <ActionButton
                primary={i === 0}
                label={`Explore the answers of ${title}`}
                work={() => startRun({ kind: "generate", ...run, solve: true })}
              >
                Explore the answers
              </ActionButton>
              <ActionButton
                label={`Race warm HiGHS on ${title}`}
                work={() => startRun({ kind: "generate", ...run, training })}
              >
                Race warm HiGHS
              </ActionButton>
            </div>
          </Card>
        ))}
      </div>
      <Empty>
        Have LPs of your own?{" "}
        <a href={href("add")}>Drop in MPS or LP files, or a scenario table.</a>
      </Empty>
    </Page>
  );
}

export function Home({ overview }: { overview: Overview }): ReactElement {
  const { folder, families, models, runs } = overview;
  if (families.length + models.length + runs.length === 0) return <Welcome folder={folder} />;
  const familyRows = families.map(({ name, files, table }) => [
    <a key={name} href={href("family", { name })}>
      {familyLabel(name)}
    </a>,
    table ? "Scenario table" : counted(files, "LP file"),
  ]);
  const modelRows = models.map((name) => [
    <a key={name} href={href("model", { name })}>
      {name}
    </a>,
    times(runs.find((run) => run.model === name && run.speedup)?.speedup),
  ]);
  const add = (
    <a className="button primary" href={href("add")}>
      Add a family
    </a>
  );
  const counts = [
    counted(families.length, "family", "families"),
    counted(models.length, "model"),
    counted(runs.length, "run"),
  ];
  return (
    <Page title="Overview" about={`${counts.join(", ")} in the folder "${folder}"`} actions={add}>
      <div className="grid">
        <Card title="Families">
          {families.length > 0 ? (
            <Table head={["Name", "Made of"]} rows={familyRows} />
          ) : (
            <Empty>No families yet.</Empty>
          )}
        </Card>
        <Card title="Models">
          {models.length > 0 ? (
            <Table head={["Name", "Last speed-up"]} rows={modelRows} />
          ) : (
            <Empty>No models yet. Open a family to learn one.</Empty>
          )}
        </Card>
      </div>
      <Card title="Recent runs" actions={<a href={href("runs")}>All runs</a>}>
        <RunTable runs={runs.slice(0, RECENT_RUNS)} />
      </Card>
    </Page>
  );
}
