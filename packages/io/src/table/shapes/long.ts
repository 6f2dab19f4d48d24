import { InputError, type Labels } from "@lpfold/core";
import { asLimit, limitsOf, overLimit, type TableOptions } from "../../options.js";
import { quote } from "../../printable.js";
import type { Instance } from "../../source-types.js";
import { isSwitch, readCell } from "../cells.js";
import { Decimals } from "../decimals.js";
import { findClash, planInputs, writeInputs } from "../input-plan.js";
import { type Rows, type Table, textOf, tidy } from "../table.js";
import type { Meaning, Vocabulary } from "../vocabulary.js";
import { labelsOf, readColumns, rowFault } from "./columns.js";
import { type Shape, warnOfUnusedParameters } from "./shape.js";

/** The rows of one instance: the position of each name among all names, and its value. */
interface Group {
  readonly id: string;
  readonly line: number;
  readonly names: number[];
  readonly values: number[];
  labels?: Labels;
  error?: InputError;
}

/**
 * One number a row, as in `id,target,value`. The rows of an instance may stand anywhere, so all are
 * read first. A row without a name belongs to the instance above it, as under a merged cell.
 */
export async function longShape(
  table: Table,
  [targetCell, valueCell]: readonly [number, number],
  vocabulary: Vocabulary,
  options: TableOptions,
): Promise<Shape> {
  const limits = limitsOf(options);
  const columns = readColumns(table, vocabulary, options, [targetCell, valueCell]);
  const decimals = Decimals.of(table, [valueCell], options);
  const groups = new Map<string, Group>();
  const positions = new Map<string, number>();
  const meanings: Meaning[] = [];

  function readRow(rows: Rows, group: Group): InputError | undefined {
    const name = tidy(textOf(rows, targetCell));
    // An instance that sets nothing still needs a row.
    if (name === "" && rows.value(valueCell) === null) return undefined;
    const meaning = vocabulary.meaningOf(name);
    if (!meaning) {
      const reason = name === "" ? "the target is empty" : vocabulary.faultOf(name);
      return new InputError(reason, table.place(rows.line, targetCell));
    }
    const quick = isSwitch(meaning) ? NaN : rows.number(valueCell, decimals.mark);
    const value = Number.isFinite(asLimit(quick))
      ? quick
      : readCell(rows.value(valueCell), meaning, vocabulary.base, decimals);
    if (typeof value === "string") {
      return new InputError(`${quote(name)}: ${value}`, table.place(rows.line, valueCell));
    }
    const position = positions.get(meaning.name) ?? meanings.push(meaning) - 1;
    positions.set(meaning.name, position);
    if (value === undefined && !isSwitch(meaning)) return undefined;
    group.names.push(position);
    group.values.push(value ?? 1);
    return undefined;
  }

  let [id, count] = ["1", 0];
  for await (const [rows] of table.parts()) {
    while (rows.next()) {
      const { line } = rows;
      id = (columns.idCell >= 0 && textOf(rows, columns.idCell)) || id;
      let group = groups.get(id);
      if (!group) groups.set(id, (group = { id, line, names: [], values: [] }));
      if (groups.size > limits.rows) throw overLimit("rows", limits, table.place(line));
      if (++count > limits.entries) throw overLimit("entries", limits, table.place(line));
      if (columns.labelCells.length > 0)
        group.labels = { ...labelsOf(rows, columns), ...group.labels };
      group.error ??= rowFault(table, rows, columns, vocabulary) ?? readRow(rows, group);
    }
  }
  const { template, bindings } = planInputs(vocabulary.base, meanings, table.place());
  warnOfUnusedParameters(vocabulary, meanings, table.place(), options);

  function instanceOf(group: Group, values: Float64Array): Instance {
    const head = { id: group.id, ...(group.labels && { labels: group.labels }) };
    if (group.error) return { ...head, error: group.error };
    const own = group.names.map((position) => bindings[position]);
    const clash = findClash(own);
    if (clash !== undefined) {
      const reason = `in the instance ${quote(group.id)}, which starts here, ${clash}`;
      return { ...head, error: new InputError(reason, table.place(group.line)) };
    }
    values.set(template.defaults);
    own.forEach((each, k) => each.kind === "set" && writeInputs(each, group.values[k], values));
    own.forEach((each, k) => each.kind !== "set" && writeInputs(each, group.values[k], values));
    return { ...head, values };
  }

  return {
    template,
    labelNames: columns.labelNames,
    total: groups.size,
    async *parts() {
      const rest = groups.values();
      yield {
        fraction: 1,
        skip: () => rest.next().done !== true,
        next: (_, values) => {
          const { value: group } = rest.next();
          return group && instanceOf(group, values);
        },
      };
    },
  };
}
