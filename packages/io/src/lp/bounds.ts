import type { Draft } from "../draft.js";
import { asLimit } from "../options.js";
import { quote } from "../printable.js";
import { isInfinity, readComparison, readSigns, unexpected } from "./expression.js";
import { keywordAt } from "./keywords.js";
import { type Lexer, Token } from "./lexer.js";
import { Use, type Variables } from "./variables.js";

/** Reads the statements of the Bounds section. */
export class BoundReader {
  private readonly lexer: Lexer;
  private readonly draft: Draft;
  private readonly variables: Variables;
  private names: Set<string> | undefined;

  constructor(lexer: Lexer, draft: Draft, variables: Variables) {
    this.lexer = lexer;
    this.draft = draft;
    this.variables = variables;
  }

  read(): void {
    const { lexer, draft } = this;
    if (this.isAtNumberName() && this.startsWithNumberName()) lexer.takeAsName();
    const startsWithName =
      lexer.is(Token.name) && !(isInfinity(lexer) && !this.variables.isKnown());
    const left = startsWithName ? NaN : this.readValue();
    const leftDirection = startsWithName ? NaN : -readComparison(lexer, draft);
    const j = this.readColumn(Use.bounds);
    const set = (direction: number, value: number): void => {
      if (direction >= 0) draft.setLower(j, value);
      if (direction <= 0) draft.columnUpper[j] = value;
    };
    set(leftDirection, left);
    if (lexer.is(Token.comparison)) {
      const direction = readComparison(lexer, draft);
      if (direction * leftDirection >= 0) {
        throw draft.error("a two-sided bound must read: number <= name <= number, or with two >=");
      }
      set(direction, this.readValue());
      // `x <= 2 y` is a row, not a bound and the start of another.
      if (!lexer.startsLine && lexer.is(Token.name) && !/[<>=]|free/i.test(lexer.ahead())) {
        if (!keywordAt(lexer)) throw unexpected(lexer, draft, "the end of the bound");
      }
    } else if (startsWithName) {
      if (lexer.text().toLowerCase() !== "free")
        throw unexpected(lexer, draft, "<=, >=, = or free");
      set(1, -Infinity);
      set(-1, Infinity);
      lexer.next();
    }
  }

  private readValue(): number {
    const { lexer } = this;
    const sign = readSigns(lexer);
    if (!lexer.is(Token.number) && !isInfinity(lexer))
      throw unexpected(lexer, this.draft, "a number");
    const value = sign * (lexer.is(Token.number) ? lexer.value : Infinity);
    lexer.next();
    return asLimit(value) || 0;
  }

  readColumn(use: number): number {
    const { lexer, draft } = this;
    if (this.isAtNumberName()) lexer.takeAsName();
    if (!lexer.is(Token.name)) throw unexpected(lexer, draft, "a variable");
    if (!this.variables.isKnown()) {
      draft.warn("unused", `${quote(lexer.text())} is in no row and not in the objective`);
    }
    const column = this.variables.column(use);
    lexer.next();
    return column;
  }

  private isAtNumberName(): boolean {
    return this.lexer.numberNames && this.lexer.is(Token.number) && this.variables.isKnown();
  }

  /** In `7 <= 9`, either number may be the column. */
  private startsWithNumberName(): boolean {
    const { lexer, draft } = this;
    const [comparison, second, more] = lexer.ahead().trim().split(/\s+/);
    if (comparison !== "<=") return true;
    if (more !== undefined) return false;
    this.names ??= new Set(draft.columns.all());
    if (!this.names.has(second)) return true;
    if (Number.isNaN(Number(second))) return false;
    const both = `${quote(lexer.text())} and ${quote(second)} both name columns`;
    throw draft.error(`the bound is ambiguous, since ${both}; save the model as MPS`);
  }
}
