import { InputError, type Lp, targetName } from "@lpfold/core";
import { INFINITE, slotsOf, targetOfSlot } from "@lpfold/core/internal";

/** Numbers by name. */
export type Named = Readonly<Record<string, number>> | ReadonlyMap<string, number>;

/** Throws an `InputError` for what has no names, such as an array. */
export function listNamed(named: Named, what: string): { names: string[]; values: number[] } {
  if (named instanceof Map) return { names: [...named.keys()], values: [...named.values()] };
  if (typeof named !== "object" || named === null || Symbol.iterator in named) {
    throw new InputError(`${what} must be an object or a Map of numbers by name`);
  }
  return { names: Object.keys(named), values: Object.values(named) };
}

/** Makes a huge limit infinite, and refuses what is no number, or is huge and no limit. */
export function vetNumber(value: number, isLimit: boolean, name: () => string): number {
  if (typeof value !== "number") {
    throw new InputError(`${name()} must be a number, but is of type ${typeof value}`);
  }
  if (Math.abs(value) < INFINITE) return value;
  if (isLimit && !Number.isNaN(value)) return value * Infinity;
  const wanted = isLimit ? "a number" : `a number below ${INFINITE} in size`;
  throw new InputError(`${name()} is ${value}, but must be ${wanted}`);
}

/** `vetNumber` for a value of one of an LP's slots. */
export function vetSlot(lp: Lp, slot: number, value: number): number {
  if (Math.abs(value) < INFINITE) return value;
  const { lower, constant } = slotsOf(lp);
  const isLimit = slot >= lower && slot < constant;
  return vetNumber(value, isLimit, () => targetName(targetOfSlot(lp, slot), lp));
}
