// Which variables have changed, so that work follows the change and not the size of the LP.
import { bytes, Bytes, indices, Indices, none, take } from "./memory";

export const COST: u8 = 1;
export const BOUNDS: u8 = 2;
export const ENTRIES: u8 = 4;
export const STATUS: u8 = 8;

@unmanaged
export class Journal {
  count: i32;
  variable: Indices;
  /** By variable: the kinds of change. */
  kinds: Bytes;

  note(v: i32, kinds: u8): void {
    const known = this.kinds[v];
    this.variable[this.count] = v;
    this.count += <i32>(known === 0);
    this.kinds[v] = known | kinds;
  }

  erase(): void {
    const kinds = this.kinds;
    const variable = this.variable;
    for (let t = 0, count = this.count; t < count; t++) kinds[variable[t]] = 0;
    this.count = 0;
  }
}

function journal(variables: i32): Journal {
  const made = changetype<Journal>(take(offsetof<Journal>()));
  made.variable = indices(variables + 1);
  made.kinds = bytes(variables);
  return made;
}

/** Changed entries are traced to their rows while these are fewer than this. */
export const MANY_ROWS = 8;

export class Changed {
  /** The rows of the entries that have changed since the last solve, or `MANY_ROWS`. */
  static rows: i32 = 0;
  static row: Indices = none<Indices>();
  /** Numbers that the values, prices and factors do not reflect yet. */
  static sinceSolve: Journal = none<Journal>();
  /** Numbers and statuses that may differ from those of the home basis. */
  static sinceHome: Journal = none<Journal>();
  /** Whether any cost may differ from its own at home, though that journal lacks it. */
  static allCosts: bool = false;
}

export function reserveJournals(variables: i32): void {
  Changed.row = indices(MANY_ROWS);
  Changed.sinceSolve = journal(variables);
  Changed.sinceHome = journal(variables);
}

export function noteNumbers(v: i32, kind: u8): void {
  Changed.sinceSolve.note(v, kind);
  Changed.sinceHome.note(v, kind);
}

export function noteRow(row: i32): void {
  for (let t = 0; t < Changed.rows; t++) if (Changed.row[t] === row) return;
  Changed.row[Changed.rows++] = row;
}
