import type { ReactElement } from "react";
import type { StoredEvaluation, StoredModel } from "../../src/runs/record.js";
import { ROUTES } from "../charts/evaluation.js";
import {
  counted,
  duration,
  figure,
  gapText,
  isExact,
  percent,
  statusText,
  times,
  whole,
} from "../format.js";
import { Card, Notice, Stat, Table } from "./basics.js";

/** A proved answer is checked and HiGHS's is not, so the two kinds of disagreement are told apart. */
function Disagreements({ evaluation }: { evaluation: StoredEvaluation }): ReactElement {
  const { disagreements, provedDisagreements: proved = 0, warm } = evaluation;
  return (
    <>
      {disagreements > proved && (
        <Notice tone="error">
          The model and HiGHS disagree on {counted(disagreements - proved, "instance")}. The CSV
          shows which.
        </Notice>
      )}
      {proved > 0 && (
        <Notice tone="warning">
          On {counted(proved, "instance")} HiGHS's unproved answer differs from lpfold's, which is
          proved against your LP. The CSV shows which.
        </Notice>
      )}
      {warm.givenUp ? (
        <Notice tone="warning">
          Warm HiGHS stalled or failed on {counted(warm.givenUp, "instance")}. Each counts only
          until it was given up, or for less.
        </Notice>
      ) : null}
    </>
  );
}

function Quality({ evaluation }: { evaluation: StoredEvaluation }): ReactElement {
  const { instances, model } = evaluation;
  const optimal = model.statuses.optimal ?? 0;
  // A record without `unproved` is from a release that proved only optima.
  const proved = instances - (model.unproved ?? instances - optimal);
  return isExact(evaluation) ? (
    <Stat label="Answers proved" value={percent(proved / instances)}>
      {optimal === instances
        ? `All ${whole(instances)} proved optimal`
        : statusText(model.statuses)}
    </Stat>
  ) : (
    <Stat label="Mean gap" value={gapText(model.meanGap)}>
      Worst {gapText(model.maxGap)}; {whole(optimal)} of {whole(instances)} proved optimal
    </Stat>
  );
}

/** The four numbers by which a model is judged. */
export function Verdict(props: {
  evaluation: StoredEvaluation;
  model?: StoredModel;
}): ReactElement {
  const { model, warm, speedup, breakEven } = props.evaluation;
  const { routes } = model;
  const hasSubspace = props.model?.subspace !== null;
  return (
    <>
      <Disagreements evaluation={props.evaluation} />
      <div className="stats">
        <Stat label="Speed-up over warm HiGHS" value={times(speedup)}>
          {duration(model.meanMs)} against {duration(warm.meanMs)} a solve
        </Stat>
        <Quality evaluation={props.evaluation} />
        <Stat
          label={hasSubspace ? "Solved in the subspace" : "Solved from its start"}
          value={percent(hasSubspace ? routes.projected : 1 - routes.full)}
        >
          <div className="shares" aria-hidden="true">
            {ROUTES.map(([route, colour]) => (
              <i key={route} style={{ width: `${100 * routes[route]}%`, background: colour }} />
            ))}
          </div>
          {percent(routes.widened)} {hasSubspace ? "widened" : "with pivots"},{" "}
          {percent(routes.full)} in full
        </Stat>
        <Stat label="Solves to break even" value={breakEven === null ? "Never" : whole(breakEven)}>
          Learning took {duration(props.model?.training.ms)}
        </Stat>
      </div>
    </>
  );
}

export function Baselines({ evaluation }: { evaluation: StoredEvaluation }): ReactElement {
  const { model, warm, cold, meanSolution, disagreements } = evaluation;
  const timed = ({ meanMs, p99Ms }: typeof cold): string[] => [meanMs, p99Ms].map(duration);
  const gaps = ({ meanGap, maxGap }: Omit<typeof meanSolution, "feasibleShare">): string[] =>
    [meanGap, maxGap].map(gapText);
  const width = isExact(evaluation) ? 3 : 5;
  const [head, ...rows] = [
    ["Answered by", "Mean", "99th pct", "Mean gap", "Worst gap"],
    [`lpfold (${model.method})`, ...timed(model), ...gaps(model)],
    [`Warm HiGHS (${warm.algorithm})`, ...timed(warm), "", ""],
    [`Cold HiGHS (${cold.solves} timed)`, ...timed(cold), "", ""],
    ...(isExact(evaluation) || meanSolution.meanGap === null
      ? []
      : [["Mean solution", "", "", ...gaps(meanSolution)]]),
  ].map((row) => row.slice(0, width));
  return (
    <Card title="Beside the baselines" about="Measured one after another, on the same instances.">
      <Table head={head} rows={rows} />
      <p className="muted">
        {statusText(model.statuses)}. The largest violation is {figure(model.maxViolation, 2)}, with{" "}
        {counted(disagreements, "disagreement")} with HiGHS. The mean training optimum is feasible
        in {percent(meanSolution.feasibleShare)} of the instances.
      </p>
    </Card>
  );
}
