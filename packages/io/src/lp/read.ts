import type { Lp } from "@lpfold/core";
import { Buffer } from "../bytes.js";
import { Draft, type DraftOptions } from "../draft.js";
import { NameList } from "../name-table.js";
import { asLimit } from "../options.js";
import { quote } from "../printable.js";
import { BoundReader } from "./bounds.js";
import { ExpressionReader, readComparison, unexpected } from "./expression.js";
import { holdsKeyword, isUsedAsName, type Keyword, keywordAt, type Section } from "./keywords.js";
import { DigitNamesFound, Lexer, Token } from "./lexer.js";
import { foldRangeColumns, nameRows } from "./tidy.js";
import { Use, Variables } from "./variables.js";

const SENSE = /^(min|max)(imi[sz]e|imum)?$/i;
const NAME_COMMENT = /^\\\*? ?(?:Problem(?: name)?:|Model) +(\S+)/;
const GUROBI_COMMENT = /^\\ LP format - for model browsing/;
const HIGHS_COMMENT = /^\\ File written by HiGHS/;
/** GLPK writes the objective's constant only like this. */
const CONSTANT_COMMENT = /^\\\* constant term = ([-+.\de]+) \*\\$/;
const SET = /^([^:<=>]*:\s*)?s[12]\s*::/i;
/** A further line of a set, which may be cut short: pairs of name and weight, and no comparison. */
const SET_MEMBERS = /^[^\s:]+\s*:\s*[-+]?[\d.]\S*(\s*$|\s+[^\s:<=>]+\s*:[^<=>]*$)/;

class LpReader {
  readonly draft: Draft;
  private readonly lexer: Lexer;
  private readonly variables: Variables;
  private readonly labels: NameList;
  private readonly mayHaveSets: boolean;
  private readonly expression: ExpressionReader;
  private readonly bounds: BoundReader;
  /** Undefined in the objective. */
  private section: Section | undefined;
  private readonly binaries = new Set<number>();

  constructor(bytes: Buffer, options: DraftOptions, digitNames: boolean) {
    this.draft = new Draft(bytes, options);
    this.lexer = new Lexer(bytes, this.draft, digitNames);
    this.variables = new Variables(this.lexer, this.draft);
    this.expression = new ExpressionReader(this.lexer, this.draft, this.variables);
    this.bounds = new BoundReader(this.lexer, this.draft, this.variables);
    this.labels = new NameList(bytes);
    this.mayHaveSets = bytes.includes("::");
    this.lexer.onComment = (text) => {
      if (this.section !== undefined) return;
      this.draft.name ||= NAME_COMMENT.exec(text)?.[1] ?? "";
      this.draft.constant += Number(CONSTANT_COMMENT.exec(text)?.[1] ?? 0);
      this.lexer.fromGurobi ||= GUROBI_COMMENT.test(text);
      this.lexer.numberNames ||= HIGHS_COMMENT.test(text);
    };
  }

  read(): Lp {
    const { lexer, draft } = this;
    lexer.next();
    this.readObjective();
    while (this.section !== "end") {
      if (lexer.is(Token.end)) throw unexpected(lexer, draft, "End");
      const keyword = this.sectionStart();
      if (keyword) this.enter(keyword);
      else if (this.section === "constraints") this.readConstraint();
      else if (this.section === "bounds") this.bounds.read();
      else if (this.section === "sos") {
        draft.relaxOrRefuse("SOS sets");
        lexer.skipLine();
      } else this.readDiscrete();
    }
    if (!lexer.is(Token.end)) throw unexpected(lexer, draft, "nothing after End");
    this.variables.finish();
    draft.line = 0;
    this.settleBounds();
    return foldRangeColumns(draft.finish(nameRows(this.labels.all(), draft)));
  }

  private readObjective(): void {
    const { lexer, draft, expression } = this;
    const sense = SENSE.exec(lexer.text())?.[1].toLowerCase();
    if (!sense) {
      if (lexer.text() !== "/") throw unexpected(lexer, draft, "Minimize or Maximize");
      throw draft.error("this looks like the format of lp_solve; save the model as MPS");
    }
    draft.sense = sense === "max" ? "max" : "min";
    if (/^\s*multi-objectives/i.test(lexer.ahead())) throw draft.unsupported("several objectives");
    lexer.next();
    if (lexer.text() === ":") lexer.next();
    this.skipLabel();
    if (!this.objectiveIsEmpty()) {
      expression.read("objective");
      draft.constant += expression.constant;
      draft.checkConstant();
    }
    // A finished sum cannot go on with a name, so here a keyword is always one.
    const keyword = keywordAt(lexer);
    if (!keyword) throw unexpected(lexer, draft, "+, - or Subject To");
    this.enter(keyword);
  }

  /** An objective may also be a lone variable that is spelled like a keyword, as in `obj: bound`. */
  private objectiveIsEmpty(): boolean {
    const { lexer } = this;
    const keyword = this.sectionStart();
    if (!keyword || keyword.tokens > 1) return keyword !== undefined;
    if (keyword.section === "end") return lexer.isLast();
    if (keyword.section !== "constraints") return !lexer.isIndented();
    return lexer.startsLine || lexer.ahead().trim() !== "";
  }

  /** The keyword at the start of a statement, unless it is used as a name there. */
  private sectionStart(): Keyword | undefined {
    const { lexer, section } = this;
    const keyword = keywordAt(lexer);
    if (!keyword || keyword.tokens > 1) return keyword;
    if (section === "integer" || section === "binary" || section === "semi") {
      const isColumn = this.draft.columns.find(lexer.start, lexer.end) >= 0;
      const isLast = keyword.section === "end" && lexer.isLast();
      return isColumn && !isLast ? undefined : keyword;
    }
    if (section === "bounds" && /^\s*:\s*$/.test(lexer.ahead())) return keyword;
    const label = lexer.peekLabel();
    if (label !== undefined && !holdsKeyword(label)) {
      if (section === "constraints" && /^\s*:\s*$/.test(lexer.ahead())) {
        const reading = `${quote(label)} has a colon, so it names a row`;
        this.draft.warn("label", `${reading}; remove the colon if it starts a section`);
      }
      return undefined;
    }
    return isUsedAsName(lexer) ? undefined : keyword;
  }

  private enter({ section, content, tokens }: Keyword): void {
    const { lexer } = this;
    if (!section) throw this.draft.unsupported(content ?? "");
    if (section === "constraints" && this.section && !/^lazy$/i.test(lexer.text())) {
      throw this.draft.error("the constraints must be one section, straight after the objective");
    }
    for (let k = 0; k < tokens; k++) lexer.next();
    if (lexer.is(Token.other) && lexer.text() === ":") lexer.next();
    this.section = section;
  }

  /** Gives the label's length in bytes, which is 0 if there is none. */
  private skipLabel(): number {
    const label = this.lexer.peekLabel();
    if (label === undefined || holdsKeyword(label)) return 0;
    this.lexer.skipLabel();
    return Buffer.byteLength(label);
  }

  private readConstraint(): void {
    const { lexer, draft, expression } = this;
    if (this.mayHaveSets && SET.test(lexer.restOfLine())) return this.skipSet();
    const { start } = lexer;
    this.labels.add(start, start + this.skipLabel());
    let [left, leftVariables] = [0, 0];
    if (!lexer.is(Token.comparison)) {
      expression.read("left");
      [left, leftVariables] = [expression.constant, expression.variables];
    }
    let direction = readComparison(lexer, draft);
    if (leftVariables > 0) expression.read("right", -1);
    else expression.read("right or middle");
    const middle = expression.constant;
    // With variables only on the right, `a ≤ f(x)` is kept as `f(x) ≥ a`.
    const mirrored =
      leftVariables === 0 && (expression.variables > 0 || lexer.is(Token.comparison));
    if (mirrored) direction = -direction;
    const rhs = this.limit(mirrored ? left - middle : middle - left);
    let [lower, upper] = [direction < 0 ? -Infinity : rhs, direction > 0 ? Infinity : rhs];

    // A comparison at the start of a line belongs to this row, since no row starts with one.
    if (lexer.is(Token.comparison)) {
      const second = readComparison(lexer, draft);
      expression.read("right");
      if (!mirrored || second === 0 || second !== -direction || expression.variables > 0) {
        throw draft.error("a two-sided row must read: number <= terms <= number, or with two >=");
      }
      if (second < 0) upper = this.limit(expression.constant - middle);
      else lower = this.limit(expression.constant - middle);
      if (Number.isFinite(second < 0 ? upper : lower)) direction = second;
    }
    if (!lexer.startsLine && lexer.peekLabel() === undefined && !keywordAt(lexer)) {
      throw unexpected(lexer, draft, "the end of the row");
    }
    draft.setRow(draft.addRow(), lower, upper, direction > 0 ? "lower" : "upper");
  }

  /** CPLEX lets an SOS set stand among the rows. */
  private skipSet(): void {
    const { lexer } = this;
    this.draft.relaxOrRefuse("SOS sets");
    do lexer.skipLine();
    while (lexer.is(Token.name) && SET_MEMBERS.test(lexer.restOfLine()));
  }

  private limit(value: number): number {
    if (Number.isNaN(value)) throw this.draft.error("both sides of the row are infinite");
    return asLimit(value) || 0;
  }

  private readDiscrete(): void {
    const { lexer, draft, section } = this;
    const kind = section === "semi" ? "semi-continuous" : "integer";
    draft.relaxOrRefuse(`${kind} variables, such as ${quote(lexer.text())}`);
    const column = this.bounds.readColumn(section === "semi" ? Use.semi : Use.integer);
    if (section === "semi") draft.semiContinuous.add(column);
    if (section === "binary") this.binaries.add(column);
  }

  private settleBounds(): void {
    const { draft } = this;
    const { columnLower: lower, columnUpper: upper } = draft;
    for (const j of this.binaries) {
      draft.setLower(j, Math.max(lower[j], 0));
      upper[j] = Math.min(upper[j], 1);
    }
    const [j] = draft.negativeColumns();
    if (j === undefined) return;
    const cause = `${quote(draft.columns.name(j))} has a negative upper bound`;
    draft.warn(
      "negative bound",
      `${cause} and keeps its lower bound of 0; write -inf <= before it`,
    );
  }
}

/** Reads the CPLEX LP format and the dialects of other writers. */
export function readCplexLp(bytes: Buffer, options: DraftOptions): { lp: Lp; draft: Draft } {
  let reader = new LpReader(bytes, options, false);
  try {
    return { lp: reader.read(), draft: reader.draft };
  } catch (error) {
    if (!(error instanceof DigitNamesFound)) throw error;
    reader = new LpReader(bytes, options, true);
    const reading = "so is every word that starts with a digit and is no number, unlike in CPLEX";
    reader.draft.warn("digit names", `${quote(error.message)} is read as a name, and ${reading}`);
    return { lp: reader.read(), draft: reader.draft };
  }
}
