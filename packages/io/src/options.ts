import { InputError, type Place } from "@lpfold/core";
import { INFINITE } from "@lpfold/core/internal";

/** The sizes past which input is refused. */
export interface Limits {
  /** Bytes on disk of an LP, a model or a parameter table. Scenario tables are streamed. */
  readonly fileBytes: number;
  /** Bytes of such a file once it is unpacked. */
  readonly unpackedBytes: number;
  /** Bytes in one line of any text file. */
  readonly lineBytes: number;
  readonly rows: number;
  /** Columns of an LP or of a table. */
  readonly columns: number;
  /** Entries of a matrix, or numbers of a table that `readFamily` holds in memory. */
  readonly entries: number;
}

/** The limits that hold unless the caller gives others. */
export const DEFAULT_LIMITS: Limits = {
  fileBytes: 2 ** 29,
  unpackedBytes: 2 ** 29,
  lineBytes: 2 ** 26,
  rows: 5_000_000,
  columns: 5_000_000,
  entries: 50_000_000,
};

/** What every reader of LPs takes. */
export interface ReadOptions {
  /** Drop integrality, semi-continuity and SOS sets instead of refusing them. */
  readonly relax?: boolean;
  /** Replaces some of `DEFAULT_LIMITS`. */
  readonly limits?: Partial<Limits>;
  /** The code page of text that is neither UTF-8 nor UTF-16. The default is `windows-1252`. */
  readonly encoding?: string;
  /** Hears of each reading that other programs might not share. The message starts with the place. */
  readonly onWarning?: (message: string, place: Place) => void;
}

/** How to read a table. */
export interface TableOptions extends ReadOptions {
  /** The decimal mark of the tables. By default their cells show it. */
  readonly decimal?: "." | ",";
  /** Headings of scenario columns to pass through as labels, even if they hold numbers. */
  readonly labels?: readonly string[];
  /** The sheet of a workbook that holds the scenarios. By default, the only one that can. */
  readonly sheet?: string;
  /** The rows by which a horizon rolls on along a table of time series. The default is 1. */
  readonly step?: number;
}

/** A limit of size `INFINITE` or more is no limit, as in CPLEX, Gurobi and HiGHS. */
export function asLimit(value: number): number {
  return Math.abs(value) >= INFINITE ? value * Infinity : value;
}

export function limitsOf({ limits }: Pick<ReadOptions, "limits">): Limits {
  const given = Object.entries(limits ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!(value > 0)) throw new InputError(`the limit "${name}" must be positive, not ${value}`);
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}

const LIMIT_WORDS: Record<keyof Limits, string> = {
  fileBytes: "bytes",
  unpackedBytes: "bytes when unpacked",
  lineBytes: "bytes in one line",
  rows: "rows",
  columns: "columns",
  entries: "entries",
};

/** Input past a limit. No other way of reading it is worth a try. */
export class TooLarge extends InputError {}

export function overLimit(name: keyof Limits, limits: Limits, place: Place): InputError {
  const size = `${limits[name].toLocaleString("en-US")} ${LIMIT_WORDS[name]}`;
  return new TooLarge(`too large: more than ${size}; raise the limit "${name}" to read it`, place);
}

export function warn({ onWarning }: ReadOptions, reason: string, place: Place): void {
  onWarning?.(new InputError(reason, place).message, place);
}
