import { type ReactElement, useRef, useState } from "react";
import type { FamilyView, InstanceView, ModelView, Overview } from "../../src/views.js";
import { post, url, useApi } from "../api.js";
import { Answer, type Solved } from "../components/Answer.js";
import { Card, Empty, Loaded, Notice, Page } from "../components/basics.js";
import { Choice, Field } from "../components/forms.js";
import { type Changed, InstanceForm } from "../components/Instance.js";
import { counted, familyLabel } from "../format.js";
import { go, href } from "../router.js";

/** The longest that the route allows. */
const SECONDS = 60;

async function answerTo(changed: Changed, family: string, model?: string): Promise<Solved> {
  const { inputs, other, approximate } = changed;
  const instance = Object.fromEntries([...inputs, ...other]);
  const wanted = { values: true, reducedCosts: true, explain: true, timeLimit: SECONDS };
  const answer = await post<Solved>("solve", { model, family, instance, approximate, ...wanted });
  // The limits' numbers follow from the inputs only if no other target has moved them.
  if (!answer.conflict || other.length > 0) return answer;
  const asked = { family, inputs, targets: answer.conflict };
  return { ...answer, limits: await post<Solved["limits"]>("instance/limits", asked) };
}

function Workbench(props: {
  family: string;
  model?: string;
  approximate: boolean;
  /** An instance that a link has named. It is solved at once, and so is any that is chosen next. */
  asked?: string;
  /** When the run ended that the link came from. */
  since: string | null;
}): ReactElement {
  const { family, model, asked } = props;
  const [position, setPosition] = useState(asked ?? "1");
  const [answers, setAnswers] = useState<Solved[]>([]);
  const latest = useRef(0);
  const instance = useApi<InstanceView>(url("instance", { family, position: position || 1 }));
  const solve = async (changed: Changed): Promise<void> => {
    const turn = ++latest.current;
    const answer = await answerTo(changed, family, model).catch((error: unknown) => {
      setAnswers([]);
      throw error;
    });
    if (turn === latest.current) setAnswers((old) => [answer, ...old.slice(0, 1)]);
  };
  const choose = (next: string): void => {
    latest.current++;
    setAnswers([]);
    setPosition(next);
  };
  const { id, labels = [], instances = 0 } = instance.data ?? {};
  const told = labels.flatMap(([name, text]) => (text === id ? [] : `${name}: ${text}`));
  const about =
    id === undefined
      ? "…"
      : `From "${id}"${told.length > 0 ? ` (${told.join(", ")})` : ""}, one of ${counted(instances, "instance")}. Change any of them.`;
  const picker = instances !== 1 && (
    <Field
      label="Start from instance"
      min={1}
      value={position}
      onChange={(event) => choose(event.target.value)}
    />
  );
  return (
    <>
      {props.since && instance.data && instance.data.modified > props.since && (
        <Notice tone="warning">
          The family's files are newer than the run, so this instance may have had other numbers.
        </Notice>
      )}
      <Card title="Numbers" about={about} actions={picker}>
        <Loaded from={instance}>
          {(data) => (
            <InstanceForm
              instance={data}
              approximate={props.approximate}
              atOnce={asked !== undefined}
              solve={solve}
            />
          )}
        </Loaded>
      </Card>
      {answers.length > 0 ? (
        <Answer answer={answers[0]} before={answers[1]} />
      ) : (
        <Empty>The answer, its duals and its proof will show here.</Empty>
      )}
    </>
  );
}

export function Solve(props: { overview: Overview; query: URLSearchParams }): ReactElement {
  const { overview, query } = props;
  const [model, asked] = [query.get("model") ?? undefined, query.get("instance") ?? undefined];
  const learned = useApi<ModelView>(model && url("model", { name: model }));
  const [first] = useState(overview.families.at(0)?.name);
  const family = query.get("family") ?? (model ? learned.data?.families.at(0) : first);
  const fitting = useApi<FamilyView>(family && url("family", { name: family })).data?.models ?? [];
  const models = [...new Set([...fitting, ...(model ? [model] : [])])];

  const pickers = family !== undefined && (
    <>
      <Choice
        label="Family"
        value={family}
        options={overview.families.map(({ name }) => [name, familyLabel(name)])}
        onChange={(event) => go("solve", { family: event.target.value })}
      />
      {models.length > 0 && (
        <Choice
          label="Model"
          value={model ?? ""}
          options={[["", "None"], ...models.map((name) => [name, name] as const)]}
          onChange={({ target: { value } }) =>
            go("solve", {
              family,
              ...(value && { model: value }),
              ...(asked && { instance: asked }),
            })
          }
        />
      )}
    </>
  );
  const bench = (view?: ModelView): ReactElement =>
    family === undefined ? (
      <Empty>
        {model ? "No family here has this model's rows and columns." : "There is no family yet."}{" "}
        <a href={href("add")}>Add one.</a>
      </Empty>
    ) : (
      <Workbench
        key={JSON.stringify([family, model, asked])}
        {...{ family, model, asked }}
        since={query.get("since")}
        approximate={view?.report.expected?.approximate ?? false}
      />
    );
  return (
    <Page
      title="Solve"
      about="Programs get the same answers from POST /api/solve."
      actions={pickers}
    >
      {model ? <Loaded from={learned}>{bench}</Loaded> : bench()}
    </Page>
  );
}
