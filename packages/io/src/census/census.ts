import { type Limits, overLimit } from "../options.js";
import { NameSet } from "./name-set.js";

const COUNTED = ["rows", "columns", "entries"] as const;
/** Counting ends once, at the pace of this share of the text, no count would come so near its limit. */
const SAMPLE = 0.04;
const NEAR = 0.8;

/**
 * Counts the rows, columns and entries of a text as it streams by, and keeps none of it. So a file
 * past a limit is refused in little memory. It knows only what programs write, and stops counting
 * at anything else, which leaves the limits to the reader.
 */
export abstract class Census {
  private isCounting = true;
  protected line = 0;
  private rows = 0;
  private entries = 0;
  /** The counts at the start of the present sample. */
  private mark: Record<"share" | (typeof COUNTED)[number], number> | undefined;
  private readonly columns: NameSet;
  private readonly limits: Limits;
  private readonly file: string;

  constructor(limits: Limits, file: string) {
    this.limits = limits;
    this.file = file;
    this.columns = new NameSet(limits.columns);
  }

  /**
   * Takes the next block of whole lines, which ends at that share of the text. Returns whether it
   * wants more. Throws an `InputError` at the line that passes a limit.
   */
  push(block: Buffer, share: number): boolean {
    return (this.isCounting &&= this.count(block) && this.mayPassLimit(share));
  }

  /** Whether the section of the entries has begun. */
  protected abstract get isAtEntries(): boolean;

  /** Returns whether to go on. */
  protected abstract count(block: Buffer): boolean;

  protected addRow(): void {
    if (++this.rows > this.limits.rows) throw this.over("rows");
  }

  protected addEntry(): void {
    if (++this.entries > this.limits.entries) throw this.over("entries");
  }

  protected addColumn(bytes: Buffer, start: number, end: number): void {
    if (this.columns.add(bytes, start, end) > this.limits.columns) throw this.over("columns");
  }

  /** Counting a file that fits only delays its reading. */
  private mayPassLimit(share: number): boolean {
    const { mark, limits } = this;
    if (!this.isAtEntries || (mark && share < mark.share + SAMPLE)) return true;
    const counts = { rows: this.rows, columns: this.columns.count, entries: this.entries };
    this.mark = { share, ...counts };
    if (!mark) return true;
    const samplesLeft = (1 - share) / (share - mark.share);
    return COUNTED.some(
      (what) => counts[what] + (counts[what] - mark[what]) * samplesLeft > NEAR * limits[what],
    );
  }

  private over(limit: keyof Limits): Error {
    return overLimit(limit, this.limits, { file: this.file, line: this.line });
  }
}
