import { InputError } from "@lpfold/core";
import { hasTargetPrefix } from "@lpfold/core/internal";
import { asLimit, limitsOf, overLimit, type TableOptions } from "../../options.js";
import { quote } from "../../printable.js";
import type { Instance } from "../../source-types.js";
import { isSwitch, readCell } from "../cells.js";
import { Decimals } from "../decimals.js";
import { findClash, planInputs, writeInputs } from "../input-plan.js";
import { type Rows, type Table, textOf, tidy } from "../table.js";
import type { Meaning, Vocabulary } from "../vocabulary.js";
import { type Columns, readColumns, rowFault } from "./columns.js";
import { type Shape, warnOfUnusedParameters } from "./shape.js";

/** The rows of one instance: the position of each name among all names, and its value. */
interface Group {
  readonly id: string;
  readonly line: number;
  readonly names: number[];
  readonly values: number[];
  /** The texts that each label has in them. */
  readonly labels: (Set<string> | undefined)[];
  error?: InputError;
}

const KIND = /^(kind|type|attribute|field|bound)$/i;

/** The column that holds the targets' prefixes, as in `id,kind,name,value`, or -1. */
function kindCellOf(table: Table): number {
  const cell = table.header.findIndex((name) => KIND.test(name));
  for (const rows = table.headRows(); cell >= 0 && rows.next(); ) {
    if (rows.value(cell) !== null) return hasTargetPrefix(`${textOf(rows, cell)}:`) ? cell : -1;
  }
  return -1;
}

/**
 * The columns that tell instances apart: `id`, or else the labels left of the targets, as pandas's
 * `melt` leaves them. One that is blank beside a name is only a remark.
 */
function keyCellsOf(
  table: Table,
  columns: Columns,
  targetCell: number,
  vocabulary: Vocabulary,
): number[] {
  const { idCell, labelCells } = columns;
  if (idCell < 0) return [];
  let others = labelCells.filter((cell) => cell !== idCell && cell < targetCell);
  if (vocabulary.isId(table.header[idCell])) others = [];
  for (const rows = table.headRows(); others.length > 0 && rows.next(); ) {
    if (rows.value(idCell) !== null) others = others.filter((cell) => rows.value(cell) !== null);
  }
  return [idCell, ...others];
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
  const kindCell = kindCellOf(table);
  const columns = readColumns(table, vocabulary, options, [targetCell, valueCell, kindCell]);
  const decimals = Decimals.of(table, [valueCell], options);
  const groups = new Map<string, Group>();
  const positions = new Map<string, number>();
  const meanings: Meaning[] = [];

  function readRow(rows: Rows, group: Group): InputError | undefined {
    const kind = kindCell < 0 ? "" : tidy(textOf(rows, kindCell));
    const name = (kind && `${kind}:`) + tidy(textOf(rows, targetCell));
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

  const keyCells = keyCellsOf(table, columns, targetCell, vocabulary);
  const key = keyCells.map(() => "");
  let count = 0;
  for await (const [rows] of table.parts()) {
    while (rows.next()) {
      const { line } = rows;
      keyCells.forEach((cell, k) => (key[k] = textOf(rows, cell) || key[k]));
      const joined = key.length === 1 ? key[0] : JSON.stringify(key);
      let group = groups.get(joined);
      if (!group) {
        group = { id: key[0] || String(groups.size + 1), line, names: [], values: [], labels: [] };
        groups.set(joined, group);
      }
      if (groups.size > limits.rows) throw overLimit("rows", limits, table.place(line));
      if (++count > limits.entries) throw overLimit("entries", limits, table.place(line));
      for (const [k, cell] of columns.labelCells.entries()) {
        const text = key[keyCells.indexOf(cell)] ?? textOf(rows, cell);
        if (text !== "") (group.labels[k] ??= new Set()).add(text);
      }
      group.error ??= rowFault(table, rows, columns, vocabulary) ?? readRow(rows, group);
    }
  }
  const { template, bindings } = planInputs(vocabulary.base, meanings, table.place());
  warnOfUnusedParameters(vocabulary, meanings, table.place(), options);

  function instanceOf(group: Group, values: Float64Array): Instance {
    const pairs = group.labels.flatMap((texts, k) =>
      texts ? [[columns.labelNames[k], [...texts].join("; ")] as const] : [],
    );
    const labels = columns.labelNames.length > 0 && { labels: Object.fromEntries(pairs) };
    const head = { id: group.id, ...labels };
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
