import { parseNumber } from "../number.js";
import { byteSet, LF, lineEnd, restOfLine } from "../text.js";
import { Census } from "./census.js";

const [COLON, BACKSLASH] = [58, 92];
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
const SPACE = byteSet(" \t\r");
const SIGN = byteSet("+-");
const COMPARISON = byteSet("<=>");
const DIGIT = byteSet("0123456789.");
const EXPONENT = byteSet("eE");
const LETTER = byteSet(LETTERS);
const IN_NAME = byteSet(`${LETTERS}0123456789.,#()[]`);
/** The line that ends the head, and the one that ends the objective. */
const HEADINGS = [/^(min|max)(imi[sz]e)?\s*$/i, /^(subject to|such that|st|s\.t\.)\s*$/i];
const HEADING_START = byteSet("mMsS");
const [HEAD, ROWS] = [0, HEADINGS.length];

function skip(set: Uint8Array, bytes: Buffer, from: number): number {
  let p = from;
  while (set[bytes[p]] === 1) p++;
  return p;
}

function numberEnd(bytes: Buffer, start: number): number {
  const p = skip(DIGIT, bytes, start);
  if (p === start || EXPONENT[bytes[p]] !== 1) return p;
  return skip(DIGIT, bytes, p + 1 + SIGN[bytes[p + 1]]);
}

/** Counts through the objective and the rows of an LP file, if each row is terms, a comparison and a number. */
export class LpCensus extends Census {
  private section = HEAD;
  /** The coefficient of the name that is due, or NaN if neither a sign nor a number has come. */
  private factor = NaN;

  protected get isAtEntries(): boolean {
    return this.section === ROWS;
  }

  protected count(block: Buffer): boolean {
    // Blocks end with a line, so only the first has one to begin.
    this.line ||= 1;
    let p = 0;
    while (p >= 0 && p < block.length) {
      const byte = block[p];
      if (SPACE[byte] === 1) p++;
      else if (LETTER[byte] === 1) p = this.countName(block, p);
      else if (SIGN[byte] === 1) {
        this.factor = 1;
        p++;
      } else if (DIGIT[byte] === 1) {
        const end = numberEnd(block, p);
        this.factor = parseNumber(block, p, end);
        p = SPACE[block[end]] === 1 && !Number.isNaN(this.factor) ? end : -1;
      } else if (byte === LF) {
        this.line++;
        p++;
      } else if (byte === BACKSLASH) p = this.skipComment(block, p);
      else p = this.countRow(block, p);
    }
    return p >= 0;
  }

  /** Like the next two, it gives the position to go on from, or -1. */
  private countName(block: Buffer, start: number): number {
    const end = skip(IN_NAME, block, start);
    const next = block[skip(SPACE, block, end)];
    const { factor, section } = this;
    this.factor = NaN;
    const isTerm = SIGN[next] === 1 || COMPARISON[next] === 1;
    if (!isTerm) {
      if (next === COLON) return block.indexOf(COLON, end) + 1;
      const mayBeHeading = section < ROWS && HEADING_START[block[start]] === 1;
      if (mayBeHeading && HEADINGS[section].test(restOfLine(block, start, 32))) {
        this.section++;
        return lineEnd(block, end);
      }
      if (next !== LF || (Number.isNaN(factor) && block[start - 2] !== COLON)) return -1;
    }
    if (section === HEAD) return -1;
    this.addColumn(block, start, end);
    if (section === ROWS && factor !== 0) this.addEntry();
    return end;
  }

  private countRow(block: Buffer, start: number): number {
    const sign = skip(SPACE, block, skip(COMPARISON, block, start));
    const number = skip(SPACE, block, skip(SIGN, block, sign));
    const end = numberEnd(block, number);
    const isRow = COMPARISON[block[start]] === 1 && end > number && this.section === ROWS;
    if (!isRow || block[skip(SPACE, block, end)] !== LF) return -1;
    this.addRow();
    this.factor = NaN;
    return end;
  }

  /** A comment that opens with a star may run over several lines. */
  private skipComment(block: Buffer, start: number): number {
    const end = lineEnd(block, start);
    const text = block.toString("latin1", start, end).trimEnd();
    return text.startsWith("\\*") && !text.endsWith("*\\") ? -1 : end;
  }
}
