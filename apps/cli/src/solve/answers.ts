import type { Structure } from "@lpfold/core";
import { pick } from "@lpfold/core/internal";
import { formatRecord, rayByName, type Selection, type SolveRecord, selectNames } from "@lpfold/io";
import type { Outcome } from "./answer.js";
import { type Counts, count, noCounts } from "./tally.js";

/** The forms in which the output needs answers, and the numbers that they hold. */
export interface Wanted {
  readonly json: boolean;
  readonly records: boolean;
  readonly values: boolean;
  /** The patterns of `--select`. */
  readonly select?: readonly string[];
}

/** A record as it is written: it has only the numbers that are wanted, and its ray by name. */
export interface Kept {
  readonly record: SolveRecord;
  /** What its arrays go by, if that is not the family's selection. */
  readonly own?: Structure;
}

/** The answers to a run of instances. A form that is not wanted is empty. */
export interface Answers {
  readonly json: string;
  readonly records: readonly Kept[];
  readonly counts: Counts;
}

/** Gathers answers on the thread that found them, which formats them too, to spare the writer. */
export class AnswerCollector {
  private readonly wanted: Wanted;
  private readonly family: Structure;
  private readonly selection: Selection | undefined;
  private json = "";
  private records: Kept[] = [];
  private counts = noCounts();

  constructor(wanted: Wanted, family: Structure) {
    this.wanted = wanted;
    this.family = family;
    this.selection = this.selectFrom(family);
  }

  add(outcome: Outcome): void {
    const { foreign } = outcome;
    count(this.counts, outcome);
    const all = foreign ?? this.family;
    const selection = foreign ? this.selectFrom(foreign) : this.selection;
    const record = this.trim(outcome.record, all, selection);
    const names = selection?.names ?? all;
    if (this.wanted.json) this.json += `${formatRecord(record, names)}\n`;
    if (!this.wanted.records) return;
    const own = foreign && { rowNames: names.rowNames, columnNames: names.columnNames };
    this.records.push({ record, own });
  }

  take(): Answers {
    const { json, records, counts } = this;
    this.json = "";
    this.records = [];
    this.counts = noCounts();
    return { json, records, counts };
  }

  private selectFrom(names: Structure): Selection | undefined {
    const { select } = this.wanted;
    return select && selectNames(names, select, { lenient: true });
  }

  private trim(record: SolveRecord, names: Structure, selection?: Selection): SolveRecord {
    const { values, duals, reducedCosts } = record;
    const wanted = this.wanted.values;
    return {
      ...record,
      values: this.keep(wanted ? values : null, selection?.columns),
      duals: this.keep(wanted ? duals : null, selection?.rows),
      reducedCosts: this.keep(reducedCosts, selection?.columns),
      ray: rayByName(record, names),
    };
  }

  /** The engine will overwrite its arrays, so a record that outlasts `add` needs copies. */
  private keep(numbers: SolveRecord["values"], positions?: Int32Array): SolveRecord["values"] {
    if (!numbers) return null;
    if (positions) return pick(numbers as Float64Array, positions);
    return this.wanted.records ? new Float64Array(numbers) : numbers;
  }
}
