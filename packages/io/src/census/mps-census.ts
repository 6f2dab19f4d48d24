import { Fields } from "../mps/fields.js";
import { parseNumber } from "../number.js";
import { byteSet } from "../text.js";
import { Census } from "./census.js";
import { NameSet } from "./name-set.js";

const [APOSTROPHE, STAR] = [39, 42];
const LIMITED = byteSet("LGElge");
const FREE = byteSet("Nn");
const NOT_ZERO = byteSet("123456789");
/** A file that has no ROWS within this many lines is taken for another format. */
const MOST_HEAD_LINES = 10_000;
const MOST_FREE_ROWS = 1000;

/** Counts through the ROWS and COLUMNS of MPS whose names hold no spaces. */
export class MpsCensus extends Census {
  private section: "head" | "ROWS" | "COLUMNS" = "head";
  /** The N rows, whose numbers are no entries, and the bytes that their names start with. */
  private readonly freeRows = new NameSet(MOST_FREE_ROWS);
  private readonly startsFreeRow = new Uint8Array(256);
  /** Where the block's last column was named. */
  private columnStart = 0;
  private columnEnd = 0;

  protected get isAtEntries(): boolean {
    return this.section === "COLUMNS";
  }

  protected count(block: Buffer): boolean {
    this.columnEnd = this.columnStart;
    const fields = new Fields(block);
    while (fields.next()) {
      this.line++;
      if (fields.count === 0 || block[fields.lineStart] === STAR) continue;
      const isPlain =
        this.section === "COLUMNS" ? this.countColumn(block, fields) : this.countRow(block, fields);
      if (!isPlain) return false;
    }
    return true;
  }

  private countRow(block: Buffer, fields: Fields): boolean {
    const { count, start, end } = fields;
    const next = this.section === "head" ? "ROWS" : "COLUMNS";
    if (count === 1 && fields.text(0).toUpperCase() === next) {
      this.section = next;
      return true;
    }
    if (this.section === "head") return this.line < MOST_HEAD_LINES;
    if (count !== 2 || end[0] !== start[0] + 1) return false;
    if (LIMITED[block[start[0]]] === 1) {
      this.addRow();
      return true;
    }
    this.startsFreeRow[block[start[1]]] = 1;
    return (
      FREE[block[start[0]]] === 1 && this.freeRows.add(block, start[1], end[1]) < MOST_FREE_ROWS
    );
  }

  private countColumn(block: Buffer, fields: Fields): boolean {
    const { count, start, end } = fields;
    if ((count !== 3 && count !== 5) || block[start[0]] === STAR) return false;
    if (block[start[1]] === APOSTROPHE) return true;
    for (let row = 1; row < count; row += 2) {
      const at = start[row + 1];
      const value = NOT_ZERO[block[at]] || parseNumber(block, at, end[row + 1]);
      if (Number.isNaN(value)) return false;
      if (row === 1 && !fields.equals(0, this.columnStart, this.columnEnd)) {
        this.addColumn(block, (this.columnStart = start[0]), (this.columnEnd = end[0]));
      }
      const mayBeFree = this.startsFreeRow[block[start[row]]] === 1;
      if (mayBeFree && this.freeRows.has(block, start[row], end[row])) continue;
      if (value !== 0) this.addEntry();
    }
    return true;
  }
}
