import { fromTriplets, type SparseMatrix } from "@lpfold/linalg";
import { InputError } from "./errors.js";

/** Whether the objective is minimised or maximised. */
export type Sense = "min" | "max";

/**
 * The numbers of a linear program: optimise `cost·x + constant` subject to
 * `rowLower ≤ matrix·x ≤ rowUpper` and `columnLower ≤ x ≤ columnUpper`. No limit is ±Infinity.
 */
export interface LpData {
  readonly sense: Sense;
  readonly constant: number;
  readonly cost: Float64Array;
  readonly columnLower: Float64Array;
  readonly columnUpper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly matrix: SparseMatrix;
}

/** The rows and columns of an LP. Two LPs have one structure when they have the same names. */
export interface Structure {
  readonly rowNames: readonly string[];
  readonly columnNames: readonly string[];
}

/** A linear program with its names. */
export interface Lp extends LpData, Structure {
  readonly name: string;
  /**
   * Which limit of each row its author called the right-hand side. That is the limit which an
   * `rhs:` target sets. Without it, the upper limit is meant unless only the lower one is finite.
   */
  readonly rhsSide?: readonly RowSide[];
}

/** One of a row's two limits. */
export type RowSide = "lower" | "upper";

/** An LP written out by hand. Columns default to cost 0 in [0, ∞), and rows to no limits. */
export interface LpSpec {
  readonly name?: string;
  /** Default `min`. */
  readonly sense?: Sense;
  readonly constant?: number;
  readonly columns: readonly { name: string; cost?: number; lower?: number; upper?: number }[];
  readonly rows: readonly {
    name: string;
    terms: Readonly<Record<string, number>>;
    lower?: number;
    upper?: number;
  }[];
}

/** The position of each name. `kind` words the error for a name that occurs twice. */
export function indexNames(names: readonly string[], kind: string): Map<string, number> {
  const positions = new Map<string, number>();
  names.forEach((name, position) => {
    if (positions.has(name)) throw new InputError(`two ${kind}s are named "${name}"`);
    positions.set(name, position);
  });
  return positions;
}

/** Builds an LP from named columns and rows. */
export function createLp({ columns, rows, ...spec }: LpSpec): Lp {
  const columnNames = columns.map(({ name }) => name);
  const rowNames = rows.map(({ name }) => name);
  const positions = indexNames(columnNames, "column");
  indexNames(rowNames, "row");
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  rows.forEach((row, i) => {
    for (const [name, value] of Object.entries(row.terms)) {
      const j = positions.get(name);
      if (j === undefined) throw new InputError(`row "${row.name}" has unknown column "${name}"`);
      entries.row.push(i);
      entries.column.push(j);
      entries.value.push(value);
    }
  });
  return {
    name: spec.name ?? "",
    sense: spec.sense ?? "min",
    constant: spec.constant ?? 0,
    columnNames,
    rowNames,
    cost: Float64Array.from(columns, ({ cost }) => cost ?? 0),
    columnLower: Float64Array.from(columns, ({ lower }) => lower ?? 0),
    columnUpper: Float64Array.from(columns, ({ upper }) => upper ?? Infinity),
    rowLower: Float64Array.from(rows, ({ lower }) => lower ?? -Infinity),
    rowUpper: Float64Array.from(rows, ({ upper }) => upper ?? Infinity),
    matrix: fromTriplets(rows.length, columns.length, entries),
  };
}

/** The limit of a row that counts as its right-hand side. */
export function rhsSideOf(lp: Lp, row: number): RowSide {
  const onlyLower = Number.isFinite(lp.rowLower[row]) && !Number.isFinite(lp.rowUpper[row]);
  return lp.rhsSide?.[row] ?? (onlyLower ? "lower" : "upper");
}

/** The objective at a point, in the LP's own sense and with its constant. */
export function objectiveAt(lp: LpData, values: ArrayLike<number>): number {
  let sum = lp.constant;
  for (let j = 0; j < lp.cost.length; j++) sum += lp.cost[j] * values[j];
  return sum;
}

/** Throws an `InputError` unless the LP's arrays have lengths and indices that fit together. */
export function checkShape(lp: LpData): void {
  const { rows, columns, start, index, value } = lp.matrix;
  const lengths = {
    cost: columns,
    columnLower: columns,
    columnUpper: columns,
    rowLower: rows,
    rowUpper: rows,
  };
  for (const part of Object.keys(lengths) as (keyof typeof lengths)[]) {
    if (lp[part].length === lengths[part]) continue;
    throw new InputError(
      `the LP's ${part} has ${lp[part].length} numbers, but needs ${lengths[part]}`,
    );
  }
  if (start[0] !== 0 || start[columns] !== index.length || index.length !== value.length) {
    throw new InputError("the start, index and value of the LP's matrix do not fit together");
  }
  for (let j = 0; j < columns; j++) {
    let sorted = start[j] <= start[j + 1];
    for (let p = start[j], last = -1; sorted && p < start[j + 1]; last = index[p++]) {
      sorted = index[p] > last && index[p] < rows;
    }
    if (!sorted)
      throw new InputError(`column ${j} of the LP's matrix has rows out of order or range`);
  }
}
