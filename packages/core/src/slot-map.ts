import { fromTriplets, type SparseMatrix } from "@lpfold/linalg";
import { findEntry } from "@lpfold/linalg/internal";
import { InputError } from "./errors.js";
import { type Lp, rhsSideOf } from "./lp.js";
import { packNumbers, type Slots, slotsOf } from "./slots.js";
import { type Target, targetName } from "./target.js";
import type { Template } from "./template.js";

/** A template as an affine map: `numbers[slot[t]] = offset[t] + (column t of weights)·inputs`. */
export interface SlotMap {
  /** Ascending. */
  readonly slot: Int32Array;
  readonly offset: Float64Array;
  readonly weights: SparseMatrix;
}

/** The slot that takes a target's value, or -1 for an entry that the matrix does not store. */
export function slotOfTarget(lp: Lp, slots: Slots, target: Target): number {
  switch (target.kind) {
    case "cost":
      return target.column;
    case "lb":
      return slots.lower + target.column;
    case "ub":
      return slots.upper + target.column;
    case "constant":
      return slots.constant;
    case "coef": {
      const entry = findEntry(lp.matrix, target.row, target.column);
      return entry < 0 ? -1 : slots.entries + entry;
    }
    default: {
      const isLower =
        target.kind === "rhs" ? rhsSideOf(lp, target.row) === "lower" : target.kind === "rowlb";
      return (isLower ? slots.lower : slots.upper) + slots.columns + target.row;
    }
  }
}

/** The slot that follows a target at a fixed distance, or -1: the other limit of a two-sided row. */
export function followerOfTarget(lp: Lp, slots: Slots, target: Target): number {
  if (target.kind !== "rhs") return -1;
  const { row } = target;
  if (!Number.isFinite(lp.rowUpper[row] - lp.rowLower[row])) return -1;
  return (rhsSideOf(lp, row) === "lower" ? slots.upper : slots.lower) + slots.columns + row;
}

function compile({ base, inputs }: Template): SlotMap {
  const slots = slotsOf(base);
  const offsets = packNumbers(base, slots);
  const terms = { row: [] as number[], column: [] as number[], value: [] as number[] };
  /** The input that sets each slot, plus 1. */
  const setter = new Int32Array(slots.length);
  const addTerm = (input: number, slot: number, weight: number): void => {
    terms.row.push(input);
    terms.column.push(slot);
    terms.value.push(weight);
  };
  const set = (input: number, slot: number, offset: number): void => {
    if (setter[slot] > 0) {
      const both = `"${inputs[setter[slot] - 1].name}" and "${inputs[input].name}"`;
      throw new InputError(`${both} set the same number`);
    }
    setter[slot] = input + 1;
    offsets[slot] = offset;
    addTerm(input, slot, 1);
  };

  inputs.forEach((input, position) => {
    if (!("target" in input)) return;
    const slot = slotOfTarget(base, slots, input.target);
    const follower = followerOfTarget(base, slots, input.target);
    const value = offsets[slot];
    set(position, slot, 0);
    if (follower >= 0) set(position, follower, offsets[follower] - value);
  });

  inputs.forEach((input, position) => {
    if ("target" in input) return;
    for (const { target, coefficient } of input.terms) {
      const slot = slotOfTarget(base, slots, target);
      if (!Number.isFinite(coefficient) || !Number.isFinite(offsets[slot])) {
        const cause = Number.isFinite(coefficient)
          ? "its base value is infinite; give it a finite one in the base model"
          : `the coefficient is ${coefficient}`;
        const name = targetName(target, base);
        throw new InputError(`parameter "${input.name}" cannot move ${name}: ${cause}`);
      }
      addTerm(position, slot, coefficient);
      const follower = followerOfTarget(base, slots, target);
      if (follower >= 0) addTerm(position, follower, coefficient);
    }
  });

  const sorted = new Int32Array(terms.column).sort();
  const offset = new Float64Array(sorted.length);
  const rank = new Int32Array(slots.length);
  let count = 0;
  for (let p = 0; p < sorted.length; p++) {
    if (count > 0 && sorted[p] === sorted[count - 1]) continue;
    rank[sorted[p]] = count;
    offset[count] = offsets[sorted[p]];
    sorted[count++] = sorted[p];
  }
  const column = terms.column.map((each) => rank[each]);
  return {
    slot: sorted.slice(0, count),
    offset: offset.slice(0, count),
    weights: fromTriplets(inputs.length, count, { ...terms, column }),
  };
}

const compiled = new WeakMap<Template, SlotMap>();

const NO_INPUTS: SlotMap = {
  slot: new Int32Array(0),
  offset: new Float64Array(0),
  weights: fromTriplets(0, 0, { row: [], column: [], value: [] }),
};

export function slotMapOf(template: Template): SlotMap {
  if (template.inputs.length === 0) return NO_INPUTS;
  const map = compiled.get(template) ?? compile(template);
  compiled.set(template, map);
  return map;
}

/** Overwrites the slots that the inputs reach. */
export function applySlotMap(map: SlotMap, values: ArrayLike<number>, numbers: Float64Array): void {
  const { start, index, value } = map.weights;
  for (let t = 0; t < map.slot.length; t++) {
    let sum = map.offset[t];
    for (let p = start[t]; p < start[t + 1]; p++) sum += value[p] * values[index[p]];
    numbers[map.slot[t]] = sum;
  }
}
