import { InputError, instantiate, type Labels, type Lp } from "@lpfold/core";
import { INFINITE } from "@lpfold/core/internal";
import type { TableOptions } from "../../options.js";
import { quote } from "../../printable.js";
import type { Instance } from "../../source-types.js";
import { isNumeric, isSwitch, readCell } from "../cells.js";
import { Decimals } from "../decimals.js";
import { cellOfJson, type JsonRecord, type Records } from "../forms/json.js";
import { type Binding, planInputs, writeInputs } from "../input-plan.js";
import type { Meaning, Vocabulary } from "../vocabulary.js";
import { type Shape, warnOfUnusedParameters } from "./shape.js";

/** What one record says. */
interface Reading {
  /** Undefined if it goes by its number. */
  id?: string;
  labels?: [string, string][];
  fault?: string;
  readonly meanings: Meaning[];
  readonly keys: string[];
  readonly values: number[];
}

function readRecord({ fields }: JsonRecord, vocabulary: Vocabulary, decimals: Decimals): Reading {
  const reading: Reading = { meanings: [], keys: [], values: [] };
  if (typeof fields === "string") return { ...reading, fault: fields };
  for (const given in fields) {
    const field = fields[given];
    const key = given.trim();
    const meaning = vocabulary.meaningOf(key);
    const cell = cellOfJson(field);
    if (meaning) {
      const isPlain = typeof field === "number" && Math.abs(field) < INFINITE && !isSwitch(meaning);
      const value = isPlain ? field : readCell(cell, meaning, vocabulary.base, decimals);
      if (typeof value === "string") reading.fault ??= `${quote(key)}: ${value}`;
      else {
        reading.meanings.push(meaning);
        reading.keys.push(key);
        reading.values.push(value ?? NaN);
      }
    } else if (vocabulary.isId(key)) reading.id = String(cell ?? "") || undefined;
    else {
      const label = vocabulary.labelOf(key);
      // Numbers may lie within an object or a list, too.
      const mayBeSlip = isNumeric(cell) || (cell !== null && typeof field === "object");
      if (
        label === undefined &&
        (mayBeSlip || vocabulary.isExplicit(key) || vocabulary.isMistyped(key))
      ) {
        reading.fault ??= vocabulary.refusalOf(key);
      } else if (cell !== null) (reading.labels ??= []).push([label ?? key, String(cell)]);
    }
  }
  return reading;
}

/** Writes the values that are given. `bindings[k]` is that of `given[k]`. */
function writeAll(
  bindings: readonly Binding[],
  given: readonly number[],
  values: Float64Array,
): void {
  for (const isSet of [true, false]) {
    for (let k = 0; k < given.length; k++) {
      const isNow = (bindings[k].kind === "set") === isSet && !Number.isNaN(given[k]);
      if (isNow) writeInputs(bindings[k], given[k], values);
    }
  }
}

function lpOf(base: Lp, { meanings, values: given }: Reading): Lp {
  const { template, bindings } = planInputs(base, meanings, {});
  const values = template.defaults.slice();
  writeAll(bindings, given, values);
  return instantiate(template, values);
}

/**
 * One instance an object. The template has inputs for the names in the head, and for every
 * parameter. Each object is judged alone, since the next may not have been written yet.
 */
export function recordShape(
  records: Records,
  vocabulary: Vocabulary,
  options: TableOptions,
): Shape {
  const { base, parameters } = vocabulary;
  const decimals = Decimals.given(options);
  const read = (record: JsonRecord): Reading => readRecord(record, vocabulary, decimals);
  const head = records.head.map(read);
  const [known, labelNames] = [new Set<Meaning>(), new Set<string>()];
  for (const { meanings, labels } of head) {
    for (const meaning of meanings) known.add(meaning);
    for (const [name] of labels ?? []) labelNames.add(name);
  }
  if (records.isWhole) {
    const fault = head.length > 0 ? head[0].fault : "the table is empty";
    if (fault !== undefined && head.every((each) => each.fault !== undefined)) {
      throw new InputError(fault, records.place(records.head[0]?.line));
    }
    warnOfUnusedParameters(vocabulary, [...known], records.place(), options);
  } else for (const parameter of parameters?.values() ?? []) known.add(parameter);
  const meanings = [...known];
  const plan = planInputs(base, meanings, records.place());
  const bindingOf = new Map(meanings.map((meaning, k) => [meaning, plan.bindings[k]]));

  function instanceOf(
    reading: Reading,
    line: number,
    number: number,
    values: Float64Array,
  ): Instance {
    const labels: Labels | undefined = reading.labels && Object.fromEntries(reading.labels);
    const named = {
      id: reading.id ?? reading.labels?.[0][1] ?? String(number),
      ...(labels && { labels }),
    };
    if (reading.fault !== undefined) {
      return { ...named, error: new InputError(reading.fault, records.place(line)) };
    }
    const bindings = reading.meanings.map((meaning) => bindingOf.get(meaning));
    if (bindings.every((binding) => binding !== undefined)) {
      values.set(plan.template.defaults);
      writeAll(bindings, reading.values, values);
      return { ...named, values };
    }
    const pairs = reading.keys.map((key, k) => [key, reading.values[k]] as const);
    let lp: Lp | undefined;
    return {
      ...named,
      changes: Object.fromEntries(pairs.filter(([, value]) => !Number.isNaN(value))),
      get lp() {
        return (lp ??= lpOf(base, reading));
      },
    };
  }

  return {
    template: plan.template,
    labelNames: [...labelNames],
    total: records.isWhole ? head.length : undefined,
    isLive: records.isLive,
    async *parts() {
      for await (const [part, fraction] of records.parts()) {
        let k = 0;
        yield {
          fraction,
          most: part.length,
          skip: () => k < part.length && ++k > 0,
          next: (number, values) => {
            if (k === part.length) return undefined;
            const reading = part === records.head ? head[k] : read(part[k]);
            return instanceOf(reading, part[k++].line, number, values);
          },
        };
      }
    },
  };
}
