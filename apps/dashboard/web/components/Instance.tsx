// The form on the Solve page: an instance's numbers, which the user may change.
import { type ReactElement, useState } from "react";
import type { Cell, InstanceView } from "../../src/views.js";
import { Check, Field, type Fields, Form } from "./forms.js";
import { Filtered } from "./lists.js";

function cellOf(name: string, text: string): Cell | null {
  if (text.trim() === "") return null;
  const value = Number(text);
  if (Number.isNaN(value)) throw new Error(`${name}: "${text}" is not a number such as 1.5`);
  return Number.isFinite(value) ? value : value > 0 ? "Infinity" : "-Infinity";
}

/** For the eye only: a number that is not edited is sent in full. */
const shortened = (value: Cell): string =>
  typeof value === "number" ? String(Number(value.toPrecision(9))) : value;

type Given = readonly (readonly [name: string, value: Cell | null])[];

export interface Changed {
  readonly inputs: Given;
  /** A target that the user has named, if any. */
  readonly other: Given;
  readonly approximate: boolean;
}

export function InstanceForm(props: {
  instance: InstanceView;
  /** Whether the model was made for answers without proof. Only then are they offered. */
  approximate: boolean;
  /** Whether to solve without waiting for a click. */
  atOnce: boolean;
  solve: (changed: Changed) => Promise<void>;
}): ReactElement {
  const { inputs } = props.instance;
  const [edits, setEdits] = useState<ReadonlyMap<string, string>>(new Map());
  const submit = async ({ text }: Fields): Promise<void> => {
    const edited = [...edits].map(([name, value]) => [name, cellOf(name, value)] as const);
    const target = text("target").trim();
    await props.solve({
      inputs: [...inputs, ...edited],
      other: target === "" ? [] : [[target, cellOf(target, text("value"))]],
      approximate: text("approximate") !== "",
    });
  };
  return (
    <Form submit="Solve" onSubmit={submit} atOnce={props.atOnce}>
      {inputs.length > 0 && (
        <Filtered
          label="Find a parameter or target"
          items={inputs}
          nameOf={([name]) => name}
          step={12}
        >
          {(shown) => (
            <div className="inputs">
              {shown.map(([name, value]) => (
                <Field
                  key={name}
                  label={name}
                  type="text"
                  inputMode="decimal"
                  className={edits.has(name) ? "edited" : undefined}
                  value={edits.get(name) ?? shortened(value)}
                  onChange={(event) => setEdits(new Map(edits).set(name, event.target.value))}
                />
              ))}
            </div>
          )}
        </Filtered>
      )}
      <Field
        label="Any other target"
        name="target"
        type="text"
        placeholder="cost:COLUMN, rhs:ROW, fix:COLUMN, off:ROW…"
      />
      <Field label="Its value" name="value" type="text" inputMode="decimal" />
      {props.approximate && (
        <Check
          label="Accept a feasible answer without proof"
          name="approximate"
          defaultChecked={!props.atOnce}
        />
      )}
    </Form>
  );
}
