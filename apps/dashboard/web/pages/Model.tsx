import type { ReactElement } from "react";
import type { FamilyView, ModelView, Overview } from "../../src/views.js";
import { startRun, url, useApi } from "../api.js";
import {
  Card,
  Download,
  Empty,
  Loaded,
  Notice,
  Page,
  Sentences,
  Stat,
} from "../components/basics.js";
import { Check, Choice, Field, type Fields, Form } from "../components/forms.js";
import { RunTable, Subspace } from "../components/lists.js";
import { counted, duration, familyLabel, gapText, sentence, times, whole } from "../format.js";
import { href } from "../router.js";

export function ModelActions({ name, family }: { name: string; family?: string }): ReactElement {
  return (
    <>
      <Download path={url("model/file", { name })} name={name.split("/").at(-1) ?? name}>
        Download model
      </Download>
      <a
        className="button primary"
        href={href("solve", { model: name, ...(family && { family }) })}
      >
        Solve with it
      </a>
    </>
  );
}

function Evaluate({
  name,
  view: { families, report },
}: {
  name: string;
  view: ModelView;
}): ReactElement {
  const own = useApi<FamilyView>(families[0] && url("family", { name: families[0] })).data;
  const seen = report.training.instances;
  const first = own && own.report.instances <= seen ? 1 : seen + 1;
  const start = ({ text, number }: Fields): Promise<void> => {
    const gap = number("gap");
    return startRun({
      kind: "evaluate",
      model: name,
      family: text("family"),
      first: number("first"),
      last: number("last"),
      gap: gap === undefined ? undefined : gap / 100,
      approximate: gap === undefined && text("approximate") !== "",
    });
  };
  return (
    <Card title="Evaluate" about="Choose instances that the model has not seen.">
      {families.length === 0 ? (
        <Empty>
          No family here has this model's rows and columns. <a href={href("add")}>Add one.</a>
        </Empty>
      ) : (
        <Form submit="Evaluate" onSubmit={start}>
          <Choice
            label="Family"
            name="family"
            options={families.map((each) => [each, familyLabel(each)])}
          />
          <Field label="From instance" name="first" min={1} key={first} defaultValue={first} />
          <Field label="To instance" name="last" min={1} placeholder="The last" />
          {report.subspace && (
            <>
              <Field
                label="Proved gap, %"
                name="gap"
                min={0}
                max={100}
                step="any"
                placeholder="None"
              />
              <fieldset aria-label="Quality">
                <Check
                  label="Without a gap, accept feasible answers without proof"
                  name="approximate"
                  defaultChecked={report.expected?.approximate}
                />
              </fieldset>
            </>
          )}
        </Form>
      )}
    </Card>
  );
}

function Details({ name, view }: { name: string; view: ModelView }): ReactElement {
  const { report, guarantees } = view;
  const { expected, training, subspace } = report;
  const size = `${whole(report.rows)} × ${whole(report.columns)}`;
  return (
    <>
      {report.notes.map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
      <div className="stats">
        {expected && (
          <Stat label="Expected speed-up" value={times(expected.speedup)}>
            {duration(expected.ms)} against {duration(expected.warmMs)} a solve
          </Stat>
        )}
        {expected?.approximate && (
          <Stat label="Held-out gap" value={gapText(expected.meanGap)}>
            Over {counted(training.heldOut, "instance")}
          </Stat>
        )}
        {subspace ? (
          <Stat label="Subspace" value={`${whole(subspace.rows)} × ${whole(subspace.columns)}`}>
            Of {size}
          </Stat>
        ) : (
          <Stat label="Start" value={sentence(report.start?.rule ?? "last")}>
            For the whole LP, of {size}
          </Stat>
        )}
        <Stat label="Method" value={report.method}>
          {counted(training.instances, "instance")}
          {training.ms > 0 ? ` in ${duration(training.ms)}` : ", while solving them"}
        </Stat>
      </div>
      <div className="grid filled">
        <Evaluate name={name} view={view} />
        {guarantees.length > 0 && (
          <Card title="Guarantees">
            <Sentences lines={guarantees} />
          </Card>
        )}
      </div>
      <Subspace model={report} />
    </>
  );
}

export function Model({ name, overview }: { name: string; overview: Overview }): ReactElement {
  const model = useApi<ModelView>(url("model", { name }));
  return (
    <Page title={name} about="Model" actions={model.data && <ModelActions name={name} />}>
      <Loaded from={model}>
        {(view) => (
          <>
            <Details name={name} view={view} />
            <Card title="Runs of this model">
              <RunTable runs={overview.runs.filter((run) => run.model === name)} />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}
