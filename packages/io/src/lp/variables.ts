import type { Draft } from "../draft.js";
import { quote } from "../printable.js";
import type { Lexer } from "./lexer.js";

/** Where a variable is named: the number of a row, or one of these. */
export const Use = { objective: -1, bounds: -2, integer: -3, semi: -4 } as const;

/** Turns names into columns, and watches for names that may not mean what they seem to. */
export class Variables {
  private readonly lexer: Lexer;
  private readonly draft: Draft;
  /** Names that are taken for a slip unless they come up again. */
  private readonly suspects = new Map<number, { line: number; isOnRight: boolean }>();
  private readonly lastUse: number[] = [];

  constructor(lexer: Lexer, draft: Draft) {
    this.lexer = lexer;
    this.draft = draft;
  }

  isKnown(): boolean {
    return this.draft.columns.find(this.lexer.start, this.lexer.end) >= 0;
  }

  /** The column that the current token names. On the right of a row, it may be a unit. */
  column(use: number, isOnRight = false): number {
    const { lexer, draft, suspects } = this;
    const known = draft.columns.count;
    const column = draft.column(lexer.start, lexer.end);
    if (column === known) this.lookAtNew(column, isOnRight);
    else if (suspects.size > 0 && !isOnRight) suspects.delete(column);
    if (!lexer.fromGurobi) return column;
    // Gurobi names a variable once in each place.
    if (this.lastUse[column] === use) {
      const cause = `Gurobi wrote different variables under the one name ${quote(lexer.text())}`;
      throw draft.error(`${cause}; give each its own name, or save the model as .rew or .rlp`);
    }
    this.lastUse[column] = use;
    return column;
  }

  /** Refuses the names that came up only as a slip would. */
  finish(): void {
    const { draft } = this;
    let names: Set<string> | undefined;
    for (const [column, { line, isOnRight }] of this.suspects) {
      draft.line = line;
      const name = draft.columns.name(column);
      if (isOnRight) {
        throw draft.error(
          `${quote(name)} is not a number; if it is a variable, move it to the left side`,
        );
      }
      if (!(names ??= new Set(draft.columns.all())).has(name.slice(0, -1))) continue;
      const both = `${quote(name)} would be another variable than ${quote(name.slice(0, -1))}`;
      throw draft.error(`${both}; remove the "${name.at(-1)}", which is part of a name here`);
    }
  }

  private lookAtNew(column: number, isOnRight: boolean): void {
    const { lexer, draft } = this;
    const hasPunctuation = lexer.endsWithPunctuation();
    if (isOnRight || hasPunctuation) this.suspects.set(column, { line: draft.line, isOnRight });
    if (hasPunctuation) {
      draft.warn("punctuation", `${quote(lexer.text())} is read as a name, to its last character`);
    }
    if (lexer.splitsForCplex()) {
      const reading = `${quote(lexer.text())} is read as one name, which CPLEX would split`;
      draft.warn("brackets", `${reading}; put blanks round each operator if it is several`);
    }
  }
}
