import type { Labels, Lp, LpData, Scenario } from "@lpfold/core";
import type { Instance } from "@lpfold/io";

/** An instance as plain data. An LP of the family leaves out its names, which are slow to copy. */
export type Task =
  | Scenario
  | ({ readonly id: string; readonly labels?: Labels } & (
      | { readonly changes: Readonly<Record<string, number>> }
      | { readonly numbers: LpData }
      | { readonly foreign: Lp }
      | { readonly fault: string }
    ));

export function taskOf(instance: Instance): Task {
  if ("values" in instance) return instance;
  const { id } = instance;
  if ("error" in instance) return { id, labels: instance.labels, fault: instance.error.message };
  if ("changes" in instance) return { id, labels: instance.labels, changes: instance.changes };
  if ("difference" in instance) return { id, foreign: instance.lp };
  const { rowNames: _rows, columnNames: _columns, rhsSide: _sides, ...numbers } = instance.lp;
  return { id, numbers };
}
