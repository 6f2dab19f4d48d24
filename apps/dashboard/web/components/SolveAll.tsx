import { type ReactElement, useState } from "react";
import { startRun } from "../api.js";
import { counted } from "../format.js";
import { Card } from "./basics.js";
import { Check, Choice, Field, type Fields, Form } from "./forms.js";

/** Starts the run that solves every instance of a family. `models` are those that fit it. */
export function SolveAll(props: {
  family: string;
  instances: number;
  models: readonly string[];
}): ReactElement {
  const { family, instances, models } = props;
  const [model, setModel] = useState("");
  const start = ({ text, number }: Fields): Promise<void> =>
    startRun({
      kind: "solve",
      family,
      model: model || undefined,
      keepModel: text("keep") !== "" || undefined,
      timeLimit: number("timeLimit"),
    });
  return (
    <Card
      title="Solve all instances"
      about="Keeps every answer to explore and download. With no model, it learns as it goes."
    >
      <Form submit={`Solve ${counted(instances, "instance")}`} onSubmit={start}>
        {models.length > 0 && (
          <Choice
            label="Model"
            options={[["", "None"], ...models.map((name) => [name, name] as const)]}
            value={model}
            onChange={(event) => setModel(event.target.value)}
          />
        )}
        <Field
          label="Seconds for each, at most"
          name="timeLimit"
          min={0.001}
          step="any"
          placeholder="No limit"
        />
        <fieldset aria-label="Afterwards">
          {model === "" && <Check label="Keep what it learns as a model" name="keep" />}
        </fieldset>
      </Form>
    </Card>
  );
}
