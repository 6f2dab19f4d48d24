import type { Structure } from "@lpfold/core";
import {
  openRecordWriter,
  type RecordWriter,
  recordFormatOf,
  type Source,
  selectNames,
} from "@lpfold/io";
import { write } from "../terminal.js";
import type { Answers, Wanted } from "./answers.js";
import { isInexact, type SolveFlags } from "./flags.js";
import { ReadableTable } from "./readable.js";

/** Where answers go: the file of `--out`, and standard output as JSON Lines or else as a table. */
export class AnswerOutput {
  /** Whether the user sees each error's message among the answers. */
  readonly showsErrors: boolean;
  /** Whether all that was written is lost unless it is closed. */
  readonly needsClosing: boolean;
  readonly wanted: Wanted;
  private readonly names: Structure;
  private readonly file: RecordWriter | undefined;
  private readonly readable: ReadableTable | undefined;

  constructor({ template: { base }, labelNames, isLive, count }: Source, flags: SolveFlags) {
    const { json = false, out, select, explain, reducedCosts } = flags;
    const values = flags.values ?? select !== undefined;
    // A line of JSON may bring a new label after the header has been written.
    const otherLabels = isLive || (count === undefined && /json/i.test(flags.scenarios ?? ""));
    const columns = { values, reducedCosts, explain, labelNames, otherLabels };
    this.showsErrors = process.stdout.isTTY && out === undefined;
    this.needsClosing = out !== undefined && recordFormatOf(out) === "parquet";
    this.wanted = { json, records: !json || out !== undefined, values, select };
    this.names = select ? selectNames(base, select).names : base;
    this.file = out === undefined ? undefined : openRecordWriter(out, this.names, columns);
    this.readable = json || this.file ? undefined : new ReadableTable(isInexact(flags));
  }

  /** Resolves once the reader has taken them. */
  async write({ json, records }: Answers): Promise<void> {
    const { names, file, readable } = this;
    let text = json;
    for (const { record, own } of records) {
      file?.write(record, own);
      if (readable) text += readable.format(record, own ?? names);
    }
    file?.flush();
    await write(text);
  }

  close(): void {
    this.file?.close();
  }
}
