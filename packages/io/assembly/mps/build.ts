import { INFINITE } from "../decimal";
import { at, FIRST, real, SECOND, word } from "./layout";

const E: u8 = 69;
const G: u8 = 71;

function asLimit(value: f64): f64 {
  return abs(value) >= INFINITE ? value * Infinity : value;
}

/** Adds 1 to a word, and gives what it was. */
function bump(address: usize): i32 {
  const before = load<i32>(address);
  store<i32>(address, before + 1);
  return before;
}

/** False for NaN too. */
function storeLimits(lowers: usize, uppers: usize, k: i32, lower: f64, upper: f64): bool {
  store<f64>(real(lowers, k), lower);
  store<f64>(real(uppers, k), upper);
  return lower < Infinity && upper > -Infinity;
}

/** As `Body.setRowLimits`. */
function buildRow(i: i32): bool {
  const type = load<u8>(at.rowType + <usize>i);
  const rhs = asLimit(load<f64>(real(at.rowLower, i)));
  let range = type === E ? 0.0 : Infinity;
  if (load<u8>(at.rowGiven + <usize>i) & SECOND) range = asLimit(load<f64>(real(at.rowUpper, i)));
  const up = type === G || (type === E && range > 0);
  const reach = up ? abs(range) : -abs(range);
  const other = isFinite(reach) ? rhs + reach : reach;
  store<bool>(at.rowType + <usize>i, up);
  return storeLimits(at.rowLower, at.rowUpper, i, up ? rhs : other, up ? other : rhs);
}

function buildColumn(j: i32): bool {
  const lower = asLimit(load<f64>(real(at.columnLower, j)));
  const upper = asLimit(load<f64>(real(at.columnUpper, j)));
  if (upper < 0 && !(load<u8>(at.columnGiven + <usize>j) & FIRST)) return false;
  const isCostFinite = abs(load<f64>(real(at.cost, j))) < INFINITE;
  return isCostFinite && storeLimits(at.columnLower, at.columnUpper, j, lower, upper);
}

/** Sorts by row and then by column, and drops zeros. False if a place is given twice. */
function buildMatrix(): bool {
  const given = at.entries;
  at.entries = 0;
  for (let p = 0; p < given; p++) {
    const value = load<f64>(real(at.entryValue, p));
    if (!(abs(value) < INFINITE)) return false;
    if (value === 0) continue;
    bump(word(at.rowStart, load<i32>(word(at.entryRow, p)) + 1));
    bump(word(at.start, load<i32>(word(at.entryColumn, p)) + 2));
    at.entries++;
  }
  addUp(at.rowStart, at.rows + 1);
  // Each column's start is kept one place on, where filling the column turns it into its end.
  addUp(at.start, at.columns + 2);
  for (let p = 0; p < given; p++) {
    if (load<f64>(real(at.entryValue, p)) === 0) continue;
    store<i32>(word(at.byRow, bump(word(at.rowStart, load<i32>(word(at.entryRow, p))))), p);
  }
  let last = -1;
  for (let k = 0; k < at.entries; k++) {
    const p = load<i32>(word(at.byRow, k));
    const row = load<i32>(word(at.entryRow, p));
    const q = bump(word(at.start, load<i32>(word(at.entryColumn, p)) + 1));
    const follows =
      last >= 0 && load<i32>(word(at.entryColumn, last)) === load<i32>(word(at.entryColumn, p));
    if (follows && load<i32>(word(at.entryRow, last)) === row) return false;
    store<i32>(word(at.index, q), row);
    store<f64>(real(at.value, q), load<f64>(real(at.entryValue, p)));
    last = p;
  }
  return true;
}

function addUp(counts: usize, length: i32): void {
  for (let k = 1; k < length; k++) {
    store<i32>(word(counts, k), load<i32>(word(counts, k)) + load<i32>(word(counts, k - 1)));
  }
}

/** Turns what was scanned into an LP, once every odd number has been filled in. */
export function buildMps(): bool {
  for (let i = 0; i < at.rows; i++) if (!buildRow(i)) return false;
  for (let j = 0; j < at.columns; j++) if (!buildColumn(j)) return false;
  return abs(load<f64>(at.constant)) < INFINITE && buildMatrix();
}
