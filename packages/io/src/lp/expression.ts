import type { Draft } from "../draft.js";
import { quote } from "../printable.js";
import { isUsedAsName, keywordAt } from "./keywords.js";
import { type Lexer, Token } from "./lexer.js";
import { Use, type Variables } from "./variables.js";

/** Where an expression stands. One after a comparison ends with its line, unless it is a middle. */
export type Position = "objective" | "left" | "right" | "right or middle";

const INFINITY = /^inf(inity)?$/i;

export function isInfinity(lexer: Lexer): boolean {
  const length = lexer.end - lexer.start;
  return lexer.is(Token.name) && (length === 3 || length === 8) && INFINITY.test(lexer.text());
}

/** Skips any run of signs, and gives their product. */
export function readSigns(lexer: Lexer): number {
  let sign = 1;
  for (; lexer.is(Token.sign); lexer.next()) sign *= lexer.value;
  return sign;
}

/** Skips a comparison, and gives -1, 0 or 1 for ≤, = and ≥. */
export function readComparison(lexer: Lexer, draft: Draft): number {
  if (!lexer.is(Token.comparison)) throw unexpected(lexer, draft, "+, -, <=, >= or =");
  const direction = lexer.value;
  lexer.next();
  return direction;
}

/** The error for a token that cannot stand where it does. */
export function unexpected(lexer: Lexer, draft: Draft, expected: string): Error {
  if (lexer.is(Token.end)) return draft.error("the file is cut off: it has no End line");
  const text = lexer.text();
  if (text === "[" || text === "^") return draft.unsupported("quadratic terms");
  if (text.endsWith(";")) {
    return draft.error('";" ends a statement in the format of lp_solve; save the model as MPS');
  }
  return draft.error(`expected ${expected}, but found ${quote(lexer.restOfLine().trimEnd())}`);
}

/** Reads sums of terms. Variables go to the draft as they come, and constants add up here. */
export class ExpressionReader {
  /** Of the last expression. */
  constant = 0;
  variables = 0;
  private readonly names: Variables;
  private readonly lexer: Lexer;
  private readonly draft: Draft;
  private position: Position = "objective";
  private factor = 1;

  constructor(lexer: Lexer, draft: Draft, names: Variables) {
    this.names = names;
    this.lexer = lexer;
    this.draft = draft;
  }

  /** Adds `factor` times the variable terms to the objective, or to the row that comes next. */
  read(position: Position, factor = 1): void {
    const { lexer } = this;
    this.position = position;
    this.factor = factor;
    this.constant = 0;
    this.variables = 0;
    this.readTerm(true);
    while (lexer.is(Token.sign) && !this.endsWithLine()) this.readTerm(false);
  }

  private endsWithLine(): boolean {
    const { position } = this;
    if (!this.lexer.startsLine) return false;
    return position === "right" || (position === "right or middle" && this.variables === 0);
  }

  private readTerm(first: boolean): void {
    const { lexer, draft } = this;
    const signEnd = lexer.is(Token.sign) ? lexer.end : -1;
    const sign = readSigns(lexer);
    if (lexer.is(Token.number)) {
      const value = sign * lexer.value;
      lexer.next();
      if (lexer.is(Token.other) && lexer.text() === "*") {
        lexer.next();
        if (!lexer.is(Token.name)) throw unexpected(lexer, draft, "a variable");
      } else if (!this.isAtVariable()) {
        this.constant += value;
        return;
      }
      return this.addVariable(value);
    }
    if (!lexer.is(Token.name)) throw unexpected(lexer, draft, "a number or a variable");
    if (first && this.position !== "objective" && isInfinity(lexer)) {
      if (signEnd === lexer.start || !this.names.isKnown()) {
        this.constant = sign * Infinity;
        return lexer.next();
      }
    }
    if (
      lexer.end - lexer.start === 3 &&
      !this.names.isKnown() &&
      lexer.text().toLowerCase() === "nan"
    ) {
      throw draft.error(`${quote(lexer.text())} is not a number`);
    }
    this.addVariable(sign);
  }

  /** Whether a number is followed by its variable, rather than by the next statement. */
  private isAtVariable(): boolean {
    const { lexer, position } = this;
    const mayWrap = position === "left" || position === "objective";
    if (mayWrap && lexer.numberNames && lexer.is(Token.number)) lexer.takeAsName();
    if (!lexer.is(Token.name)) return false;
    if (position === "left") return true;
    if (this.endsWithLine()) return false;
    if (position === "objective" && !lexer.startsLine) {
      // `7 st` is a term, unless the first row follows on the same line.
      const keyword = keywordAt(lexer);
      return keyword?.section !== "constraints" || (keyword.tokens === 1 && !lexer.peekLabel());
    }
    if (lexer.peekLabel() !== undefined) return false;
    if (!lexer.startsLine) return !(lexer.isLast() && keywordAt(lexer));
    return !keywordAt(lexer) || isUsedAsName(lexer);
  }

  private addVariable(coefficient: number): void {
    const { lexer, draft, position } = this;
    if (lexer.endsWithPunctuation() && !this.names.isKnown() && !lexer.hasEnd()) {
      throw unexpected(lexer, draft, "a name without a comma");
    }
    const row = position === "objective" ? Use.objective : draft.rowCount;
    const column = this.names.column(row, position === "right");
    if (row === Use.objective) draft.addCost(column, coefficient);
    else draft.addEntry(row, column, this.factor * coefficient);
    this.variables++;
    lexer.next();
    if (lexer.is(Token.other) && !lexer.startsLine && lexer.text() === "*") {
      lexer.next();
      if (lexer.is(Token.name)) throw draft.unsupported("quadratic terms");
      throw draft.error("a coefficient must come before its variable");
    }
  }
}
