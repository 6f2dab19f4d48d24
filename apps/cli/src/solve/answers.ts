import type { Structure } from "@lpfold/core";
import { pick } from "@lpfold/core/internal";
import { formatRecord, rayByName, type Selection, type SolveRecord, selectNames } from "@lpfold/io";
import type { Outcome } from "./answer.js";
import { type Counts, count, noCounts } from "./tally.js";
import type { Task } from "./task.js";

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

  add(task: Task, outcome: Outcome): void {
    const foreign = "foreign" in task ? task.foreign : undefined;
    count(this.counts, task.id, outcome);
    const all = foreign ?? this.family;
    const selection = foreign ? this.selectFrom(foreign) : this.selection;
    const record = this.recordOf(task, outcome, all, selection);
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

  /** Each field is written out, since spreading an answer takes as long as a small solve. */
  private recordOf(
    { id, labels }: Task,
    outcome: Outcome,
    names: Structure,
    selection?: Selection,
  ): SolveRecord {
    const { status, message } = outcome;
    if ("badInput" in outcome) return { id, status, proved: false, labels, message };
    const wanted = this.wanted.values;
    return {
      id,
      status,
      objective: outcome.objective,
      bound: outcome.bound,
      route: outcome.route,
      violation: outcome.violation,
      // The clock counts nanoseconds, and further digits are only slow to print.
      ms: Math.round(outcome.ms * 1e6) / 1e6,
      proved: outcome.proved,
      labels,
      values: this.keep(wanted ? outcome.values : null, selection?.columns),
      duals: this.keep(wanted ? outcome.duals : null, selection?.rows),
      reducedCosts: this.keep(outcome.reducedCosts, selection?.columns),
      conflict: outcome.conflict,
      ray: rayByName(outcome, names),
      message,
    };
  }

  /** The engine will overwrite its arrays, so a record that outlasts `add` needs copies. */
  private keep(numbers?: Float64Array | null, positions?: Int32Array): Float64Array | null {
    if (!numbers) return null;
    if (positions) return pick(numbers, positions);
    return this.wanted.records ? numbers.slice() : numbers;
  }
}
