import { BasisStatus } from "@lpfold/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { StatusLog } from "./status-log.js";
import { StatusSets } from "./status-sets.js";

test("merged sets give the subspace of the engine's one log", () => {
  const variable = fc.tuple(fc.constantFrom(...Object.values(BasisStatus)), fc.boolean());
  const bases = fc.array(fc.array(variable, { minLength: 6, maxLength: 6 }), {
    minLength: 1,
    maxLength: 4,
  });
  const agree = (drawn) => {
    const [log, ...sets] = [new StatusLog(6), new StatusSets(6), new StatusSets(6)];
    let basis;
    for (const [k, each] of drawn.entries()) {
      basis = Uint8Array.from(each, ([status]) => status);
      const limits = {
        lower: new Float64Array(6),
        upper: each.map(([, fixed]) => (fixed ? 0 : 1)),
      };
      log.add(basis, limits);
      sets[k % 2].add(basis, limits);
    }
    sets[0].merge(sets[1].bits);
    expect(sets[0].projection(basis)).toEqual(log.projection(basis));
  };
  fc.assert(fc.property(bases, agree), { seed: 1 });
});
