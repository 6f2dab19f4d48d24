import type { Lp, RowSide, Target, Template } from "@lpfold/core";
import {
  packNumbers,
  rhsSideOf,
  slotsOf,
  slotOfTarget,
  targetOfSlot,
  viewNumbers,
} from "@lpfold/core/internal";
import { Parameters } from "../load/parameters.js";
import { vetSlot } from "../load/vet.js";
import { type NewColumn, type NewRow, readAddition } from "./additions.js";
import { LentPlaces, type Place } from "./lent-places.js";
import { Finder, type Finders } from "./finder.js";
import { NameList } from "./name-list.js";
import { type AxisEdit, type Entry, positionAfter, rebuild } from "./rebuild.js";

/** What waits for `settle`, besides the names. */
interface Edits {
  readonly entries: Entry[];
  readonly places: Place[];
  reclaims: boolean;
}

/** The slot of `after` that a slot of `before` has become, or -1. */
function movedSlot(before: Lp, after: Lp, slot: number, rows: AxisEdit, columns: AxisEdit): number {
  const target: Target & { row?: number; column?: number } = targetOfSlot(before, slot);
  if (target.row !== undefined) target.row = positionAfter(rows, target.row);
  if (target.column !== undefined) target.column = positionAfter(columns, target.column);
  return target.row === -1 || target.column === -1
    ? -1
    : slotOfTarget(after, slotsOf(after), target);
}

/** For each variable after an edit, its number before it, or -1. */
function originsOf({ matrix }: Lp, rows: AxisEdit, columns: AxisEdit): Int32Array {
  const firstRow = columns.names.length;
  const origins = new Int32Array(firstRow + rows.names.length).fill(-1);
  for (let j = 0; j < matrix.columns; j++) {
    const position = positionAfter(columns, j);
    if (position >= 0) origins[position] = j;
  }
  for (let i = 0; i < matrix.rows; i++) {
    const position = positionAfter(rows, i);
    if (position >= 0) origins[firstRow + position] = matrix.columns + i;
  }
  return origins;
}

/**
 * An LP whose numbers and shape may change. Each edit is vetted at once and then waits, so that
 * any number of them cost one pass over the matrix. An edit that throws has changed nothing.
 */
export class EditableLp {
  readonly rows: NameList;
  readonly columns: NameList;
  readonly parameters: Parameters;
  /** As of the last `settle`, without the parameters' share. Its arrays are views of `numbers`. */
  lp: Lp;
  numbers: Float64Array;
  /** The names of the rows that are switched off. They keep their limits for when they are on again. */
  off: Set<string> = new Set();
  private readonly lent = new LentPlaces();
  private found: Finders | undefined;
  private edits: Edits | undefined;
  private origins: Int32Array | undefined;

  constructor(template: Template) {
    const { base } = template;
    this.rows = new NameList("row", base.rowNames);
    this.columns = new NameList("column", base.columnNames);
    this.parameters = new Parameters(template);
    this.numbers = packNumbers(base, slotsOf(base)).map((each, slot) => vetSlot(base, slot, each));
    const { rowNames, columnNames, matrix } = base;
    const pattern = { ...matrix, start: matrix.start.slice(), index: matrix.index.slice() };
    const own = { rowNames: [...rowNames], columnNames: [...columnNames], matrix: pattern };
    const lp = viewNumbers({ ...base, ...own }, this.numbers);
    // A row's right-hand side must stay on its side when it gains a second limit.
    this.lp = { ...lp, rhsSide: lp.rowNames.map((_, i) => rhsSideOf(lp, i)) };
  }

  addRows(given: readonly NewRow[]): void {
    const rows = given.map((row) => readAddition(row, this.columns));
    const first = this.rows.length;
    this.rows.add(rows);
    const { entries } = this.edit();
    rows.forEach(({ across, values }, t) => {
      across.forEach((column, k) => entries.push({ row: first + t, column, value: values[k] }));
    });
  }

  addColumns(given: readonly NewColumn[]): void {
    const columns = given.map((column) => readAddition(column, this.rows));
    const first = this.columns.length;
    this.columns.add(columns);
    const { entries } = this.edit();
    columns.forEach(({ across, values }, t) => {
      across.forEach((row, k) => entries.push({ row, column: first + t, value: values[k] }));
    });
  }

  remove(kind: "rows" | "columns", names: readonly string[]): void {
    this[kind].remove(names);
    if (names.length > 0) this.edit();
    for (const name of this.off) if (!this.rows.positions.has(name)) this.off.delete(name);
  }

  /** Stores a zero where the settled matrix has no entry. */
  addPlace({ row, column }: Place): void {
    this.edit().entries.push({ row, column, value: 0 });
    this.edit().places.push({ row, column });
  }

  /** Drops the zeros that `addPlace` has stored, if they have become many. */
  reclaimPlaces(): void {
    if (this.lent.areTooMany(this.lp.matrix)) this.edit().reclaims = true;
  }

  /**
   * For a limit that has become finite or infinite. If it is a row's, that changes what `rhs:`
   * means, and this returns true. A row that is left with one limit has its right-hand side there.
   */
  reviewSide(slot: number): boolean {
    const target = targetOfSlot(this.lp, slot);
    if (!("row" in target)) return false;
    const { rowLower, rowUpper, rhsSide } = this.lp;
    const [hasLower, hasUpper] = [rowLower[target.row], rowUpper[target.row]].map(Number.isFinite);
    if (hasLower !== hasUpper) (rhsSide as RowSide[])[target.row] = hasLower ? "lower" : "upper";
    return true;
  }

  /** Carries out the edits that wait. If there were any, `lp` is then a new object. */
  settle(): Lp {
    if (this.edits) this.carryOut(this.edits);
    return this.lp;
  }

  /** Finds names in the shape of the last `settle`, also after later edits. */
  finders(): Finders {
    return (this.found ??= {
      rows: new Finder("row", this.lp.rowNames, this.rows.positions),
      columns: new Finder("column", this.lp.columnNames, this.columns.positions),
    });
  }

  /**
   * If the shape has changed since this last succeeded, calls `follow` with the LP and, for each
   * variable (columns, then rows), its number then, or -1 if it is new.
   */
  reportShape(follow: (lp: Lp, origins: Int32Array) => void): void {
    this.settle();
    if (this.origins) follow(this.lp, this.origins);
    this.origins = undefined;
  }

  /** A copy of the LP as it stands, with the parameters' share. */
  snapshot(): Lp {
    this.settle();
    if (this.lent.count > 0) this.edit().reclaims = true;
    this.settle();
    const numbers = this.numbers.slice();
    this.parameters.apply(this.lp, this.numbers, numbers);
    const lp = structuredClone(viewNumbers(this.lp, numbers));
    for (const name of this.off) {
      const row = this.rows.positions.get(name) as number;
      [lp.rowLower[row], lp.rowUpper[row]] = [-Infinity, Infinity];
    }
    return lp;
  }

  private carryOut(edits: Edits): void {
    const { lp, origins: earlier } = this;
    const old = edits.reclaims ? { ...lp, matrix: this.lent.reclaim(lp.matrix) } : lp;
    const constant = this.numbers[slotsOf(lp).constant];
    const [rows, columns] = [this.rows.compact(), this.columns.compact()];
    ({ lp: this.lp, numbers: this.numbers } = rebuild(old, constant, rows, columns, edits.entries));
    this.parameters.move((slot) => movedSlot(lp, this.lp, slot, rows, columns));
    this.lent.follow(edits.places, rows, columns);
    this.edits = this.found = undefined;
    const origins = originsOf(lp, rows, columns);
    this.origins = earlier ? origins.map((old) => (old < 0 ? old : earlier[old])) : origins;
  }

  private edit(): Edits {
    return (this.edits ??= { entries: [], places: [], reclaims: false });
  }
}
