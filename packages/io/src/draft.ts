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
  readonly cost: number[] = [];
  /** NaN until the file states it. */
  readonly columnLower: number[] = [];
  readonly columnUpper: number[] = [];
  readonly rowNames: string[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly rhsSide: RowSide[] = [];
  /** Columns that may also be zero, whatever their bounds. */
  readonly semiContinuous: Set<number> = new Set();
  /** The first warning on each topic. */
  readonly warnings: Map<string, { reason: string; place: Place }> = new Map();
  /** Whether `finish` added up entries that were given for one place. */
  hadRepeats = false;
  private readonly options: DraftOptions;
  private entryCount = 0;
  private entryRow = new Int32Array(256);
  private entryColumn = new Int32Array(256);
  private entryValue = new Float64Array(256);

  constructor(bytes: Buffer, options: DraftOptions) {
    this.columns = new NameTable(bytes);
    this.options = options;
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
    const column = this.columns.intern(start, end);
    if (column === this.cost.length) {
      this.stayWithin("columns", column + 1);
      this.cost.push(0);
      this.columnLower.push(NaN);
      this.columnUpper.push(Infinity);
    }
    return column;
  }

  addRow(name: string, lower: number, upper: number, side: RowSide): number {
    this.stayWithin("rows", this.rowNames.length + 1);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
    this.rhsSide.push(side);
    return this.rowNames.push(name) - 1;
  }

  addCost(column: number, value: number): void {
    this.cost[column] += value;
    if (!(Math.abs(this.cost[column]) < INFINITE)) throw this.tooHuge("the cost", column);
  }

  addEntry(row: number, column: number, value: number): void {
    if (value === 0) return;
    if (!(Math.abs(value) < INFINITE)) throw this.tooHuge("a coefficient", column);
    const p = this.entryCount++;
    this.stayWithin("entries", p + 1);
    if (p === this.entryValue.length) {
      this.entryRow = copyInto(new Int32Array(2 * p), this.entryRow);
      this.entryColumn = copyInto(new Int32Array(2 * p), this.entryColumn);
      this.entryValue = copyInto(new Float64Array(2 * p), this.entryValue);
    }
    this.entryRow[p] = row;
    this.entryColumn[p] = column;
    this.entryValue[p] = value;
  }

  finish(): Lp {
    this.line = 0;
    const count = this.entryCount;
    const matrix = fromTriplets(this.rowNames.length, this.cost.length, {
      row: this.entryRow.subarray(0, count),
      column: this.entryColumn.subarray(0, count),
      value: this.entryValue.subarray(0, count),
    });
    this.hadRepeats = matrix.value.length < count;
    const lp = {
      name: this.name,
      sense: this.sense,
      constant: this.constant,
      columnNames: this.columns.names,
      rowNames: this.rowNames,
      cost: new Float64Array(this.cost),
      columnLower: new Float64Array(this.columnLower).map((lower) => lower || 0),
      columnUpper: new Float64Array(this.columnUpper),
      rowLower: new Float64Array(this.rowLower),
      rowUpper: new Float64Array(this.rowUpper),
      rhsSide: this.rhsSide,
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
    const name = quote(this.columns.names[column]);
    return this.error(`${what} of ${name} must be finite; 1e20 and beyond is infinite`);
  }

  private stayWithin(limit: keyof Limits, count: number): void {
    const { limits } = this.options;
    if (count > limits[limit]) throw overLimit(limit, limits, this.place);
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

function copyInto<T extends Int32Array | Float64Array>(larger: T, values: T): T {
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
