import type { Lp } from "@lpfold/core";
import type { Draft } from "../draft.js";
import { NameTable } from "../name-table.js";
import { parseNumber } from "../number.js";
import { asLimit } from "../options.js";
import { quote, suggest } from "../printable.js";
import type { Fields } from "./fields.js";

/** What a name in ROWS stands for, when it is not a row of the LP. */
const [OBJECTIVE, DROPPED] = [-1, -2];
const [DOLLAR, APOSTROPHE, STAR] = [36, 39, 42];
const BOUNDS_WITH_VALUE = new Set(["UP", "LO", "FX", "LI", "UI", "SC", "SI"]);
const BOUNDS_WITHOUT_VALUE = new Set(["FR", "MI", "PL", "BV"]);

/** Reads the data lines of ROWS, COLUMNS, RHS, RANGES and BOUNDS into a draft. */
export class Body {
  /** From an OBJNAME section. Otherwise the first N row is the objective. */
  objectiveName: string | undefined;

  private readonly bytes: Buffer;
  private readonly fields: Fields;
  private readonly draft: Draft;
  /** All names in ROWS. The next lists go by their numbers. */
  private readonly names: NameTable;
  private readonly rowOf: number[] = [];
  /** Where each one's type is written. */
  private readonly types: number[] = [];
  /** NaN where the file gives none. They are filled up when their section comes. */
  private readonly numbers = { RHS: [] as number[], RANGES: [] as number[] };
  private readonly otherLimits = new Map<number, number>();
  private readonly firstSets = new Map<string, [number, number]>();
  private readonly integersWithoutBounds = new Set<number>();
  private objective = -1;
  private lastRange = -1;
  private inIntegers = false;
  private column = -1;
  private columnStart = 0;
  private columnEnd = 0;
  private lastCosted = -1;
  private repeatedCost = false;

  constructor(bytes: Buffer, fields: Fields, draft: Draft) {
    this.bytes = bytes;
    this.fields = fields;
    this.draft = draft;
    this.names = new NameTable(bytes);
  }

  /** Cuts off a comment, which starts with `$` or `*` where no known name does. */
  dropComment(): void {
    const { bytes, fields } = this;
    for (let field = 2; field < fields.count; field++) {
      const start = fields.start[field];
      if (bytes[start] !== DOLLAR && bytes[start] !== STAR) continue;
      if (this.names.find(start, fields.end[field]) < 0 && this.findColumn(field) < 0) {
        fields.count = field;
      }
    }
  }

  readRow(): void {
    const { fields, draft, names } = this;
    const type = this.code(0);
    if (type === "N" && fields.count === 6) throw draft.unsupported("several objectives");
    if (fields.count !== 2) throw this.misshapen("a row type and a name");
    if (type.length !== 1 || !"NLGE".includes(type)) {
      throw draft.error(`${quote(fields.text(0))} is not a row type: N, L, G or E`);
    }
    const id = names.intern(fields.start[1], fields.end[1]);
    if (id < this.rowOf.length) throw draft.error(`two rows are named ${quote(names.name(id))}`);
    this.types.push(fields.start[0]);
    if (type !== "N") return void this.rowOf.push(draft.addRow());
    const name = names.name(id);
    if (this.objective < 0 && name === (this.objectiveName ?? name)) {
      this.objective = this.rowOf.push(OBJECTIVE) - 1;
    } else {
      this.rowOf.push(DROPPED);
      draft.warn("free row", `${quote(name)} is an N row besides the objective, and is left out`);
    }
  }

  /** In fixed MPS a blank column name repeats the last one. */
  readColumn(nameIsBlank: boolean): void {
    const { fields, draft } = this;
    const { count, start, end } = fields;
    if (count > 1 && this.isMarker()) return this.readMarker();
    const first = nameIsBlank && this.column >= 0 ? 0 : 1;
    if (count !== first + 2 && count !== first + 4) {
      throw this.misshapen("a column, then one or two pairs of row and number");
    }
    if (first === 1 && !fields.equals(0, this.columnStart, this.columnEnd)) {
      this.columnStart = start[0];
      this.columnEnd = end[0];
      this.column = draft.column(start[0], end[0]);
      if (this.inIntegers) {
        draft.relaxOrRefuse(`integer variables, such as ${quote(fields.text(0))}`);
        this.integersWithoutBounds.add(this.column);
      }
    }
    for (let field = first; field < count; field += 2) {
      const row = this.rowOf[this.rowAt(field)];
      const value = this.numberAt(field + 1);
      if (row >= 0) draft.addEntry(row, this.column, value);
      else if (row === OBJECTIVE) {
        if (this.lastCosted === this.column) this.repeatedCost = true;
        this.lastCosted = this.column;
        draft.addCost(this.column, value);
      }
    }
  }

  readRowNumbers(section: "RHS" | "RANGES"): void {
    const { fields } = this;
    if (fields.count < 2 || fields.count > 5) {
      throw this.misshapen("a set name, then one or two pairs of row and number");
    }
    const first = fields.count % 2;
    const numbers = this.numbers[section];
    while (numbers.length < this.rowOf.length) numbers.push(NaN);
    const wanted = first === 0 || this.isFirstSet(section, 0);
    this.lastRange = -1;
    for (let field = first; field < fields.count; field += 2) {
      const id = this.rowAt(field);
      const value = this.numberAt(field + 1);
      if (!wanted) continue;
      if (!Number.isNaN(numbers[id]) && numbers[id] !== value) {
        const name = quote(fields.text(field));
        throw this.draft.error(`${section} gives row ${name} both ${numbers[id]} and ${value}`);
      }
      numbers[id] = value;
      if (section === "RANGES") this.lastRange = id;
      else if (id === this.objective) {
        this.draft.constant = -value || 0;
        this.draft.checkConstant();
      }
    }
  }

  /** Takes the limit that the last range gives only to within rounding. */
  setOtherLimit(limit: number): void {
    this.otherLimits.set(this.lastRange, limit);
  }

  readBound(): void {
    const { fields, draft } = this;
    const { count } = fields;
    const type = this.code(0);
    const hasValue = BOUNDS_WITH_VALUE.has(type);
    if (!hasValue && !BOUNDS_WITHOUT_VALUE.has(type)) {
      throw draft.error(`${quote(fields.text(0))} is not a bound type`);
    }
    // With three fields, either the set name or the value is missing.
    const lacksSet = count === 3 && this.findColumn(1) >= 0 && (hasValue || this.findColumn(2) < 0);
    const field = count === 2 || lacksSet ? 1 : 2;
    if (count < 2 || count > 4 || (hasValue && type !== "SC" && field + 1 === count)) {
      throw this.misshapen("a bound type, a set name, a known column and a number");
    }
    const j = this.findColumn(field);
    if (j < 0) {
      const name = fields.text(field);
      throw draft.error(
        `COLUMNS has no column ${quote(name)}${suggest(name, draft.columns.all())}`,
      );
    }
    const value = field + 1 < count ? asLimit(this.numberAt(field + 1)) : Infinity;
    if (field === 1 || this.isFirstSet("BOUNDS", 1)) this.setBound(type, j, value);
  }

  finish(): Lp {
    const { draft, objective, objectiveName } = this;
    draft.line = 0;
    if (objective < 0 && objectiveName !== undefined) {
      throw draft.error(`OBJNAME names ${quote(objectiveName)}, which is no N row after it`);
    }
    if (objective < 0) draft.warn("objective", "ROWS has no N row, so the objective is zero");
    const rowNames: string[] = [];
    this.rowOf.forEach((row, id) => {
      if (row < 0) return;
      this.setRowLimits(row, id);
      rowNames.push(this.names.name(id));
    });
    const nameOf = (j: number): string => quote(draft.columns.name(j));
    for (const j of draft.negativeColumns()) {
      draft.columnLower[j] = -Infinity;
      const cause = `column ${nameOf(j)} has a negative upper bound and no lower bound`;
      draft.warn("negative bound", `${cause}, so its lower bound is taken as -infinity`);
    }
    for (const j of this.integersWithoutBounds) {
      const reading = `integer column ${nameOf(j)} has no bounds and is relaxed to [0, infinity)`;
      draft.warn("integer bounds", `${reading}; give it an UP bound of 1 if it is binary`);
    }
    const lp = draft.finish(rowNames);
    if (draft.hadRepeats || this.repeatedCost) {
      draft.warn("repeats", "COLUMNS gives some coefficients more than once; they were added up");
    }
    return lp;
  }

  private setBound(type: string, j: number, value: number): void {
    const { draft } = this;
    const upper = draft.columnUpper;
    if (this.integersWithoutBounds.size > 0) this.integersWithoutBounds.delete(j);
    if (type === "BV" || type === "LI" || type === "UI") {
      draft.relaxOrRefuse(`integer variables, such as ${quote(draft.columns.name(j))}`);
    }
    if (type === "SC" || type === "SI") {
      draft.relaxOrRefuse(`semi-continuous variables, such as ${quote(draft.columns.name(j))}`);
      draft.semiContinuous.add(j);
      // A bound of zero would leave nothing but zero, so writers use it for no bound.
      upper[j] = value || Infinity;
    }
    if (type === "UP" || type === "UI" || type === "FX") upper[j] = value;
    if (type === "LO" || type === "LI" || type === "FX") draft.setLower(j, value);
    if (type === "MI" || type === "FR") draft.setLower(j, -Infinity);
    if (type === "PL" || type === "FR") upper[j] = Infinity;
    if (type === "BV") {
      draft.setLower(j, 0);
      upper[j] = 1;
    }
  }

  /** A range R reaches |R| up from a G row, down from an L row, and by its sign from an E row. */
  private setRowLimits(row: number, id: number): void {
    const { draft } = this;
    const type = String.fromCharCode(this.bytes[this.types[id]] & ~32);
    const rhs = asLimit(this.numbers.RHS[id] || 0);
    const given = this.numbers.RANGES[id] ?? NaN;
    const range = Number.isNaN(given) ? (type === "E" ? 0 : Infinity) : asLimit(given);
    const up = type === "G" || (type === "E" && range > 0);
    const reach = up ? Math.abs(range) : -Math.abs(range);
    let other = Number.isFinite(reach) ? rhs + reach : reach;
    const exact = this.otherLimits.get(id) ?? NaN;
    const rounding = 2 * Number.EPSILON * (Math.abs(rhs) + Math.abs(reach));
    if (Number.isFinite(other) && Math.abs(exact - other) <= rounding) other = exact;
    if (up) draft.setRow(row, rhs, other, "lower");
    else draft.setRow(row, other, rhs, "upper");
  }

  private isMarker(): boolean {
    const { bytes, fields } = this;
    const start = fields.start[1];
    if (bytes[start] === APOSTROPHE) return fields.text(1).toUpperCase() === "'MARKER'";
    return fields.count === 4 && fields.text(2).toUpperCase() === "'MARKER'";
  }

  private readMarker(): void {
    const kind = this.fields.text(this.fields.count - 1).toUpperCase();
    this.columnEnd = this.columnStart;
    if (kind === "'INTORG'" || kind === "'INTEND'") this.inIntegers = kind === "'INTORG'";
    else if (kind === "'SOSORG'" || kind === "'SOSEND'") this.draft.relaxOrRefuse("SOS sets");
    else throw this.draft.error(`${quote(kind)} is not a known marker`);
  }

  /** A file may hold several sets of right-hand sides, ranges or bounds. The first one counts. */
  private isFirstSet(section: string, field: number): boolean {
    const { fields } = this;
    const first = this.firstSets.get(section);
    if (!first) this.firstSets.set(section, [fields.start[field], fields.end[field]]);
    if (!first || fields.equals(field, first[0], first[1])) return true;
    const [name, used] = [fields.text(field), this.bytes.toString("utf8", ...first)];
    if (name.toLowerCase() === used.toLowerCase()) return true;
    const reason = `${section} has several sets: ${quote(used)} is used, ${quote(name)} is ignored`;
    this.draft.warn(section, reason);
    return false;
  }

  /** A row or bound type, in capitals. */
  private code(field: number): string {
    const { bytes, fields } = this;
    const start = fields.start[field];
    const length = fields.end[field] - start;
    if (length === 1) return String.fromCharCode(bytes[start] & ~32);
    return length === 2 ? String.fromCharCode(bytes[start] & ~32, bytes[start + 1] & ~32) : "";
  }

  private findColumn(field: number): number {
    return this.draft.columns.find(this.fields.start[field], this.fields.end[field]);
  }

  private rowAt(field: number): number {
    const id = this.names.find(this.fields.start[field], this.fields.end[field]);
    if (id >= 0) return id;
    const name = this.fields.text(field);
    throw this.draft.error(`ROWS has no row ${quote(name)}${suggest(name, this.names.all())}`);
  }

  private numberAt(field: number): number {
    const value = parseNumber(this.bytes, this.fields.start[field], this.fields.end[field]);
    if (!Number.isNaN(value)) return value;
    const text = this.fields.text(field);
    const advice = /\d,\d/.test(text) ? "; write a decimal point and no thousands separator" : "";
    throw this.draft.error(`${quote(text)} is not a number${advice}`);
  }

  private misshapen(expected: string): Error {
    return this.draft.error(`expected ${expected}, but found ${quote(this.fields.rest(0))}`);
  }
}
