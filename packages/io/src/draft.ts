import { InputError, type Lp, type Place, type RowSide, type Sense } from "@lpfold/core";
import { INFINITE } from "@lpfold/core/internal";
import { fromTriplets, type SparseMatrix } from "@lpfold/linalg";
import { NameTable } from "./name-table.js";
import { type Limits, overLimit } from "./options.js";
import { quote } from "./printable.js";

export interface DraftOptions {
  readonly file: string | undefined;
  readonly relax: boolean;
  readonly limits: Limits;
}

/** An LP while a reader fills it in, with the line that the reader is at. */
export class Draft {
  name = "";
  sense: Sense = "min";
  constant = 0;
  line = 0;
  readonly columns: NameTable;
  /** The arrays are longer than the counts, and are replaced as they fill up. */
  cost: Float64Array = new Float64Array(0);
  columnLower: Float64Array = new Float64Array(0);
  /** 1 where the file states a lower bound. */
  hasLower: Uint8Array = new Uint8Array(0);
  columnUpper: Float64Array = new Float64Array(0);
  rowCount = 0;
  private rowLower = new Float64Array(0);
  private rowUpper = new Float64Array(0);
  /** 1 where the right-hand side is the lower limit. */
  private rhsIsLower = new Uint8Array(0);
  /** Columns that may also be zero, whatever their bounds. */
  readonly semiContinuous: Set<number> = new Set();
  /** The first warning on each topic. */
  readonly warnings: Map<string, { reason: string; place: Place }> = new Map();
  /** Whether `finish` added up entries that were given for one place. */
  hadRepeats = false;
  private readonly options: DraftOptions;
  private entryCount = 0;
  private entryRow = new Int32Array(0);
  private entryColumn = new Int32Array(0);
  private entryValue = new Float64Array(0);
  private readonly size: number;

  constructor(bytes: Buffer, options: DraftOptions) {
    this.columns = new NameTable(bytes);
    this.options = options;
    this.size = bytes.length;
  }

  get place(): Place {
    return { file: this.options.file, line: this.line || undefined };
  }

  error(reason: string): InputError {
    return new InputError(reason, this.place);
  }

  warn(topic: string, reason: string): void {
    if (!this.warnings.has(topic)) this.warnings.set(topic, { reason, place: this.place });
  }

  /** The error for content that has no linear relaxation. */
  unsupported(content: string): InputError {
    return this.error(`the file has ${content}, and lpfold solves only linear programs`);
  }

  /** Refuses discrete content, unless the caller asked for the relaxation. */
  relaxOrRefuse(content: string): void {
    if (this.options.relax) return;
    throw this.error(`${this.unsupported(content).reason}; --relax solves the LP relaxation`);
  }

  /** The number of the column named at `bytes[start..end)`, which is added if it is new. */
  column(start: number, end: number): number {
    const known = this.columns.count;
    const column = this.columns.intern(start, end);
    if (column < known) return column;
    if (column === this.cost.length) {
      const room = this.roomFor("columns", column);
      this.cost = copyInto(new Float64Array(room), this.cost);
      this.columnLower = copyInto(new Float64Array(room), this.columnLower);
      this.hasLower = copyInto(new Uint8Array(room), this.hasLower);
      this.columnUpper = copyInto(new Float64Array(room), this.columnUpper);
    }
    this.columnUpper[column] = Infinity;
    return column;
  }

  setLower(column: number, bound: number): void {
    this.columnLower[column] = bound || 0;
    this.hasLower[column] = 1;
  }

  /** The columns that have a negative upper bound, and no lower bound that the file states. */
  negativeColumns(): number[] {
    const found: number[] = [];
    for (let j = 0; j < this.columns.count; j++) {
      if (this.columnUpper[j] < 0 && this.hasLower[j] === 0) found.push(j);
    }
    return found;
  }

  addRow(): number {
    if (this.rowCount === this.rowLower.length) {
      const room = this.roomFor("rows", this.rowCount);
      this.rowLower = copyInto(new Float64Array(room), this.rowLower);
      this.rowUpper = copyInto(new Float64Array(room), this.rowUpper);
      this.rhsIsLower = copyInto(new Uint8Array(room), this.rhsIsLower);
    }
    return this.rowCount++;
  }

  setRow(row: number, lower: number, upper: number, side: RowSide): void {
    this.rowLower[row] = lower;
    this.rowUpper[row] = upper;
    this.rhsIsLower[row] = side === "lower" ? 1 : 0;
  }

  addCost(column: number, value: number): void {
    this.cost[column] += value;
    if (!(Math.abs(this.cost[column]) < INFINITE)) throw this.tooHuge("the cost", column);
  }

  addEntry(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (!(Math.abs(value) < INFINITE)) throw this.tooHuge("a coefficient", column);
    const p = this.entryCount++;
    if (p === this.entryValue.length) {
      const room = this.roomFor("entries", p);
      this.entryRow = copyInto(new Int32Array(room), this.entryRow);
      this.entryColumn = copyInto(new Int32Array(room), this.entryColumn);
      this.entryValue = copyInto(new Float64Array(room), this.entryValue);
    }
    this.entryRow[p] = row;
    this.entryColumn[p] = column;
    this.entryValue[p] = value;
  }

  finish(rowNames: string[]): Lp {
    this.line = 0;
    const [rows, columns, count] = [this.rowCount, this.columns.count, this.entryCount];
    const matrix = fromTriplets(rows, columns, {
      row: this.entryRow.subarray(0, count),
      column: this.entryColumn.subarray(0, count),
      value: this.entryValue.subarray(0, count),
    });
    this.hadRepeats = matrix.value.length < count;
    const lp = {
      name: this.name,
      sense: this.sense,
      constant: this.constant,
      columnNames: this.columns.all(),
      rowNames,
      cost: this.cost.slice(0, columns),
      columnLower: this.columnLower.slice(0, columns),
      columnUpper: this.columnUpper.slice(0, columns),
      rowLower: this.rowLower.slice(0, rows),
      rowUpper: this.rowUpper.slice(0, rows),
      rhsSide: rowNames.map((_, i): RowSide => (this.rhsIsLower[i] === 1 ? "lower" : "upper")),
      matrix: this.hadRepeats ? withoutZeros(matrix) : matrix,
    };
    for (const j of this.semiContinuous) {
      lp.columnLower[j] = Math.min(lp.columnLower[j], 0);
      lp.columnUpper[j] = Math.max(lp.columnUpper[j], 0);
    }
    this.checkLimits("column", lp.columnNames, lp.columnLower, lp.columnUpper);
    this.checkLimits("row", lp.rowNames, lp.rowLower, lp.rowUpper);
    return lp;
  }

  /** Checks the constant, once all of it is known. */
  checkConstant(): void {
    if (Math.abs(this.constant) < INFINITE) return;
    throw this.error("the objective's constant must be finite; 1e20 and beyond is infinite");
  }

  private tooHuge(what: string, column: number): InputError {
    const name = quote(this.columns.name(column));
    return this.error(`${what} of ${name} must be finite; 1e20 and beyond is infinite`);
  }

  /** The next length for arrays that are full. It is generous, as untouched pages cost nothing. */
  private roomFor(limit: "rows" | "columns" | "entries", count: number): number {
    const { limits } = this.options;
    if (count + 1 > limits[limit]) throw overLimit(limit, limits, this.place);
    const guess = this.size / (limit === "entries" ? 16 : 64) + 16;
    const room = Math.max(8 * count, guess);
    return Math.floor(8 * room > limits[limit] ? limits[limit] : room);
  }

  private checkLimits(
    kind: string,
    names: string[],
    lower: Float64Array,
    upper: Float64Array,
  ): void {
    for (let i = 0; i < names.length; i++) {
      if (lower[i] < Infinity && upper[i] > -Infinity) continue;
      const limit = upper[i] > -Infinity ? "lower limit of +infinity" : "upper limit of -infinity";
      throw this.error(`${kind} ${quote(names[i])} has the ${limit}; 1e20 and beyond is infinite`);
    }
  }
}

function copyInto<T extends Uint8Array | Int32Array | Float64Array>(larger: T, values: T): T {
  larger.set(values);
  return larger;
}

/** Drops the entries that cancelled, in place. */
function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const { columns, start, index, value } = matrix;
  let kept = 0;
  for (let j = 0, p = 0; j < columns; j++) {
    for (; p < start[j + 1]; p++) {
      if (value[p] === 0) continue;
      index[kept] = index[p];
      value[kept++] = value[p];
    }
    start[j + 1] = kept;
  }
  return { ...matrix, index: index.subarray(0, kept), value: value.subarray(0, kept) };
}
