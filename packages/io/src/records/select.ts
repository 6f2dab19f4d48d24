import { InputError, type Structure } from "@lpfold/core";
import { Names } from "@lpfold/core/internal";
import { quote, suggest } from "../printable.js";

/** Some of an LP's columns and rows, in its own order. */
export interface Selection {
  readonly names: Structure;
  /** Their positions in the LP. */
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** It returns to the last `*` alone, so no pattern is slow, as a regular expression could be. */
function matches(pattern: string, name: string): boolean {
  let [p, n, star, resume] = [0, 0, -1, 0];
  while (n < name.length) {
    if (pattern[p] === "*") {
      star = p++;
      resume = n;
    } else if (pattern[p] === name[n] || pattern[p] === "?") {
      p++;
      n++;
    } else if (star < 0) return false;
    else {
      p = star + 1;
      n = ++resume;
    }
  }
  while (pattern[p] === "*") p++;
  return p === pattern.length;
}

/** A name that matches nothing as it stands may be one that a modelling tool changed. */
function positionsOf(
  pattern: string,
  names: readonly string[],
  index: Names["rows"],
  prefix: string,
): number[] {
  const forms = pattern.startsWith(prefix) ? [pattern, pattern.slice(prefix.length)] : [pattern];
  const found = [...names.keys()].filter((k) => forms.some((form) => matches(form, names[k])));
  return found.length > 0 || /[*?]/.test(pattern)
    ? found
    : forms.flatMap((form) => index.matches(form).flat());
}

/**
 * The columns and rows whose names match any of the patterns. `*` stands for any text and `?` for
 * one character. `value:PATTERN` takes only columns, and `dual:PATTERN` only rows. A pattern that
 * matches nothing throws an `InputError`, unless `lenient` is set.
 */
export function selectNames(
  { columnNames, rowNames }: Structure,
  patterns: readonly string[],
  { lenient = false }: { readonly lenient?: boolean } = {},
): Selection {
  const known = new Names({ columnNames, rowNames });
  const found = patterns.map((pattern) => {
    const columns = positionsOf(pattern, columnNames, known.columns, "value:");
    const rows = positionsOf(pattern, rowNames, known.rows, "dual:");
    if (lenient || columns.length + rows.length > 0) return { columns, rows };
    const advice = suggest(pattern, [...columnNames, ...rowNames]);
    throw new InputError(`the pattern ${quote(pattern)} matches no column or row${advice}`);
  });
  const union = (side: "columns" | "rows"): Int32Array =>
    Int32Array.from(new Set(found.flatMap((each) => each[side]))).sort();
  const [columns, rows] = [union("columns"), union("rows")];
  const names = {
    columnNames: Array.from(columns, (k) => columnNames[k]),
    rowNames: Array.from(rows, (k) => rowNames[k]),
  };
  return { names, columns, rows };
}
