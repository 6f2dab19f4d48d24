import { memo, type ReactElement, useEffect } from "react";
import type { RunResult, StoredEvaluation, Sweep } from "../../src/runs/record.js";
import type { Overview, RunView } from "../../src/views.js";
import { Answers } from "../answers/Answers.js";
import { recordsAt } from "../answers/Downloads.js";
import { post, request, useApi } from "../api.js";
import { COLOURS } from "../charts/Chart.js";
import { GapDistribution, RouteAlong, Spectrum, TimeAlong } from "../charts/evaluation.js";
import { QualityAgainstTime, SweepCharts } from "../charts/quality.js";
import {
  ActionButton,
  Card,
  Download,
  Empty,
  Loaded,
  Notice,
  Page,
  Sentences,
  Table,
} from "../components/basics.js";
import { StateBadge, Subspace } from "../components/lists.js";
import { Reproduction } from "../components/Reproduction.js";
import { Baselines, Verdict } from "../components/Verdict.js";
import {
  duration,
  familyLabel,
  gapText,
  isExact,
  isLive,
  moment,
  percent,
  runTitle,
  statusText,
  times,
  whole,
} from "../format.js";
import { go, href } from "../router.js";
import { ModelActions } from "./Model.js";

/** Above this share for one route, a plot of the routes is one colour. */
const ONE_ROUTE = 0.995;

const whileLive = (run: RunView | undefined): number | undefined =>
  run && isLive(run) ? 300 : undefined;

/** A record may hold sentences on the gap of proved optima, which have none. */
const withoutGaps = ([assumption, ...bounds]: readonly string[]): string[] => [
  assumption.replace(" each:", ":"),
  ...bounds.filter((line) => !/\bgap\b/.test(line)),
];

function Working({ run: { state, progress, result } }: { run: RunView }): ReactElement {
  const { phase = "Starting", done = 0, total = 1 } = progress ?? {};
  return (
    <Card
      title={state === "queued" ? "Waiting for earlier runs" : phase}
      about="You may leave this page: the run goes on."
    >
      <progress aria-label="Progress" max={total} value={total > 1 ? done : undefined} />
      {result.answers && (
        <p>
          So far: {statusText(result.answers.statuses)}, of {whole(result.answers.total)}.
        </p>
      )}
    </Card>
  );
}

function EvaluationResult(props: {
  result: RunResult;
  evaluation: StoredEvaluation;
  first: number;
}): ReactElement {
  const { result, evaluation, first } = props;
  const { model, warm, cold } = evaluation;
  const points = [
    { label: "lpfold", colour: COLOURS.blue, ms: model.meanMs, gap: model.meanGap },
    { label: "warm HiGHS", colour: COLOURS.grey, ms: warm.meanMs, gap: 0 },
    { label: "cold HiGHS", colour: COLOURS.pink, ms: cold.meanMs, gap: 0 },
  ];
  return (
    <>
      <Verdict evaluation={evaluation} model={result.model} />
      <div className="grid filled">
        <TimeAlong evaluation={evaluation} first={first} />
        {Math.max(...Object.values(model.routes)) < ONE_ROUTE && (
          <RouteAlong evaluation={evaluation} first={first} />
        )}
        <Baselines evaluation={evaluation} />
        <Spectrum spectrum={result.spectrum} />
        {!isExact(evaluation) && (
          <>
            <GapDistribution evaluation={evaluation} />
            <QualityAgainstTime
              points={points}
              legend={points.map(({ label, colour }) => [label, colour])}
            />
          </>
        )}
      </div>
    </>
  );
}

function SweepResult({
  id,
  sweep,
  spectrum,
}: { id: string; sweep: Sweep } & Pick<RunResult, "spectrum">): ReactElement {
  const head = [
    "Method",
    "k",
    "Training gap",
    "Test gap",
    "Time",
    "Speed-up",
    "In full",
    "Learning",
  ];
  const rows = sweep.points.map((point) => [
    point.method,
    point.k,
    gapText(point.trainGap),
    gapText(point.testGap),
    duration(point.ms),
    times(point.warmMs / point.ms),
    percent(point.fullShare),
    duration(point.trainMs),
  ]);
  if (rows.length === 0) return <Empty>None of the chosen methods applies to this family.</Empty>;
  return (
    <>
      <div className="grid filled">
        <SweepCharts sweep={sweep} />
        <Spectrum spectrum={spectrum} />
      </div>
      <Card
        title="Each method and k"
        actions={<a href={href("theory", { sweep: id })}>Beside the theory</a>}
      >
        <Table head={head} rows={rows} />
      </Card>
    </>
  );
}

/** Drawn again only when the result has changed, and not for each step of progress. */
const Result = memo(
  function Result({ run: { id, result, settings } }: { run: RunView }): ReactElement {
    const { evaluation, model, guarantees, sweep, spectrum, reproduction } = result;
    const first = Number(settings.first ?? Number(settings.training ?? 0) + 1);
    return (
      <>
        {evaluation && <EvaluationResult result={result} evaluation={evaluation} first={first} />}
        {model && <Subspace model={model} />}
        {model && !evaluation && spectrum && <Spectrum spectrum={spectrum} />}
        {guarantees && (
          <Card title="Guarantees">
            <Sentences
              lines={evaluation && isExact(evaluation) ? withoutGaps(guarantees) : guarantees}
            />
          </Card>
        )}
        {sweep && <SweepResult id={id} sweep={sweep} spectrum={spectrum} />}
        {reproduction?.length ? <Reproduction id={id} records={reproduction} /> : null}
        {[...(model?.notes ?? []), ...(sweep?.notes ?? [])].map((note) => (
          <Notice key={note} tone="warning">
            {note}
          </Notice>
        ))}
      </>
    );
  },
  ({ run: a }, { run: b }) =>
    a === b || (isLive(b) && JSON.stringify(a.result) === JSON.stringify(b.result)),
);

function Details({
  run,
  overview,
  reload,
}: {
  run: RunView;
  overview: Overview;
  reload: () => void;
}): ReactElement {
  const { id, state, result, settings } = run;
  // A run from the command line may name files that lie elsewhere, or are gone.
  const family = overview.families.find(({ name }) => name === run.family)?.name;
  const model = overview.models.find((name) => name === run.model);
  const path = `runs/${encodeURIComponent(id)}`;
  const live = isLive(run);
  const remove = async (): Promise<void> => {
    if (!confirm("Delete this run and its results? Its family and model stay.")) return;
    await request(path, { method: "DELETE" });
    go("runs");
  };
  const about = (
    <span className="facts">
      <StateBadge state={state} />
      <span>
        {moment(run.created)}
        {run.origin === "cli" && ", at the command line"}
      </span>
      {family && <a href={href("family", { name: family })}>{familyLabel(family)}</a>}
      {model ? <a href={href("model", { name: model })}>{model}</a> : run.model}
    </span>
  );
  const actions = live ? (
    <ActionButton work={() => post(`${path}/cancel`).then(reload)}>Cancel</ActionButton>
  ) : (
    <>
      {(result.evaluation ?? result.sweep ?? result.reproduction) && (
        <Download path={`${path}/csv`} name={`${id}.csv`}>
          Download CSV
        </Download>
      )}
      {result.answers && (
        <Download path={recordsAt(path, {})} name="objectives.csv">
          Download CSV
        </Download>
      )}
      {model && <ModelActions name={model} family={family} />}
    </>
  );
  const listed = Object.entries(settings).map(([name, value]) => `${name}: ${value}`);
  return (
    <Page title={runTitle(run)} about={about} actions={actions}>
      {live && <Working run={run} />}
      {run.error && <Notice tone="error">{run.error}</Notice>}
      {state === "cancelled" && (
        <Notice tone="warning">This run was cancelled. Whatever it had finished is kept.</Notice>
      )}
      {state === "interrupted" && (
        <Notice tone="warning">
          This run was cut short, or is still going on in another process. Whatever it had finished
          is kept.
        </Notice>
      )}
      {run.kind === "generate" && state === "done" && family && (
        <Empty>
          The family is ready. <a href={href("family", { name: family })}>Open {family}</a>
        </Empty>
      )}
      {result.answers && !live && (
        <Answers
          path={path}
          since={run.finished ?? run.created}
          family={family}
          model={run.settings.keepModel ? undefined : model}
        />
      )}
      {!(live && result.model) && <Result run={run} />}
      <footer className="facts muted">
        <span>{listed.join(" · ")}</span>
        {!live && settings.folder === undefined && (
          <ActionButton work={remove}>Delete run</ActionButton>
        )}
      </footer>
    </Page>
  );
}

export function Run(props: { id: string; overview: Overview; refresh: () => void }): ReactElement {
  const { id, overview, refresh } = props;
  const run = useApi<RunView>(`runs/${encodeURIComponent(id)}`, whileLive);
  // A run that has ended may have left a new family or model.
  const state = run.data?.state;
  useEffect(refresh, [refresh, state]);
  const body = (
    <Loaded from={run}>
      {(data) => <Details run={data} overview={overview} reload={run.reload} />}
    </Loaded>
  );
  return run.data ? body : <Page title="Run">{body}</Page>;
}
