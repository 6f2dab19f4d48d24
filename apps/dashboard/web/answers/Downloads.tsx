import { type ReactElement, useContext, useState } from "react";
import type { DownloadRequest, Summary } from "../../src/answers/views.js";
import { saveFrom, url } from "../api.js";
import { Card } from "../components/basics.js";
import { Choice, Field, type Fields, Form } from "../components/forms.js";
import { byteText } from "../format.js";
import { ShownRun } from "./ask.js";

const CONTENTS = [
  ["objectives", "Statuses, objectives and conflicts"],
  ["values", "Also values and duals"],
  ["all", "Also values, duals and reduced costs"],
] as const;
const FORMATS = [
  ["csv", "CSV"],
  ["parquet", "Parquet"],
  ["jsonl", "JSON Lines"],
] as const;
/** Answers of more bytes than this are slow to spell out, and too many for a spreadsheet. */
const LARGE = 2 ** 27;

export const recordsAt = (path: string, request: Partial<DownloadRequest>): string =>
  url(`${path}/records`, { q: JSON.stringify(request) });

export function Downloads({ summary }: { summary: Summary }): ReactElement {
  const { path } = useContext(ShownRun);
  const [content, setContent] = useState<DownloadRequest["content"]>(
    summary.objective ? "values" : "objectives",
  );
  const save = ({ text }: Fields): Promise<void> => {
    const format = text("format") as DownloadRequest["format"];
    const select = text("select").split(/\s+/).filter(Boolean);
    return saveFrom(recordsAt(path, { format, content, select }), `answers.${format}`);
  };
  return (
    <Card
      title="Download the answers"
      about={`One record an instance, with its labels. Here they take ${byteText(summary.bytes)}, until the run is deleted.`}
    >
      <Form submit="Download" onSubmit={save}>
        {summary.objective && (
          <Choice
            label="Content"
            options={CONTENTS}
            value={content}
            onChange={(event) => setContent(event.target.value as DownloadRequest["content"])}
          />
        )}
        {content !== "objectives" && (
          <Field
            label="Only these names"
            name="select"
            type="text"
            placeholder="All, or such as gen_* bus1"
          />
        )}
        <Choice
          label="Format"
          name="format"
          options={FORMATS}
          defaultValue={summary.bytes > LARGE ? "parquet" : "csv"}
        />
      </Form>
    </Card>
  );
}
