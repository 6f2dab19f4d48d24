import { findEntry, withPlaces } from "@lpfold/linalg/internal";
import { InputError } from "./errors.js";
import { indexNames, type Lp } from "./lp.js";
import { applySlotMap, slotMapOf, slotOfTarget } from "./slot-map.js";
import { packNumbers, slotsOf, viewNumbers } from "./slots.js";
import type { Target } from "./target.js";

/** One share of a parameter: `coefficient × parameter` is added to the target. */
export interface Term {
  readonly target: Target;
  readonly coefficient: number;
}

/** A number that differs between instances: it replaces one target, or it is a parameter. */
export type Input =
  | { readonly name: string; readonly target: Target }
  | { readonly name: string; readonly terms: readonly Term[] };

/** A base LP and the inputs that turn it into an instance. Make one with `createTemplate`. */
export interface Template {
  /** Stores every matrix entry that an input sets, if need be as an explicit zero. */
  readonly base: Lp;
  readonly inputs: readonly Input[];
  /** The input values that give the base LP: a target's base value, and 0 for a parameter. */
  readonly defaults: Float64Array;
}

/** The targets that an input sets or moves. */
export function targetsOf(input: Input): Target[] {
  return "target" in input ? [input.target] : input.terms.map(({ target }) => target);
}

function withTargetedEntries(base: Lp, inputs: readonly Input[]): Lp {
  const { matrix } = base;
  const within = (index: number, count: number): boolean =>
    Number.isInteger(index) && index >= 0 && index < count;
  const rows: number[] = [];
  const columns: number[] = [];
  for (const input of inputs) {
    for (const target of targetsOf(input)) {
      if (
        ("row" in target && !within(target.row, matrix.rows)) ||
        ("column" in target && !within(target.column, matrix.columns))
      ) {
        throw new InputError(`input "${input.name}" points outside the LP`);
      }
      if (target.kind === "coef" && findEntry(matrix, target.row, target.column) < 0) {
        rows.push(target.row);
        columns.push(target.column);
      }
    }
  }
  return rows.length === 0 ? base : { ...base, matrix: withPlaces(matrix, rows, columns) };
}

/** Joins a base LP and its inputs. Throws an `InputError` for inputs that contradict each other. */
export function createTemplate(lp: Lp, inputs: readonly Input[] = []): Template {
  if (inputs.length === 0) return { base: lp, inputs, defaults: new Float64Array(0) };
  indexNames(
    inputs.map(({ name }) => name),
    "input",
  );
  const base = withTargetedEntries(lp, inputs);
  const slots = slotsOf(base);
  const numbers = packNumbers(base, slots);
  const defaults = new Float64Array(inputs.length);
  inputs.forEach((input, position) => {
    if ("target" in input) defaults[position] = numbers[slotOfTarget(base, slots, input.target)];
  });
  const template = { base, inputs, defaults };
  slotMapOf(template);
  return template;
}

/** The LP for the given input values. It shares its names and pattern with the base. */
export function instantiate(template: Template, values: ArrayLike<number>): Lp {
  const { base, inputs } = template;
  if (values.length !== inputs.length) {
    throw new InputError(`expected ${inputs.length} input values, got ${values.length}`);
  }
  const numbers = packNumbers(base, slotsOf(base));
  applySlotMap(slotMapOf(template), values, numbers);
  return viewNumbers(base, numbers);
}
