import type { Lp } from "@lpfold/core";
import type { Draft } from "../draft.js";
import { quote } from "../printable.js";
import { withoutColumns } from "../reshape.js";

/** Calls a row without a label `c` and its number, and tells apart rows with one label. */
export function nameRows(rowNames: string[], draft: Draft): string[] {
  const taken = new Set(rowNames);
  if (taken.size === rowNames.length && !taken.has("")) return rowNames;
  const copies = new Map<string, number>();
  rowNames.forEach((label, i) => {
    if (label !== "" && !copies.has(label)) return void copies.set(label, 1);
    const stem = label || `c${i + 1}`;
    let [name, copy] = [stem, copies.get(label) ?? 1];
    while (taken.has(name)) name = `${stem}#${++copy}`;
    taken.add(name);
    rowNames[i] = name;
    if (label === "") return;
    copies.set(label, copy);
    draft.warn("row name", `two rows are named ${quote(label)}; the second is now ${quote(name)}`);
  });
  return rowNames;
}

/** GLPK writes `a ≤ f(x) ≤ b` as `f(x) − ~r_N = a` with `0 ≤ ~r_N ≤ b − a`. This undoes that. */
export function foldRangeColumns(lp: Lp): Lp {
  const { start, index, value } = lp.matrix;
  const folded = new Set<number>();
  const rhsSide = lp.rhsSide?.slice() ?? [];
  lp.columnNames.forEach((name, j) => {
    if (!name.startsWith("~r_") || start[j + 1] - start[j] !== 1) return;
    const i = index[start[j]];
    const isSlack = value[start[j]] === -1 && lp.cost[j] === 0 && lp.columnLower[j] === 0;
    if (!isSlack || lp.rowLower[i] !== lp.rowUpper[i]) return;
    lp.rowUpper[i] += lp.columnUpper[j];
    rhsSide[i] = "lower";
    folded.add(j);
  });
  return folded.size === 0 ? lp : withoutColumns({ ...lp, rhsSide }, folded);
}
