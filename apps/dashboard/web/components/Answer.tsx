import type { ReactElement } from "react";
import type { Cell } from "../../src/views.js";
import { duration, figure, sentence } from "../format.js";
import { Card, Notice, Stat, Table } from "./basics.js";
import { changeOf, Numbers, signed } from "./Numbers.js";
import { Conflict, Direction } from "./Why.js";

/** A record of the solve route. */
export interface Solved {
  readonly status: string;
  readonly proved: boolean;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly route: string | null;
  readonly violation: number | null;
  readonly ms: number | null;
  readonly values?: Record<string, number>;
  readonly duals?: Record<string, number>;
  readonly reducedCosts?: Record<string, number>;
  readonly ray?: Record<string, number>;
  readonly conflict?: readonly string[];
  /** The numbers of the conflict's limits, which the page adds. */
  readonly limits?: readonly (Cell | null)[];
  readonly message?: string;
}

const STATUSES: Record<string, string> = {
  optimal: "Checked and proved",
  infeasible: "Proved: no point meets every limit",
  unbounded: "Proved: the objective has no limit",
};
const UNPROVED: Record<string, string> = {
  feasible: "Checked, but not proved optimal",
  limit: "The time ran out",
};
const ROUTES: Record<string, string> = {
  projected: "In the subspace, or at the chosen start",
  widened: "After widening, or pivots from the start",
  full: "By a solve of the whole LP",
};

function Proof({ answer: { objective, bound, violation } }: { answer: Solved }): ReactElement {
  const gap =
    objective === null || bound === null
      ? null
      : Math.abs(objective - bound) / Math.max(1, Math.abs(objective));
  return (
    <Card title="Proof" about="Checked against the whole LP, whichever route found the answer.">
      <Table
        head={["Claim", "Evidence"]}
        numericFrom={2}
        rows={[
          [
            "The point is feasible",
            `Its largest relative breach of a row or bound is ${figure(violation, 2)}.`,
          ],
          [
            "No point is better",
            gap === null
              ? "Not proved: this answer has no bound."
              : `The duals bound every feasible point by ${figure(bound, 9)}, a relative gap of ${figure(gap, 2)}.`,
          ],
        ]}
      />
    </Card>
  );
}

export function Answer({ answer, before }: { answer: Solved; before?: Solved }): ReactElement {
  const {
    status,
    proved,
    objective,
    route,
    ms,
    values,
    duals,
    reducedCosts,
    ray,
    conflict,
    message,
  } = answer;
  if (status === "error") return <Notice tone="error">{message}</Notice>;
  const change = objective === null ? 0 : changeOf(objective, before?.objective);
  return (
    <>
      <div className="stats" aria-live="polite">
        <Stat label="Status" value={sentence(status)}>
          {UNPROVED[status] ??
            (proved ? STATUSES[status] : "The solver's verdict, which is not proved")}
        </Stat>
        {objective !== null && (
          <Stat label="Objective" value={figure(objective, 9)}>
            {change !== 0 && `${signed(change)} since the last solve`}
          </Stat>
        )}
        <Stat label="Route" value={sentence(route ?? "")}>
          {ROUTES[route ?? ""]}
        </Stat>
        <Stat label="Time" value={duration(ms)}>
          With the check. The first solves are slower
        </Stat>
      </div>
      {objective !== null && <Proof answer={answer} />}
      {conflict && <Conflict conflict={conflict} limits={answer.limits} ray={ray} />}
      {status === "unbounded" && ray && <Direction ray={ray} />}
      <div className="grid three">
        {values && (
          <Numbers
            title="Values"
            about="The largest changes first, then the largest values."
            kind="column"
            now={values}
            before={before?.values}
          />
        )}
        {duals && (
          <Numbers
            title="Duals"
            about="The objective's change for one more unit of a row."
            kind="row"
            now={duals}
            before={before?.duals}
          />
        )}
        {reducedCosts && (
          <Numbers
            title="Reduced costs"
            about="The objective's change for one more unit of a column."
            kind="column"
            now={reducedCosts}
            before={before?.reducedCosts}
          />
        )}
      </div>
    </>
  );
}
