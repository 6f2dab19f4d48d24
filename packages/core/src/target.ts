import type { Structure } from "./lp.js";

/**
 * One number of an LP. As text: `cost:COLUMN`, `lb:COLUMN`, `ub:COLUMN`, `rhs:ROW` (both limits
 * move together), `rowlb:ROW`, `rowub:ROW` (one limit), `coef:ROW:COLUMN` and `constant:`.
 */
export type Target =
  | { readonly kind: "cost" | "lb" | "ub"; readonly column: number }
  | { readonly kind: "rhs" | "rowlb" | "rowub"; readonly row: number }
  | { readonly kind: "coef"; readonly row: number; readonly column: number }
  | { readonly kind: "constant" };

/** The text form of a target. */
export function targetName(target: Target, { rowNames, columnNames }: Structure): string {
  if (target.kind === "constant") return "constant:";
  if (target.kind === "coef") return `coef:${rowNames[target.row]}:${columnNames[target.column]}`;
  return `${target.kind}:${"row" in target ? rowNames[target.row] : columnNames[target.column]}`;
}
