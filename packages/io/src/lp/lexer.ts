import { Buffer } from "../bytes.js";
import type { Draft } from "../draft.js";
import { parseNumber } from "../number.js";
import { quote } from "../printable.js";
import { BLANK, byteSet, LF, lineEnd, restOfLine } from "../text.js";

export const Token = { end: 0, name: 1, number: 2, sign: 3, comparison: 4, other: 5 } as const;
export type Token = (typeof Token)[keyof typeof Token];

const [PLUS, COMMA, MINUS, POINT, COLON, SEMICOLON, LESS, EQUALS, GREATER, BACKSLASH] =
  Buffer.from("+,-.:;<=>\\");
const [SQUARE, UNDERSCORE] = Buffer.from("[_");
const BLANKS = " \t\n\v\f\r\x1a";
const DIGIT = byteSet("0123456789");
const COMPARISON = byteSet("<=>");
const OPENING = byteSet("([{");
const CLOSING = byteSet(")]}");
const OPERATOR = byteSet("*^:[]/;,");
const ENDS_LINE_PART = byteSet("\n<=>\\");
const ENDS_NAME = byteSet(`${BLANKS}<=>\\:*^+-`);
const ENDS_GUROBI_NAME = byteSet(`${BLANKS}<=>\\:*^`);
/** How far to look for a closing bracket or a label's colon. It keeps reading linear. */
const LONGEST_NAME = 1024;

/** Thrown on proof that names start with digits, so that `2x` is a name and not 2 times x. */
export class DigitNamesFound extends Error {}

/** Splits the LP format into tokens. Its fields describe the current one. */
export class Lexer {
  kind: Token = Token.end;
  start = 0;
  end = 0;
  /** A number's value; ±1 for a sign; -1, 0 and 1 for ≤, = and ≥. */
  value = 0;
  startsLine = true;
  /** Gurobi puts blanks round every operator, and lets names hold + and -, or be alike. */
  fromGurobi = false;
  /** HiGHS gives every term a coefficient, and lets a name be a number. */
  numberNames = false;
  onComment: (text: string) => void = () => {};
  private line = 1;
  private underscoreNames: Set<string> | undefined;
  private readonly bytes: Buffer;
  private readonly draft: Draft;
  private readonly digitNames: boolean;

  constructor(bytes: Buffer, draft: Draft, digitNames: boolean) {
    this.bytes = bytes;
    this.draft = draft;
    this.digitNames = digitNames;
  }

  /** Whether the token is of this kind. A method, since `next` changes the answer. */
  is(kind: Token): boolean {
    return this.kind === kind;
  }

  text(): string {
    return this.bytes.toString("utf8", this.start, this.end);
  }

  /** The text that follows the token on its line, as far as a keyword or a message can need it. */
  ahead(): string {
    return restOfLine(this.bytes, this.end).split("\\", 1)[0];
  }

  endsWithPunctuation(): boolean {
    const last = this.bytes[this.end - 1];
    return last === SEMICOLON || last === COMMA;
  }

  isIndented(): boolean {
    return this.start > 0 && this.bytes[this.start - 1] !== LF;
  }

  /** Whether only blanks and comments follow. */
  isLast(): boolean {
    const { bytes } = this;
    for (let p = this.end; p < bytes.length; p++) {
      if (bytes[p] === BACKSLASH) p = lineEnd(bytes, p);
      else if (BLANK[bytes[p]] === 0) return false;
    }
    return true;
  }

  next(): void {
    const { bytes } = this;
    const previous = this.kind;
    const previousEnd = this.end;
    const p = this.skipBlanks(previousEnd);
    this.start = p;
    this.end = p + 1;
    if (p >= bytes.length) {
      this.kind = Token.end;
      this.start = this.end = bytes.length;
      return;
    }
    this.draft.line = this.line;
    const byte = bytes[p];
    if (byte === PLUS || byte === MINUS) {
      if (byte === MINUS && bytes[p + 1] === GREATER) {
        throw this.draft.unsupported("indicator constraints");
      }
      this.kind = Token.sign;
      this.value = byte === PLUS ? 1 : -1;
    } else if (DIGIT[byte] === 1 || (byte === POINT && DIGIT[bytes[p + 1]] === 1)) {
      this.readNumber(previous === Token.number && !this.startsLine);
    } else if (COMPARISON[byte] === 1) this.readComparison();
    else if (OPERATOR[byte] === 1) this.kind = Token.other;
    else {
      this.kind = Token.name;
      this.end = this.endOfName(p);
    }
  }

  /** Whether CPLEX, to which `(` and `{` are letters like any other, would split this name. */
  splitsForCplex(): boolean {
    const { bytes } = this;
    if (this.fromGurobi) return false;
    for (let p = this.start; p < this.end && bytes[p] !== SQUARE; p++) {
      if (ENDS_NAME[bytes[p]] === 1) return true;
    }
    return false;
  }

  /** Whether the file's last word is End, which the format of lp_solve does not have. */
  hasEnd(): boolean {
    const tail = this.bytes.toString("latin1", Math.max(this.bytes.length - LONGEST_NAME, 0));
    return /(^|\s)end$/i.test(tail.replace(/\\.*/g, "").trimEnd());
  }

  /** The token and the rest of its line. */
  restOfLine(): string {
    return this.text() + this.ahead();
  }

  /**
   * If a label starts here, its text. A label may hold what no other name can, such as a leading
   * digit, a hyphen or a space, because the colon shows where it ends.
   */
  peekLabel(): string | undefined {
    const colon = this.labelColon();
    return colon < 0 ? undefined : this.bytes.toString("utf8", this.start, colon).trimEnd();
  }

  skipLabel(): void {
    this.kind = Token.other;
    this.end = this.labelColon() + 1;
    this.next();
  }

  /** Reads the word at the current token as a name. */
  takeAsName(): void {
    this.kind = Token.name;
    this.end = this.endOfName(this.start);
  }

  skipLine(): void {
    this.end = lineEnd(this.bytes, this.start);
    this.next();
  }

  private labelColon(): number {
    const { bytes, start } = this;
    const stop = Math.min(start + LONGEST_NAME, bytes.length);
    let colon = -1;
    for (let p = start; p < stop && ENDS_LINE_PART[bytes[p]] === 0; p++) {
      const byte = bytes[p];
      if (byte === COLON) colon = p;
      else if (colon >= 0 && BLANK[byte] === 1) break;
      else if (OPENING[byte] === 1) p = this.closingOf(p);
      else if ((byte === PLUS || byte === MINUS) && (p === start || BLANK[bytes[p - 1]] === 1))
        break;
    }
    return colon > start ? colon : -1;
  }

  private skipBlanks(from: number): number {
    const { bytes } = this;
    let p = from;
    this.startsLine = from === 0;
    for (; p < bytes.length; p++) {
      const byte = bytes[p];
      if (byte === LF) {
        this.line++;
        this.startsLine = true;
      } else if (byte === BACKSLASH) {
        const end = lineEnd(bytes, p);
        this.onComment(bytes.toString("utf8", p, Math.min(end, p + LONGEST_NAME)).trimEnd());
        p = end - 1;
      } else if (BLANK[byte] === 0) break;
    }
    return p;
  }

  private readComparison(): void {
    const { bytes, start } = this;
    const [first, second] = [bytes[start], bytes[start + 1]];
    const double = COMPARISON[second] === 1 && (first === EQUALS || second === EQUALS);
    const mark = double && first === EQUALS ? second : first;
    this.kind = Token.comparison;
    this.value = mark === LESS ? -1 : mark === GREATER ? 1 : 0;
    this.end = start + (double ? 2 : 1);
  }

  private readNumber(afterNumber: boolean): void {
    const { bytes, start } = this;
    let p = this.endOfDigits(start);
    if (bytes[p] === POINT) p = this.endOfDigits(p + 1);
    if ((bytes[p] | 32) === 101) {
      const digits = bytes[p + 1] === PLUS || bytes[p + 1] === MINUS ? p + 2 : p + 1;
      if (DIGIT[bytes[digits]] === 1) p = this.endOfDigits(digits);
    }
    this.kind = Token.number;
    this.end = p;
    this.value = parseNumber(bytes, start, p);
    if (afterNumber && this.numberNames) return this.takeAsName();
    const byte = bytes[p];
    if (p === bytes.length || ENDS_NAME[byte] === 1 || byte === SEMICOLON) return;

    const wordEnd = this.endOfName(p);
    if (this.labelColon() >= 0) return;
    if (byte === COMMA || byte === POINT || (byte === 39 && DIGIT[bytes[p + 1]] === 1)) {
      const word = quote(bytes.toString("utf8", start, wordEnd));
      const advice = "write a decimal point and no thousands separator";
      throw this.draft.error(`${word} is not a number; ${advice}`);
    }
    if (this.digitNames || this.numberNames) this.takeAsName();
    else if (afterNumber || (byte === UNDERSCORE && !this.standsAlone(p, wordEnd))) {
      throw new DigitNamesFound(bytes.toString("utf8", start, wordEnd));
    }
  }

  /** To CPLEX, `3_x` is 3 times `_x`. So it is here, if the file has `_x` by itself anywhere. */
  private standsAlone(start: number, end: number): boolean {
    const { bytes } = this;
    if (!this.underscoreNames) {
      this.underscoreNames = new Set();
      for (let p = 0; (p = bytes.indexOf(UNDERSCORE, p + 1)) > 0; ) {
        if (ENDS_NAME[bytes[p - 1]] === 0) continue;
        this.underscoreNames.add(bytes.toString("utf8", p, this.endOfName(p)));
      }
    }
    const name = bytes.toString("utf8", start, end);
    return DIGIT[bytes[start - 1]] === 0 || this.underscoreNames.has(name);
  }

  private endOfDigits(from: number): number {
    let p = from;
    while (p < this.bytes.length && DIGIT[this.bytes[p]] === 1) p++;
    return p;
  }

  private endOfName(from: number): number {
    const { bytes } = this;
    const ends = this.fromGurobi ? ENDS_GUROBI_NAME : ENDS_NAME;
    let p = from;
    for (; p < bytes.length && ends[bytes[p]] === 0; p++) {
      if (OPENING[bytes[p]] === 1 && (p > this.start || this.fromGurobi)) p = this.closingOf(p);
    }
    return p;
  }

  /**
   * Within brackets a name may hold operators, as in `x[t-1]`, and spaces that no operator
   * follows, as in `x[New York]`. Gives `opening` itself if the bracket is not closed like that.
   */
  private closingOf(opening: number): number {
    const { bytes } = this;
    const stop = Math.min(opening + LONGEST_NAME, bytes.length);
    for (let p = opening, depth = 0; p < stop && ENDS_LINE_PART[bytes[p]] === 0; p++) {
      const byte = bytes[p];
      if (OPENING[byte] === 1) depth++;
      else if (CLOSING[byte] === 1 && --depth === 0) return p;
      else if (BLANK[byte] === 1 && (bytes[p + 1] === PLUS || bytes[p + 1] === MINUS)) {
        if (bytes[opening] !== SQUARE || BLANK[bytes[p + 2]] === 1) break;
      } else if (bytes[opening] !== SQUARE && BLANK[bytes[p + 1]] === 1) {
        if (byte === PLUS || byte === MINUS || byte === COLON) break;
      }
    }
    return opening;
  }
}
