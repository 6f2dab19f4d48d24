import { entryColumns, valuesInPattern, withPlaces } from "@lpfold/linalg/internal";
import { InputError, StructureError } from "./errors.js";
import type { Lp } from "./lp.js";
import { packNumbers, slotsOf, targetOfSlot } from "./slots.js";
import { alignLp, pick } from "./structure.js";
import { targetName } from "./target.js";
import { createTemplate, type Template } from "./template.js";

/** Text that came with an instance and plays no part in solving it, by its heading. */
export type Labels = Readonly<Record<string, string>>;

/** One instance of a template: a value for each of its inputs. */
export interface Scenario {
  readonly id: string;
  /** Absent if the table has no labels. */
  readonly labels?: Labels;
  /** In the order of the template's inputs. */
  readonly values: Float64Array;
}

/** Instances of one template, in memory. */
export interface Family {
  readonly template: Template;
  readonly scenarios: readonly Scenario[];
}

/** One instance given in full. */
export interface NamedLp {
  readonly id: string;
  readonly lp: Lp;
}

/**
 * The family of some whole LPs: the first is the base, and each number that differs anywhere
 * becomes an input. Rows and columns are matched by name, and an entry left out is a zero.
 */
export function familyOf(instances: readonly NamedLp[]): Family {
  if (instances.length === 0) throw new InputError("a family needs at least one instance");
  let base = instances[0].lp;
  const lps = instances.map(({ id, lp: given }) => {
    const lp = alignLp(given, base, { file: id });
    if (lp.sense !== base.sense) {
      const reason = `this LP's sense is ${lp.sense}, but the family's is ${base.sense}`;
      throw new StructureError(reason, { file: id });
    }
    if (!valuesInPattern(lp.matrix, base.matrix)) {
      base = { ...base, matrix: withPlaces(base.matrix, lp.matrix.index, entryColumns(lp.matrix)) };
    }
    return lp;
  });

  const slots = slotsOf(base);
  const first = packNumbers(base, slots);
  const scratch = new Float64Array(slots.length);
  const numbersOf = (lp: Lp): Float64Array =>
    packNumbers(lp, slots, scratch, valuesInPattern(lp.matrix, base.matrix));
  const differs = new Uint8Array(slots.length);
  for (const lp of lps) {
    const numbers = numbersOf(lp);
    for (let slot = 0; slot < slots.length; slot++) {
      if (numbers[slot] !== first[slot]) differs[slot] = 1;
    }
  }

  const varying = Int32Array.from(differs.keys()).filter((slot) => differs[slot] === 1);
  const inputs = Array.from(varying, (slot) => {
    const target = targetOfSlot(base, slot);
    return { name: targetName(target, base), target };
  });
  return {
    template: createTemplate(base, inputs),
    scenarios: lps.map((lp, i) => ({ id: instances[i].id, values: pick(numbersOf(lp), varying) })),
  };
}
