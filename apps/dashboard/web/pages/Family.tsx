import type { FamilyReport, NumberKind } from "@lpfold/experiments";
import { type ReactElement, useState } from "react";
import { isExactMethod } from "../../src/methods.js";
import type { RequestOf } from "../../src/runs/request.js";
import type { FamilyView, Overview } from "../../src/views.js";
import { startRun, url, useApi } from "../api.js";
import { Card, Empty, Loaded, Notice, Page, Stat, Table } from "../components/basics.js";
import { Check, Choice, Field, type Fields, Form } from "../components/forms.js";
import { RunTable } from "../components/lists.js";
import { SolveAll } from "../components/SolveAll.js";
import { counted, familyLabel, figure, percent, whole } from "../format.js";
import { href } from "../router.js";

type Method = RequestOf<"learn">["method"];

interface Props {
  readonly family: string;
  readonly report: FamilyReport;
}

const KINDS: Record<NumberKind, string> = {
  cost: "Costs",
  bound: "Bounds",
  rhs: "Right-hand sides",
  coef: "Matrix entries",
  constant: "The constant",
};
const GRID = [2, 5, 10, 20, 40];
const SWEEP_TRAINING = 200;

const twoThirds = ({ instances }: FamilyReport): number =>
  Math.max(1, Math.floor((2 * instances) / 3));

/** The learners that apply. */
const methodsOf = ({ learners }: FamilyReport): Method[] =>
  learners.flatMap(({ methods, applies }) => (applies === "no" ? [] : methods));

/** Whether any of them has a k to sweep over. */
const hasK = (report: FamilyReport): boolean =>
  methodsOf(report).some((method) => !isExactMethod(method));

function Learn({ family, report }: Props): ReactElement {
  const [method, setMethod] = useState<Method>("auto");
  const exact = isExactMethod(method);
  const start = ({ number, text }: Fields): Promise<void> =>
    startRun({
      kind: "learn",
      family,
      method,
      training: number("training") ?? 1,
      k: number("k"),
      approximate: !exact || text("approximate") !== "",
    });
  return (
    <Card
      title="Learn a model"
      about="Learns from the first instances, and races warm HiGHS on the rest."
    >
      <Form submit="Learn and evaluate" onSubmit={start}>
        <Field
          label="Training instances"
          name="training"
          required
          min={1}
          max={report.instances}
          defaultValue={twoThirds(report)}
        />
        <Choice
          label="Method"
          options={["auto", ...methodsOf(report)].map((name) => [name, name])}
          value={method}
          onChange={(event) => setMethod(event.target.value as Method)}
        />
        {!exact && <Field label="k" name="k" min={1} placeholder="Automatic" />}
        <fieldset aria-label="Quality">
          {method === "auto" && hasK(report) && (
            <Check label="Accept feasible answers without proof" name="approximate" />
          )}
          {!exact && (
            <span className="muted">This method gives feasible answers without proof.</span>
          )}
        </fieldset>
      </Form>
    </Card>
  );
}

function SweepForm({ family, report }: Props): ReactElement {
  const start = ({ number, text, all }: Fields): Promise<void> =>
    startRun({
      kind: "sweep",
      family,
      training: number("training") ?? 1,
      methods: all("method") as RequestOf<"sweep">["methods"],
      ks: (text("ks").match(/\d+/g) ?? []).map(Number),
    });
  const ks = GRID.filter((k) => k <= Math.max(report.columns, GRID[0])).join(", ");
  return (
    <Card
      title="Sweep over k"
      about="Quality and time against k for each method that applies, as in the paper."
    >
      <Form submit="Start the sweep" onSubmit={start}>
        <Field
          label="Training instances"
          name="training"
          required
          min={1}
          max={report.instances - 1}
          defaultValue={Math.min(twoThirds(report), SWEEP_TRAINING)}
        />
        <Field
          label="Values of k"
          name="ks"
          type="text"
          required
          pattern="[\d, ]+"
          defaultValue={ks}
        />
        <fieldset aria-label="Methods">
          {methodsOf(report)
            .filter((method) => method !== "starts")
            .map((method) => (
              <Check key={method} label={method} name="method" value={method} defaultChecked />
            ))}
        </fieldset>
      </Form>
    </Card>
  );
}

function Variation({ report }: Pick<Props, "report">): ReactElement {
  const { kinds, movers, learners } = report;
  const limit = (value: number | null): string => (value === null ? "no limit" : figure(value, 4));
  return (
    <div className="grid">
      <Card title="What varies" about="A number's spread is its range over its largest size.">
        {kinds.length === 0 ? (
          <Empty>Nothing varies between the instances.</Empty>
        ) : (
          <Table
            head={["Kind", "Varying", "Median spread", "Largest"]}
            rows={kinds.map((each) => [
              KINDS[each.kind],
              `${whole(each.varying)} of ${whole(each.total)}`,
              percent(each.medianSpread),
              percent(each.maxSpread),
            ])}
          />
        )}
        <Table
          head={["Learners", "Apply", "Why"]}
          numericFrom={3}
          rows={learners.map(({ methods, applies, reason }) => [
            methods.join(", "),
            <span key="applies" className={`badge ${applies}`}>
              {applies}
            </span>,
            reason,
          ])}
        />
      </Card>
      <Card title="The largest movers">
        {movers.length === 0 ? (
          <Empty>None.</Empty>
        ) : (
          <Table
            head={["Target", "Least", "Most", "Spread"]}
            rows={movers.map(({ target, least, most, spread }) => [
              <code key="target">{target}</code>,
              limit(least),
              limit(most),
              percent(spread),
            ])}
          />
        )}
      </Card>
    </div>
  );
}

export function Family({ name, overview }: { name: string; overview: Overview }): ReactElement {
  const runs = overview.runs.filter((run) => run.family === name);
  return (
    <Page
      title={familyLabel(name)}
      about="Family"
      actions={
        <a className="button" href={href("solve", { family: name })}>
          Solve one instance
        </a>
      }
    >
      <Loaded from={useApi<FamilyView>(url("family", { name }))}>
        {({ report, warnings, models }) => (
          <>
            {warnings.map((warning) => (
              <Notice key={warning} tone="warning">
                {warning}
              </Notice>
            ))}
            <div className="stats">
              <Stat label="Instances" value={whole(report.instances)}>
                {report.parameters > 0
                  ? `Driven by ${counted(report.parameters, "parameter")}`
                  : "Without parameters"}
              </Stat>
              <Stat label="Rows" value={whole(report.rows)}>
                {counted(report.equalities, "equality", "equalities")}
              </Stat>
              <Stat label="Columns" value={whole(report.columns)}>
                The objective is {report.sense}imised
              </Stat>
              <Stat label="Non-zeros" value={whole(report.nonZeros)}>
                {percent(report.density)} of the matrix
              </Stat>
            </div>
            {report.instances > 1 ? (
              <>
                <div className="grid">
                  <SolveAll family={name} instances={report.instances} models={models} />
                  <Learn family={name} report={report} />
                </div>
                {runs.length > 0 && (
                  <Card title="Runs on this family">
                    <RunTable runs={runs} />
                  </Card>
                )}
                <Variation report={report} />
                {hasK(report) && <SweepForm family={name} report={report} />}
              </>
            ) : (
              <Empty>
                One instance is too few to learn from.{" "}
                <a href={href("add")}>Add more files, or generate noise on this LP.</a>
              </Empty>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
