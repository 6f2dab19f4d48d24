// A run's answers as the records that `lpfold solve --out` writes.
import { pick } from "@lpfold/core/internal";
import { encodeRecords, type Selection, type SolveRecord, selectNames } from "@lpfold/io";
import type { Kind, StoredInstance } from "./layout.js";
import type { StoredAnswers } from "./reader.js";
import type { DownloadRequest } from "./views.js";

function recordOf({ labels, ...rest }: StoredInstance, names: readonly string[]): SolveRecord {
  const given = (labels ?? []).flatMap((text, k) => (text === "" ? [] : [[names[k], text]]));
  return { ...rest, labels: labels && (Object.fromEntries(given) as Record<string, string>) };
}

async function* withNumbers(
  answers: StoredAnswers,
  { columns, rows }: Selection,
  withCosts: boolean,
): AsyncGenerator<SolveRecord> {
  for await (const [instance, numbers] of answers.rows()) {
    const part = (kind: Kind, chosen: Int32Array): Float64Array | null =>
      instance.lacks?.includes(kind)
        ? null
        : pick(numbers.subarray(answers.table[kind].first), chosen);
    yield {
      ...recordOf(instance, answers.names.labels),
      values: part("value", columns),
      duals: part("dual", rows),
      reducedCosts: withCosts ? part("reducedCost", columns) : undefined,
    };
  }
}

/** Throws an `InputError` at once for a pattern that matches nothing. */
export function encodeAnswers(
  answers: StoredAnswers,
  { format, content, select }: DownloadRequest,
): AsyncIterable<Uint8Array> {
  const { instances, names } = answers;
  const columns = {
    labelNames: names.labels,
    explain: instances.some(({ conflict }) => conflict),
    reducedCosts: content === "all",
  };
  if (content === "objectives") {
    const records = instances.map((instance) => recordOf(instance, names.labels));
    return encodeRecords(records, format, undefined, columns);
  }
  const structure = { columnNames: names.columns, rowNames: names.rows };
  const selection = selectNames(structure, select.length > 0 ? select : ["*"]);
  const records = withNumbers(answers, selection, columns.reducedCosts);
  return encodeRecords(records, format, selection.names, columns);
}
