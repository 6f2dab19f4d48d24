import type { Labels, Structure } from "@lpfold/core";

/** The answer to one instance. A number that is missing or not finite is written as null. */
export interface SolveRecord {
  readonly id: string;
  readonly status: string;
  readonly objective?: number | null;
  readonly bound?: number | null;
  readonly route?: string | null;
  readonly violation?: number | null;
  readonly ms?: number | null;
  /** Whether lpfold's own check backs the status. */
  readonly proved?: boolean;
  /** The text and dates that the table gave with the instance. */
  readonly labels?: Labels;
  /** By column of the structure that is given with the record. */
  readonly values?: ArrayLike<number> | null;
  /** By row. */
  readonly duals?: ArrayLike<number> | null;
  /** By column. */
  readonly reducedCosts?: ArrayLike<number> | null;
  /** Limits that cannot all hold, as targets. */
  readonly conflict?: readonly string[] | null;
  /** By row for `infeasible` and by column for `unbounded`, or else by name. Zeros are left out. */
  readonly ray?: ArrayLike<number> | ReadonlyMap<string, number> | null;
  readonly message?: string;
}

/** The columns that a CSV or Parquet file has besides those of every record. */
export interface RecordColumns {
  /** Whether the names that are given get columns of values and duals. Default true. */
  readonly values?: boolean;
  /** Whether they get columns of reduced costs. */
  readonly reducedCosts?: boolean;
  /** Adds `conflict` and `ray`. */
  readonly explain?: boolean;
  /** The headings of the labels. */
  readonly labelNames?: readonly string[];
  /** Adds `otherLabels`, for records that may have labels under further headings. */
  readonly otherLabels?: boolean;
}

/** Turns records into the text or bytes of one file, which it hands to a `Sink`. */
export interface Encoder {
  /** Copies the record at once. `own` is for an LP whose structure is not the file's. */
  add(record: SolveRecord, own?: Structure): void;
  end(): void;
}

/** Bytes hold only during the call. */
export type Sink = (chunk: string | Uint8Array) => void;

/** The entries of the record's ray that are not zero. An array needs `names`. */
export function rayByName(
  { status, ray }: Pick<SolveRecord, "status" | "ray">,
  names?: Structure,
): ReadonlyMap<string, number> | undefined {
  if (!ray || !("length" in ray)) return ray ?? undefined;
  const side = status === "unbounded" ? names?.columnNames : names?.rowNames;
  if (side?.length !== ray.length) return undefined;
  const entries = new Map<string, number>();
  for (let k = 0; k < side.length; k++) if (ray[k] !== 0) entries.set(side[k], ray[k]);
  return entries;
}
