import { InputError, type Place } from "@lpfold/core";
import { parseNumber } from "../../number.js";
import { type Limits, limitsOf, overLimit, type ReadOptions } from "../../options.js";
import { checkTitles, findHeader, type Header, type Line, type Weigh } from "../find-header.js";
import type { Cell, PlainRow, Rows, Table } from "../table.js";
import { Scanner } from "./scanner.js";
import type { Text } from "./text-input.js";

const DELIMITERS = [",", ";", "\t", "|"];
const [QUOTE, HASH, COMMA, POINT] = [34, 35, 44, 46];

class CsvRows implements Rows {
  private readonly scanner: Scanner;
  private readonly table: CsvTable;

  constructor(scanner: Scanner, table: CsvTable) {
    this.scanner = scanner;
    this.table = table;
  }

  get line(): number {
    return this.scanner.line;
  }

  next(): boolean {
    while (this.scanner.next()) if (!this.scanner.blank && !this.isComment()) return true;
    return false;
  }

  skip(): boolean {
    return this.scanner.skipPlain() || this.next();
  }

  nextPlain(plan: PlainRow, out: Float64Array): boolean {
    return this.scanner.nextPlain(plan, out);
  }

  /** Empty cells at the end pass only if the first row has them, as an unquoted comma makes one. */
  fault(): string | undefined {
    const { scanner, table } = this;
    const { header, delimiter } = table;
    const { count, fault } = scanner;
    if (fault !== undefined || count === header.length) return fault;
    const surplus =
      count < header.length ? header.slice(count) : scanner.cells().slice(header.length);
    const mayFit = count < header.length || count === table.firstWidth;
    if (mayFit && surplus.every((cell) => cell === "")) return undefined;
    const advice =
      count > header.length && delimiter === "," ? "; quote any cell that holds a comma" : "";
    return `the row has ${count} cells, but the header has ${header.length}${advice}`;
  }

  value(cell: number): Cell {
    return this.scanner.isEmpty(cell) ? null : this.scanner.text(cell);
  }

  number(cell: number, mark: string): number {
    const { bytes, start, end, count } = this.scanner;
    return cell < count ? parseNumber(bytes, start[cell], end[cell], mark.charCodeAt(0)) : NaN;
  }

  hasMark(cell: number): boolean {
    const { bytes, start, end, count } = this.scanner;
    for (let p = start[cell]; cell < count && p < end[cell]; p++) {
      if (bytes[p] === POINT || bytes[p] === COMMA) return true;
    }
    return false;
  }

  private isComment(): boolean {
    const { scanner } = this;
    if (scanner.count !== 1 || scanner.bytes[scanner.start[0]] !== HASH) return false;
    return !/^#N\/A|^#[A-Z/0]+[!?]$/.test(scanner.text(0));
  }
}

/** CSV whose delimiter and header have been found. */
export class CsvTable implements Table {
  readonly header: readonly string[];
  readonly headerLine: number;
  readonly delimiter: string;
  readonly isWhole: boolean;
  readonly hasNoCommas: boolean;
  /** The number of cells in the first row of data. */
  readonly firstWidth: number;
  private readonly text: Text;
  private readonly limits: Limits;

  /** `weigh` knows the cells of a header, which tells it from titles and shows the delimiter. */
  constructor(text: Text, weigh: Weigh, options: ReadOptions) {
    const { bytes, last } = text.head;
    this.text = text;
    this.limits = limitsOf(options);
    this.isWhole = last;
    let best: [Header, string] | undefined;
    for (const delimiter of DELIMITERS) {
      if (delimiter !== "," && !bytes.includes(delimiter)) continue;
      const header = findHeader(this.lines(delimiter), weigh);
      if (header && header.score > (best?.[0].score ?? -Infinity)) best = [header, delimiter];
    }
    if (!best) throw new InputError("the table is empty", this.place());
    [{ cells: this.header, line: this.headerLine }, this.delimiter] = best;
    this.hasNoCommas = this.delimiter === "," && !bytes.includes(QUOTE);
    const scanner = this.scanRows();
    new CsvRows(scanner, this).next();
    this.firstWidth = scanner.count;
    checkTitles(this, best[0], options);
  }

  place(line?: number, cell?: number): Place {
    return { file: this.text.file, line, column: cell === undefined ? undefined : cell + 1 };
  }

  headRows(): Rows {
    return new CsvRows(this.scanRows(), this);
  }

  async *parts(): AsyncGenerator<readonly [Rows, number]> {
    const { text, limits } = this;
    const scanner = this.scanRows();
    const rows = new CsvRows(scanner, this);
    yield [rows, text.head.fraction];
    for await (const { bytes, last, fraction } of text.rest()) {
      if (scanner.pending > limits.lineBytes) {
        throw overLimit("lineBytes", limits, this.place(scanner.line));
      }
      scanner.feed(bytes, last);
      yield [rows, fraction];
    }
  }

  private *lines(delimiter: string): Generator<Line> {
    for (const scanner = this.scan(delimiter); scanner.next(); ) {
      if (scanner.count > this.limits.columns)
        throw overLimit("columns", this.limits, this.place());
      if (!scanner.blank) yield { line: scanner.line, cells: scanner.cells() };
    }
  }

  /** A scanner that has just passed the header. */
  private scanRows(): Scanner {
    const scanner = this.scan(this.delimiter);
    while (scanner.next() && scanner.line < this.headerLine);
    return scanner;
  }

  private scan(delimiter: string): Scanner {
    const scanner = new Scanner(delimiter, this.limits.columns);
    scanner.feed(this.text.head.bytes, this.text.head.last);
    return scanner;
  }
}
