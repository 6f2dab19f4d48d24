import { InputError } from "@lpfold/core";
import type { Status } from "@lpfold/engine";
import { answerOnce } from "@lpfold/engine/answering";
import { type EditableEngine, type Finder, numberAt } from "@lpfold/engine/editing";

/** The numbers of one instance after another, or a list with an array for each. */
export type Instances = ArrayLike<number> | readonly ArrayLike<number>[];

/** Which numbers a batch keeps of each answer: all with true, or those of some names. Default none. */
export interface BatchOptions {
  readonly values?: boolean | readonly string[];
  readonly duals?: boolean | readonly string[];
  readonly reducedCosts?: boolean | readonly string[];
}

/** The answers of a batch, by instance. A number that an instance lacks is NaN. */
export interface Batch {
  readonly status: readonly Status[];
  readonly proved: readonly boolean[];
  readonly objective: Float64Array;
  /** No feasible point of the instance is better than this. */
  readonly bound: Float64Array;
  /** The chosen values of one instance after another. Likewise the next two. */
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  /** The cause of each `error`, by the instance's position. */
  readonly messages: ReadonlyMap<number, string>;
}

/** Gathers the chosen numbers of each instance. */
class Gatherer {
  readonly all: Float64Array;
  private readonly chosen: (readonly number[])[] | undefined;
  private readonly width: number;

  constructor(choice: BatchOptions["values"], whole: number, finder: Finder, count: number) {
    this.chosen =
      choice === true ? undefined : [choice || []].flat().map((name) => finder.find(name));
    this.width = this.chosen?.length ?? whole;
    this.all = new Float64Array(count * this.width);
  }

  take(instance: number, numbers: Float64Array | null | undefined): void {
    const { all, chosen, width } = this;
    const first = instance * width;
    if (!numbers) all.fill(NaN, first, first + width);
    else if (!chosen) all.set(numbers, first);
    else for (let t = 0; t < width; t++) all[first + t] = numberAt(numbers, chosen[t]);
  }
}

function split(given: Instances, width: number): readonly ArrayLike<number>[] {
  if (typeof given[0] !== "number") return given as readonly ArrayLike<number>[];
  const numbers = given instanceof Float64Array ? given : Float64Array.from(given as number[]);
  if (numbers.length % width !== 0) {
    throw new InputError(`${numbers.length} numbers are no whole instances of ${width} names`);
  }
  const length = numbers.length / width;
  return Array.from({ length }, (_, k) => numbers.subarray(k * width, (k + 1) * width));
}

export function solveMany(
  engine: EditableEngine,
  names: readonly string[],
  given: Instances,
  options: BatchOptions,
): Batch {
  const instances = split(given, names.length);
  const count = instances.length;
  const solve = engine.prepare(names, { reducedCosts: Boolean(options.reducedCosts) });
  const { rows, columns } = engine.edit().lp.matrix;
  const finders = engine.edit().finders();
  const values = new Gatherer(options.values, columns, finders.columns, count);
  const duals = new Gatherer(options.duals, rows, finders.rows, count);
  const reducedCosts = new Gatherer(options.reducedCosts, columns, finders.columns, count);
  const batch = {
    status: [] as Status[],
    proved: [] as boolean[],
    objective: new Float64Array(count),
    bound: new Float64Array(count),
    values: values.all,
    duals: duals.all,
    reducedCosts: reducedCosts.all,
    messages: new Map<number, string>(),
  };
  for (let k = 0; k < count; k++) {
    const outcome = answerOnce(() => solve(instances[k]));
    const answer = "fault" in outcome ? undefined : outcome;
    batch.status.push(outcome.status);
    batch.proved.push(answer?.proved ?? false);
    batch.objective[k] = answer?.objective ?? NaN;
    batch.bound[k] = answer?.bound ?? NaN;
    values.take(k, answer?.values);
    duals.take(k, answer?.duals);
    reducedCosts.take(k, answer?.reducedCosts);
    if (outcome.message !== undefined) batch.messages.set(k, outcome.message);
  }
  return batch;
}
