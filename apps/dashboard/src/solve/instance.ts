// One instance of a family, for the Solve page.
import { type Family, instantiate, type Template } from "@lpfold/core";
import { Names, packNumbers, requireWhole, slotOfTarget, slotsOf } from "@lpfold/core/internal";
import { z } from "zod";
import type { Cell, InstanceView } from "../views.js";

const cellOf = (value: number): Cell =>
  Number.isFinite(value) ? value : value > 0 ? "Infinity" : "-Infinity";

export function instanceAt(
  { template, scenarios }: Family,
  position: number,
): Omit<InstanceView, "modified"> {
  requireWhole("the instance", position, 1, scenarios.length);
  const { id, labels = {}, values } = scenarios[position - 1];
  const all = template.inputs.map(({ name }, i) => [name, cellOf(values[i])] as const);
  const isSet = (i: number): boolean => values[i] !== template.defaults[i];
  // Where an instance sets few of the inputs, those come first.
  const set = all.filter((_, i) => isSet(i));
  const inputs = 2 * set.length < all.length ? [...set, ...all.filter((_, i) => !isSet(i))] : all;
  return { id, labels: Object.entries(labels), instances: scenarios.length, inputs };
}

export const limitsRequest = z.strictObject({
  family: z.string(),
  inputs: z.array(
    z.tuple([z.string(), z.union([z.number(), z.enum(["Infinity", "-Infinity"])]).nullable()]),
  ),
  targets: z.array(z.string()),
});

/** The number that each target has under these inputs. */
export function limitsUnder(
  template: Template,
  { inputs, targets }: z.infer<typeof limitsRequest>,
): (Cell | null)[] {
  const given = new Map(inputs);
  const values = template.inputs.map(({ name }, i) =>
    Number(given.get(name) ?? template.defaults[i]),
  );
  const lp = instantiate(template, values);
  const [slots, names] = [slotsOf(lp), new Names(lp)];
  const numbers = packNumbers(lp, slots);
  return targets.map((name) => {
    const target = names.find(name)?.targets[0];
    return target ? cellOf(numbers[slotOfTarget(lp, slots, target)]) : null;
  });
}
