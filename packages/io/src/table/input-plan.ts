import {
  createTemplate,
  type Input,
  InputError,
  type Lp,
  type Place,
  type Target,
  targetName,
  type Template,
} from "@lpfold/core";
import {
  followerOfTarget,
  type Setting,
  slotOfTarget,
  slotsOf,
  targetOfSlot,
  valueOfTarget,
} from "@lpfold/core/internal";
import type { Meaning } from "./vocabulary.js";

/** How one name's value reaches the inputs: `inputs[at[k]] = value + shift[k]`. */
export interface Binding {
  readonly name: string;
  readonly kind: Setting["kind"];
  readonly at: readonly number[];
  readonly shift: readonly number[];
}

/** A template with inputs for some names, and the binding of each. */
export interface InputPlan {
  readonly template: Template;
  readonly bindings: readonly Binding[];
}

const NO_SHIFT = [0];

/**
 * Names that reach the same number share its input. `fix:` and `off:` take an input for each limit,
 * and so does an `rhs:` that moves two limits if another name sets one of them alone.
 */
export function planInputs(base: Lp, meanings: readonly Meaning[], place: Place): InputPlan {
  const slots = slotsOf(base);
  const isSetAlone = new Uint8Array(slots.length);
  for (const meaning of meanings) {
    if (!("kind" in meaning)) continue;
    for (const target of meaning.targets) {
      if (target.kind === "rowlb" || target.kind === "rowub") {
        isSetAlone[slotOfTarget(base, slots, target)] = 1;
      }
    }
  }

  const inputs: Input[] = [];
  const positions = new Map<number | string, number>();
  const inputOf = (slot: number, target: Target, name = targetName(target, base)): number => {
    const key = slot < 0 ? name : slot;
    const at = positions.get(key) ?? inputs.push({ name, target }) - 1;
    positions.set(key, at);
    return at;
  };

  const bindings = meanings.map((meaning): Binding => {
    const { name } = meaning;
    if (!("kind" in meaning)) {
      return { name, kind: "set", at: [inputs.push(meaning) - 1], shift: NO_SHIFT };
    }
    const { kind, targets } = meaning;
    if (targets.length > 1) {
      const at = targets.map((target) => inputOf(slotOfTarget(base, slots, target), target));
      const shift = targets.map(
        (target) => (kind === "off" && valueOfTarget(meaning, target, 1)) || 0,
      );
      return { name, kind, at, shift };
    }
    const target = targets[0];
    const slot = slotOfTarget(base, slots, target);
    const follower = followerOfTarget(base, slots, target);
    if (follower < 0 || !("row" in target) || isSetAlone[slot] + isSetAlone[follower] === 0) {
      return { name, kind, at: [inputOf(slot, target, name)], shift: NO_SHIFT };
    }
    const width = base.rowUpper[target.row] - base.rowLower[target.row];
    const at = [slot, follower].map((side) => inputOf(side, targetOfSlot(base, side)));
    return { name, kind, at, shift: [0, follower > slot ? width : -width] };
  });
  try {
    return { template: createTemplate(base, inputs), bindings };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, place) : error;
  }
}

export function writeInputs(
  { kind, at, shift }: Binding,
  value: number,
  inputs: Float64Array,
): void {
  if (kind === "off" && value === 0) return;
  for (let k = 0; k < at.length; k++) inputs[at[k]] = value + shift[k];
}

/** The positions of the bindings in the order of writing: `fix:` and `off:` overrule the others. */
export function writingOrder(bindings: readonly Binding[]): number[] {
  const positions = [...bindings.keys()];
  const isSet = (k: number): boolean => bindings[k].kind === "set";
  return [...positions.filter(isSet), ...positions.filter((k) => !isSet(k))];
}

/** Why these names cannot all be given in one instance, if they cannot. */
export function findClash(bindings: readonly Binding[]): string | undefined {
  const [set, overruled] = [new Map<number, string>(), new Map<number, string>()];
  for (const { name, kind, at } of bindings) {
    const writers = kind === "set" ? set : overruled;
    for (let k = 0; k < at.length; k++) {
      const other = writers.get(at[k]);
      if (other === name) return `"${name}" is given twice`;
      if (other !== undefined) return `"${other}" and "${name}" set the same number`;
      writers.set(at[k], name);
    }
  }
  return undefined;
}
