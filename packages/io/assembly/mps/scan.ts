// Each reader of a line gives false for anything that src/mps/body.ts would warn of or refuse.
import {
  addName,
  count,
  equals,
  isFree,
  lengthOf,
  numberIn,
  readNumber,
  slotOf,
  spells,
  split,
  startOf,
} from "./fields";
import { at, COST, FIRST, real, SECOND, word } from "./layout";

enum Section {
  Rows,
  Columns,
  Rhs,
  Ranges,
  Bounds,
  End,
}

const OBJECTIVE = -1;
let hasObjective = false;
let hasConstant = false;
/** The name of the current column, or of the section's set. */
let nameStart: usize = 0;
let nameLength: usize = 0;

function keepName(field: i32): void {
  nameStart = startOf(field);
  nameLength = lengthOf(field);
}

function isFirstSet(field: i32): bool {
  if (nameLength === 0) keepName(field);
  return equals(field, nameStart, nameLength);
}

/** Notes that a number is given, and says whether that is the first time. */
function give(given: usize, k: i32, bits: u8): bool {
  const before = load<u8>(given + <usize>k);
  store<u8>(given + <usize>k, before | bits);
  return (before & bits) === 0;
}

function readRow(): bool {
  if (count !== 2) return false;
  const slot = slotOf(at.rowTable, 1);
  if (!isFree(slot)) return false;
  if (spells(0, "N") && !hasObjective) {
    addName(slot, 1, OBJECTIVE);
    hasObjective = true;
    return true;
  }
  store<u8>(at.rowType + <usize>at.rows, load<u8>(startOf(0)));
  addName(slot, 1, at.rows);
  at.rows++;
  return spells(0, "E") || spells(0, "L") || spells(0, "G");
}

function readColumn(): bool {
  if (!equals(0, nameStart, nameLength)) {
    const slot = slotOf(at.columnTable, 0);
    if (!isFree(slot)) return false;
    keepName(0);
    addName(slot, 0, at.columns);
    store<f64>(real(at.columnUpper, at.columns), Infinity);
    at.columns++;
  }
  const column = at.columns - 1;
  for (let field = 1; field < count; field += 2) {
    const slot = slotOf(at.rowTable, field);
    if (isFree(slot)) return false;
    if (numberIn(slot) === OBJECTIVE) {
      if (!give(at.columnGiven, column, COST)) return false;
      readNumber(field + 1, real(at.cost, column));
    } else {
      store<i32>(word(at.entryRow, at.entries), numberIn(slot));
      store<i32>(word(at.entryColumn, at.entries), column);
      readNumber(field + 1, real(at.entryValue, at.entries));
      at.entries++;
    }
  }
  return true;
}

function readRowNumbers(numbers: usize, bit: u8): bool {
  for (let field = 1; field < count; field += 2) {
    const slot = slotOf(at.rowTable, field);
    const row = numberIn(slot);
    if (isFree(slot)) return false;
    if (row === OBJECTIVE) {
      if (hasConstant || bit !== FIRST) return false;
      hasConstant = true;
    } else if (!give(at.rowGiven, row, bit)) return false;
    readNumber(field + 1, row === OBJECTIVE ? at.constant : real(numbers, row));
  }
  return isFirstSet(0);
}

function readBound(): bool {
  if (count < 3 || count > 4 || !isFirstSet(1)) return false;
  const slot = slotOf(at.columnTable, 2);
  if (isFree(slot)) return false;
  const column = numberIn(slot);
  const both = spells(0, count === 4 ? "FX" : "FR");
  const lower = both || spells(0, count === 4 ? "LO" : "MI");
  const upper = both || spells(0, count === 4 ? "UP" : "PL");
  if (lower && count === 3) store<f64>(real(at.columnLower, column), -Infinity);
  if (lower && count === 4) readNumber(3, real(at.columnLower, column));
  if (upper && count === 4) readNumber(3, real(at.columnUpper, column));
  return (
    (lower || upper) && give(at.columnGiven, column, (lower ? FIRST : 0) | (upper ? SECOND : 0))
  );
}

function readData(section: Section): bool {
  if (section === Section.Rows) return readRow();
  if (section === Section.Bounds) return readBound();
  if (count !== 3 && count !== 5) return false;
  if (section === Section.Columns) return readColumn();
  return section === Section.Rhs
    ? readRowNumbers(at.rowLower, FIRST)
    : readRowNumbers(at.rowUpper, SECOND);
}

function sectionOfHeader(): Section {
  if (spells(0, "COLUMNS")) return Section.Columns;
  if (spells(0, "RHS")) return Section.Rhs;
  if (spells(0, "RANGES")) return Section.Ranges;
  if (spells(0, "BOUNDS")) return Section.Bounds;
  return spells(0, "ENDATA") ? Section.End : Section.Rows;
}

/** Reads whole lines, from the one after ROWS to ENDATA, which must be the last. */
export function scanMps(p: usize, end: usize): bool {
  let section = Section.Rows;
  while (p < end) {
    const line = p;
    p = split(line);
    if (p === 0) return false;
    if (count === 0) continue;
    if (startOf(0) > line) {
      if (section === Section.End || !readData(section)) return false;
      continue;
    }
    const next = sectionOfHeader();
    if (count > 1 || next <= section || (section === Section.Rows && next !== Section.Columns))
      return false;
    section = next;
    nameLength = 0;
  }
  return section === Section.End && hasObjective;
}
