import { type ReactElement, useState } from "react";
import type { TableOptions } from "../../src/folder/table-options.js";
import type { RequestOf } from "../../src/runs/request.js";
import type { Overview } from "../../src/views.js";
import { post, startRun } from "../api.js";
import { Card, Page } from "../components/basics.js";
import { Check, Choice, Field, type Fields, Form } from "../components/forms.js";
import { byteText, counted, familyLabel } from "../format.js";
import { go } from "../router.js";
import { BUILT_IN } from "./Home.js";

type Generator = RequestOf<"generate">["generator"];

function Upload(): ReactElement {
  const [files, setFiles] = useState<File[]>([]);
  const [over, setOver] = useState(false);
  const send = async ({ text, number }: Fields): Promise<void> => {
    const form = new FormData();
    form.set("name", text("name").trim());
    const labels = text("labels")
      .split(",")
      .map((label) => label.trim())
      .filter(Boolean);
    const options: TableOptions = {
      sheet: text("sheet") || undefined,
      labels: labels.length > 0 ? labels : undefined,
      step: number("step"),
      withParameters: text("withParameters") !== "" || undefined,
    };
    form.set("options", JSON.stringify(options));
    for (const file of files) form.append("files", file);
    go("family", await post<{ name: string }>("families", form));
  };
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const names =
    files
      .slice(0, 3)
      .map(({ name }) => name)
      .join(", ") + (files.length > 3 ? ", …" : "");
  const tables = files.filter(({ name }) => !/\.(mps|lp)(\.gz)?$/i.test(name));
  const hasWorkbook = tables.some(({ name }) => /\.xlsx$/i.test(name));
  const about =
    "MPS or LP files, one instance each. Or one base LP with a table of scenarios, and perhaps " +
    'one with "param" in its name. A table is CSV, Excel, Parquet, JSON or JSON Lines.';
  return (
    <Card title="From your files" about={about}>
      <Form submit="Add family" onSubmit={send}>
        <label
          className={over ? "drop over" : "drop"}
          onDragOver={(event) => {
            event.preventDefault();
            setOver(true);
          }}
          onDragLeave={() => setOver(false)}
          onDrop={(event) => {
            event.preventDefault();
            setOver(false);
            setFiles([...event.dataTransfer.files]);
          }}
        >
          <input
            type="file"
            multiple
            aria-label="Files"
            onChange={(event) => setFiles([...(event.target.files ?? [])])}
          />
          <strong>
            {files.length > 0
              ? `${counted(files.length, "file")}, ${byteText(bytes)}`
              : "Drop files here, or choose them"}
          </strong>
          <span className="muted">{names || "Up to 128 MiB in all"}</span>
        </label>
        <Field label="Name of the family" type="text" name="name" required maxLength={60} />
        {tables.length > 0 && (
          <fieldset className="fields">
            <legend>Only if the table needs them</legend>
            {hasWorkbook && (
              <Field label="Sheet" type="text" name="sheet" placeholder="The one that fits" />
            )}
            <Field
              label="Labels"
              type="text"
              name="labels"
              placeholder="year, week"
              title="Columns of numbers that only describe an instance"
            />
            <Field
              label="Step"
              name="step"
              min={1}
              placeholder="1"
              title="The rows by which a horizon rolls on"
            />
          </fieldset>
        )}
        {hasWorkbook && tables.length === 1 && (
          <Check label="Another sheet holds the parameters" name="withParameters" />
        )}
      </Form>
    </Card>
  );
}

function Generate({ families }: Pick<Overview, "families">): ReactElement {
  const [generator, setGenerator] = useState<Generator>("dispatch");
  const builtIn = BUILT_IN.find((each) => each.generator === generator);
  const options = [
    ...BUILT_IN.map((each) => [each.generator, each.title] as const),
    ...(families.length > 0 ? [["noise", "Noise on one of your LPs"] as const] : []),
  ];
  const start = ({ text, number }: Fields): Promise<void> => {
    const share = (name: string): number => (number(name) ?? 0) / 100;
    const noise = builtIn ? {} : { family: text("family"), cost: share("cost"), rhs: share("rhs") };
    return startRun({
      kind: "generate",
      generator,
      count: number("count") ?? 1,
      seed: number("seed"),
      ...noise,
    });
  };
  return (
    <Card
      title="By generating it"
      about={builtIn?.about ?? "Multiplies the numbers of a family's first LP by 1 + σ·N(0, 1)."}
    >
      <Form submit="Generate" onSubmit={start}>
        <Choice
          label="Generator"
          options={options}
          value={generator}
          onChange={(event) => setGenerator(event.target.value as Generator)}
        />
        <Field
          key={generator}
          label="Instances"
          name="count"
          required
          min={1}
          defaultValue={builtIn?.count ?? 300}
        />
        <Field label="Seed" name="seed" defaultValue={0} />
        {!builtIn && (
          <>
            <Choice
              label="Base LP of"
              name="family"
              options={families.map(({ name }) => [name, familyLabel(name)])}
            />
            <Field
              label="σ of costs, %"
              name="cost"
              min={0}
              max={100}
              step="any"
              defaultValue={10}
            />
            <Field
              label="σ of right sides, %"
              name="rhs"
              min={0}
              max={100}
              step="any"
              defaultValue={0}
            />
          </>
        )}
      </Form>
    </Card>
  );
}

export function Add({ overview }: { overview: Overview }): ReactElement {
  return (
    <Page
      title="Add a family"
      about="A family is one LP with many sets of numbers, in the order in which they arose."
    >
      <div className="grid">
        <Upload />
        <Generate families={overview.families} />
      </div>
    </Page>
  );
}
