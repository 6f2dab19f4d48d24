import { closest } from "fastest-levenshtein";
import { InputError } from "../errors.js";
import { indexNames, type Structure } from "../lp.js";
import { rowSpellingsOf, spellingsOf } from "./spellings.js";

type Kind = "row" | "column";

/** The end of a message about an unknown name: the nearest known one, if there is any. */
export function suggestName(name: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const folded = name.toLowerCase();
  const nearest = known.find((other) => other.toLowerCase() === folded) ?? closest(name, known);
  return `; did you mean "${nearest}"?`;
}

/** Finds rows or columns by their names, or by what was written before a tool changed them. */
export class NameIndex {
  private readonly kind: Kind;
  private readonly names: readonly string[];
  private index: ReadonlyMap<string, number> | undefined;

  constructor(structure: Structure, kind: Kind, index?: ReadonlyMap<string, number>) {
    this.index = index;
    this.kind = kind;
    this.names = kind === "row" ? structure.rowNames : structure.columnNames;
  }

  /** Everything that the name can stand for. A match is one position, or Pyomo's pair of rows. */
  matches(name: string): number[][] {
    const index = (this.index ??= indexNames(this.names, this.kind));
    const exact = index.get(name);
    if (exact !== undefined) return [[exact]];
    const spellings =
      this.kind === "row" ? rowSpellingsOf(name) : spellingsOf(name).map((each) => [each]);
    return spellings
      .map((group) => group.map((each) => index.get(each) ?? -1))
      .filter((group) => !group.includes(-1));
  }

  /** Why the name has no match, or more than one. */
  fault(name: string): string {
    const found = this.matches(name).map(([first]) => `"${this.names[first]}"`);
    if (found.length > 0) return `"${name}" may be the ${this.kind} ${found.join(" or ")}`;
    return `the LP has no ${this.kind} "${name}"${suggestName(name, this.names)}`;
  }

  /** The name's one match. Throws an `InputError` for none or several. */
  find(name: string): number[] {
    const matches = this.matches(name);
    if (matches.length !== 1) throw new InputError(this.fault(name));
    return matches[0];
  }
}
