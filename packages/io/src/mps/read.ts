import { InputError, type Lp, type Sense } from "@lpfold/core";
import { Draft, type DraftOptions } from "../draft.js";
import { type Limits, TooLarge } from "../options.js";
import { quote } from "../printable.js";
import { Body } from "./body.js";
import { Fields } from "./fields.js";
import { PLAIN_BYTES, readPlainBody } from "./plain.js";

const STAR = 42;
/** A column name of fixed MPS ends before this column. */
const NAME_FIELD_END = 12;

const UNSUPPORTED = new Map([
  ["QUADOBJ", "a quadratic objective"],
  ["QMATRIX", "a quadratic objective"],
  ["QSECTION", "quadratic terms"],
  ["QCMATRIX", "quadratic constraints"],
  ["CSECTION", "conic constraints"],
  ["INDICATORS", "indicator constraints"],
  ["GENCONS", "general constraints"],
  ["PWLOBJ", "a piecewise-linear objective"],
  ["SCENARIOS", "several scenarios"],
  ["USERCUTS", "user cuts for integer variables"],
]);
/** Each header's section. Lazy constraints are rows like any other. */
const SECTIONS = new Map([
  ...["NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "SOS", "ENDATA"]
    .concat([...UNSUPPORTED.keys()])
    .map((name) => [name, name] as const),
  ["OBJSENS", "OBJSENSE"],
  ["LAZYCONS", "ROWS"],
  ["SETS", "SOS"],
]);

const SENSE = /^(min|max)(imi[sz]e|imi[sz]ation|imum)?$/i;
/** PuLP states the sense only as `*SENSE:Maximize`. */
const SENSE_COMMENT = /^\*\s*(?:obj)?sense\s*[:=\s]\s*(min|max)[a-z]*$/i;
const GLPK_COMMENT = /^\* Format: {5}(Free|Fixed) MPS$/;
const OTHER_LIMIT_COMMENT = /^\* other limit (\S+)$/;

class MpsReader {
  readonly draft: Draft;
  private readonly bytes: Buffer;
  private readonly fixed: boolean;
  private readonly fields: Fields;
  private readonly body: Body;
  private section = "NAME";
  private readonly seen = new Set<string>();
  private sense: Sense | undefined;
  private commentSense: Sense | undefined;
  private fromGlpk = false;
  private readonly limits: Limits;
  private mayBePlain: boolean;

  constructor(bytes: Buffer, options: DraftOptions, fixed: boolean) {
    this.bytes = bytes;
    this.fixed = fixed;
    this.limits = options.limits;
    this.mayBePlain = !fixed && bytes.length >= PLAIN_BYTES[0] && bytes.length <= PLAIN_BYTES[1];
    this.draft = new Draft(bytes, options);
    this.fields = new Fields(bytes);
    this.body = new Body(bytes, this.fields, this.draft);
  }

  read(): Lp {
    const { bytes, fields, draft } = this;
    while (fields.next()) {
      draft.line++;
      if (fields.count === 0) continue;
      const start = fields.start[0];
      // An indented name may start with a star, but is not just a star.
      const isComment =
        bytes[start] === STAR &&
        (start === fields.lineStart || fields.end[0] === start + 1 || !this.seen.has("ROWS"));
      if (isComment) this.readComment();
      else if (this.section === "ENDATA") this.readTrailer();
      else if (!this.readHeader()) this.readData();
      else if (this.mayBePlain && this.section === "ROWS") {
        const plain = this.readPlain();
        if (plain) return this.finish(() => ({ name: draft.name, sense: draft.sense, ...plain }));
      }
    }
    if (this.section !== "ENDATA") throw draft.error("the file is cut off: it has no ENDATA line");
    for (const section of ["ROWS", "COLUMNS"]) {
      if (!this.seen.has(section)) throw draft.error(`the file has no ${section} section`);
    }
    return this.finish(() => this.body.finish());
  }

  /** The rest of the file, if it can be read the quick way. That is tried once. */
  private readPlain(): ReturnType<typeof readPlainBody> {
    this.mayBePlain = false;
    if (this.seen.has("COLUMNS") || this.body.objectiveName !== undefined) return undefined;
    return readPlainBody(this.bytes.subarray(this.fields.lineEnd + 1), this.limits);
  }

  private finish(build: () => Lp): Lp {
    const { draft } = this;
    draft.line = 0;
    this.settleSense();
    const lp = build();
    if (this.fromGlpk && lp.constant !== 0) {
      const reading = `the objective's constant is read as ${lp.constant}, by the usual rule`;
      draft.warn("constant", `${reading}; GLPK itself would take it as ${-lp.constant}`);
    }
    return lp;
  }

  private settleSense(): void {
    const { draft, sense, commentSense } = this;
    draft.sense = sense ?? commentSense ?? "min";
    if (sense && commentSense && sense !== commentSense) {
      draft.warn("sense", `a comment says ${commentSense}, but OBJSENSE says ${sense} and counts`);
    } else if (this.seen.has("OBJSENSE") && !sense) {
      throw draft.error("the OBJSENSE section says neither MAX nor MIN");
    } else if (this.fromGlpk && !sense && !commentSense) {
      const cause = "GLPK leaves the sense out of MPS files, so the objective is minimised";
      draft.warn("sense", `${cause}; add a line OBJSENSE MAX or OBJSENSE MIN before ROWS`);
    }
  }

  private readComment(): void {
    if (this.section === "RANGES") {
      const limit = OTHER_LIMIT_COMMENT.exec(this.fields.rest(0))?.[1];
      if (limit) this.body.setOtherLimit(Number(limit));
    } else if (!this.seen.has("ROWS")) {
      const text = this.fields.rest(0);
      this.commentSense ??= SENSE_COMMENT.exec(text)?.[1].toLowerCase() as Sense | undefined;
      this.fromGlpk ||= GLPK_COMMENT.test(text);
    }
  }

  /** Some writers put the quadratic part after the first ENDATA. */
  private readTrailer(): void {
    const content = UNSUPPORTED.get(this.fields.text(0).toUpperCase());
    if (content) throw this.draft.unsupported(content);
    this.draft.warn("trailer", "the text after ENDATA is ignored");
  }

  /** Data may be unindented and bear a section's name, so the number of fields decides too. */
  private readHeader(): boolean {
    const { fields } = this;
    const { count } = fields;
    const indented = fields.start[0] > fields.lineStart;
    if (count > 1 && indented && this.seen.has("ROWS") && !this.isSenseLine()) return false;
    const section = SECTIONS.get(fields.text(0).toUpperCase());
    if (section === undefined) return false;
    if (count > 1 && this.seen.has("ROWS")) {
      const hasComment = /^[$*]/.test(fields.text(1)) && !this.isNumber(2);
      const isData = count === 2 ? this.isNumber(1) : section !== "CSECTION" || count % 2 === 1;
      if (isData && !hasComment) return false;
    }
    if (section === "NAME") this.draft.name = fields.rest(1);
    else if (count > 1 && section === "OBJSENSE") this.readSense(1);
    else if (count > 1 && section === "OBJNAME") this.body.objectiveName = fields.rest(1);
    this.section = section;
    this.seen.add(section);
    return true;
  }

  private isSenseLine(): boolean {
    const { fields } = this;
    return (
      fields.count === 2 && fields.end[0] - fields.start[0] === 8 && SENSE.test(fields.text(1))
    );
  }

  private isNumber(field: number): boolean {
    return field < this.fields.count && /^[+-]?\.?\d/.test(this.fields.text(field));
  }

  private readSense(field: number): void {
    const word = this.fields.text(field);
    const sense = SENSE.exec(word)?.[1].toLowerCase() as Sense | undefined;
    if (!sense) throw this.draft.error(`OBJSENSE must be MAX or MIN, not ${quote(word)}`);
    if (sense !== (this.sense ?? sense)) throw this.draft.error("OBJSENSE says both MAX and MIN");
    this.sense = sense;
  }

  private readData(): void {
    const { fields, body, draft, section } = this;
    if (section === "OBJSENSE") return this.readSense(0);
    if (section === "OBJNAME") {
      body.objectiveName = fields.rest(0);
      return;
    }
    if (section === "NAME" || (fields.count === 1 && fields.start[0] === fields.lineStart)) {
      const last =
        fields.lineEnd >= this.bytes.length ? "; the file may be cut off before ENDATA" : "";
      throw draft.error(`expected a section of MPS, but found ${quote(fields.rest(0))}${last}`);
    }
    if (section === "SOS") return draft.relaxOrRefuse("SOS sets");
    if (this.fixed && !fields.splitFixed()) {
      throw draft.error(`${quote(fields.rest(0))} does not keep to the columns of fixed MPS`);
    }
    body.dropComment();
    if (section === "COLUMNS") {
      body.readColumn(this.fixed && fields.start[0] - fields.lineStart >= NAME_FIELD_END);
    } else if (section === "ROWS") body.readRow();
    else if (section === "BOUNDS") body.readBound();
    else if (section === "RHS" || section === "RANGES") body.readRowNumbers(section);
    else throw draft.unsupported(`${UNSUPPORTED.get(section)} (${section})`);
  }
}

/**
 * Reads free MPS, which covers fixed MPS too unless names hold spaces or are left blank. If that
 * fails, reads by columns. If both fail, the error is that of the reading which got further.
 */
export function readMps(bytes: Buffer, options: DraftOptions): { lp: Lp; draft: Draft } {
  const failures: InputError[] = [];
  for (const fixed of [false, true]) {
    const reader = new MpsReader(bytes, options, fixed);
    try {
      return { lp: reader.read(), draft: reader.draft };
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof TooLarge) throw error;
      failures.push(error);
    }
  }
  const [free, fixed] = failures.map(({ place }) => place.line ?? Infinity);
  throw failures[fixed > free ? 1 : 0];
}
