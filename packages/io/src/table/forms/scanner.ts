import { parseNumber, POWERS } from "../../number.js";
import { asLimit } from "../../options.js";
import { CR, LF, lineEnd } from "../../text.js";
import { type PlainRow, tidy } from "../table.js";

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const MINUS = 45;
const ZERO = 48;
const ALPHANUMERIC = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[a-z\d]/i.test(String.fromCharCode(byte))),
);
/** A record of more lines than this has lost a closing quote. */
const MOST_LINES = 100;

/**
 * Splits CSV (RFC 4180) into records, giving each cell as a position in the bytes. CSV libraries
 * make a string of every cell, which takes a good part of the time to solve the row; see docs/formats.md.
 */
export class Scanner {
  bytes: Buffer = Buffer.alloc(0);
  /** Whether the bytes reach the end of the file. */
  last = false;
  /** Cells in the record. Those past the capacity are counted but not kept. */
  count = 0;
  start: Int32Array = new Int32Array(64);
  end: Int32Array = new Int32Array(64);
  /** The line on which the record starts. */
  line = 0;
  /** Whether all cells are empty. */
  blank = true;
  /** Set if the record is malformed. Scanning then goes on with the next line. */
  fault: string | undefined;
  private view: DataView = new DataView(new ArrayBuffer(0));
  private position = 0;
  private nextLine = 1;
  private nextQuote = -1;
  private readonly delimiter: number;
  private readonly capacity: number;

  constructor(delimiter: string, capacity: number) {
    this.delimiter = delimiter.charCodeAt(0);
    this.capacity = capacity;
  }

  /** Bytes that were fed but belong to no finished record. */
  get pending(): number {
    return Math.max(this.bytes.length - this.position, 0);
  }

  /** Adds whole lines. */
  feed(block: Buffer, last: boolean): void {
    this.bytes =
      this.pending > 0 ? Buffer.concat([this.bytes.subarray(this.position), block]) : block;
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.position = 0;
    this.nextQuote = -1;
    this.last = last;
  }

  /** Moves to the next record. False if the bytes so far hold no more. */
  next(): boolean {
    const { bytes, delimiter } = this;
    const { length } = bytes;
    let p = this.position;
    if (p >= length) return false;
    let count = 0;
    let filled = 0;
    let lines = 1;
    this.fault = undefined;
    for (;;) {
      while (p < length && (bytes[p] === SPACE || (bytes[p] === TAB && delimiter !== TAB))) p++;
      let from = p;
      let to: number;
      if (p < length && bytes[p] === QUOTE) {
        from = ++p;
        for (; p < length && (bytes[p] !== QUOTE || bytes[++p] === QUOTE); p++) {
          if (bytes[p] === LF && ++lines > MOST_LINES)
            return this.reject("a quote is never closed");
        }
        to = p - 1;
        if (to < from || bytes[to] !== QUOTE || (p === length && !isClosed(bytes, from, p))) {
          return this.last && this.reject("a quote is never closed");
        }
        while (p < length && bytes[p] !== delimiter && isPadding(bytes[p])) p++;
        if (p < length && bytes[p] !== delimiter && bytes[p] !== LF) {
          return this.reject("a quoted cell goes on after its closing quote");
        }
      } else {
        while (p < length && bytes[p] !== delimiter && bytes[p] !== LF) p++;
        to = p;
        while (to > from && isPadding(bytes[to - 1])) to--;
      }
      if (count === this.start.length && count < this.capacity) this.grow();
      if (count < this.start.length) {
        this.start[count] = from;
        this.end[count] = to;
      }
      count++;
      filled |= to - from;
      if (p >= length || bytes[p++] === LF) break;
    }
    this.count = count;
    this.blank = filled === 0;
    this.position = p;
    this.line = this.nextLine;
    this.nextLine += lines;
    return true;
  }

  /**
   * Passes over the next record if it is plainly a row of data: one line, without quotes, that
   * starts with a letter or a digit. Only `line` is then up to date.
   */
  skipPlain(): boolean {
    const { bytes, position } = this;
    if (position >= bytes.length || ALPHANUMERIC[bytes[position]] === 0) return false;
    if (this.nextQuote < position) {
      const found = bytes.indexOf(QUOTE, position);
      this.nextQuote = found < 0 ? bytes.length : found;
    }
    const end = lineEnd(bytes, position);
    if (this.nextQuote < end) return false;
    this.position = end + 1;
    this.line = this.nextLine++;
    return true;
  }

  /**
   * The fast path: reads the next record if it is one line of `slots.length` cells, each empty, a
   * plain number or plain text. Only the cells of text can then be looked at. False, with nothing
   * consumed, for any other record.
   */
  nextPlain({ slots, textCells, loose, mark }: PlainRow, out: Float64Array): boolean {
    const { bytes, view, delimiter } = this;
    const { length } = bytes;
    const width = slots.length;
    let p = this.position;
    // Each scan below stops at the final line feed, so none needs a test for the end.
    if (p >= length || bytes[length - 1] !== LF || this.start.length < width) return false;
    for (let k = 0; k < textCells.length; k++) this.end[textCells[k]] = this.start[textCells[k]];
    const fourDelimiters = Math.imul(delimiter, 0x01010101);
    const point = mark === delimiter ? -1 : mark;
    let cell = 0;
    let isBlank = true;
    for (let byte = bytes[p]; ; ) {
      if (byte === delimiter) {
        const from = p++;
        while (p + 4 < length && view.getInt32(p, true) === fourDelimiters) p += 4;
        while ((byte = bytes[p]) === delimiter) p++;
        cell += p - from;
      }
      if (byte === LF || byte === CR) break;
      if (cell >= width) return false;
      isBlank = false;
      const slot = slots[cell];
      if (slot < 0) {
        p = this.readPlainText(cell, p);
        if (p < 0) return false;
        byte = bytes[p];
      } else {
        const from = p;
        const negative = byte === MINUS;
        if (negative) byte = bytes[++p];
        const first = p;
        let mantissa = 0;
        let decimals = 0;
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++p])
          mantissa = mantissa * 10 + (byte - ZERO);
        let isPlain = p > first;
        if (byte === point) {
          const pointAt = p;
          for (byte = bytes[++p]; (byte - ZERO) >>> 0 < 10; byte = bytes[++p]) {
            mantissa = mantissa * 10 + (byte - ZERO);
          }
          decimals = p - pointAt - 1;
        }
        // Up to 15 digits fit a double exactly.
        isPlain &&= p - first <= 15 && (byte === delimiter || byte === LF);
        if (isPlain) {
          const size = mantissa / POWERS[decimals];
          out[slot] = negative ? 0 - size : size;
        } else {
          while (byte !== delimiter && byte !== LF && byte !== CR) byte = bytes[++p];
          const value = asLimit(parseNumber(bytes, from, p, mark));
          if (!Number.isFinite(value) && value !== loose[slot]) return false;
          out[slot] = value;
        }
      }
      if (byte !== delimiter) break;
      byte = bytes[++p];
      cell++;
    }
    if (bytes[p] === CR) p++;
    if (bytes[p] !== LF || cell !== width - 1 || isBlank) return false;
    this.count = width;
    this.fault = undefined;
    this.position = p + 1;
    this.line = this.nextLine++;
    return true;
  }

  /** Notes text without padding or inner quotes, and gives its end. -1 for any other. */
  private readPlainText(cell: number, from: number): number {
    const { bytes, delimiter } = this;
    const quotes = bytes[from] === QUOTE ? 1 : 0;
    const stop = quotes === 1 ? QUOTE : delimiter;
    let p = from + quotes;
    while (bytes[p] !== stop && bytes[p] !== LF && bytes[p] !== CR) p++;
    this.start[cell] = from + quotes;
    this.end[cell] = p;
    const first = bytes[from + quotes];
    if (quotes === 1) return bytes[p] === QUOTE && p > from + 1 && first !== HASH ? p + 1 : -1;
    return first === HASH || isPadding(first) || isPadding(bytes[p - 1]) ? -1 : p;
  }

  isEmpty(cell: number): boolean {
    return cell >= this.count || this.start[cell] === this.end[cell];
  }

  text(cell: number): string {
    const start = this.start[cell];
    const text = this.bytes.toString("utf8", start, this.end[cell]);
    return start > 0 && this.bytes[start - 1] === QUOTE ? text.replaceAll('""', '"') : text;
  }

  /** The kept cells, without the blanks round them. */
  cells(): string[] {
    const length = Math.min(this.count, this.start.length);
    return Array.from({ length }, (_, cell) => tidy(this.text(cell)));
  }

  private reject(fault: string): true {
    this.fault = fault;
    this.count = 0;
    this.blank = false;
    this.position = lineEnd(this.bytes, this.position) + 1;
    this.line = this.nextLine++;
    return true;
  }

  private grow(): void {
    for (const side of ["start", "end"] as const) {
      const larger = new Int32Array(2 * this[side].length);
      larger.set(this[side]);
      this[side] = larger;
    }
  }
}

function isPadding(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || byte === CR || byte === TAB || byte === 0x1a);
}

/** Quotes come in pairs within a cell, so an odd number of them at its end closes it. */
function isClosed(bytes: Buffer, from: number, end: number): boolean {
  let p = end;
  while (p > from && bytes[p - 1] === QUOTE) p--;
  return (end - p) % 2 === 1;
}
