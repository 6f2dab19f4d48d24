import type { Structure } from "@lpfold/core";
import { NameIndex } from "@lpfold/core/internal";

/** Finds the rows, or the columns, of one shape of an LP by name. */
export class Finder {
  private readonly kind: "row" | "column";
  private readonly names: readonly string[];
  private readonly live: ReadonlyMap<string, number>;
  private index: NameIndex | undefined;
  private known: Map<string, number[]> | undefined;

  /** `live` has the positions of the LP as it is edited. They are used as far as they still hold. */
  constructor(kind: "row" | "column", names: readonly string[], live: ReadonlyMap<string, number>) {
    this.kind = kind;
    this.names = names;
    this.live = live;
  }

  /** One position, or two for a ranged row that Pyomo has split. Throws for an unknown name. */
  find(name: string): readonly number[] {
    const position = this.live.get(name);
    if (position !== undefined && this.names[position] === name) return [position];
    const structure: Structure = { rowNames: this.names, columnNames: this.names };
    this.index ??= new NameIndex(structure, this.kind);
    this.known ??= new Map();
    const found = this.known.get(name) ?? this.index.find(String(name));
    this.known.set(name, found);
    return found;
  }
}

/** The finders of one shape. */
export interface Finders {
  readonly rows: Finder;
  readonly columns: Finder;
}

/** The number that a name stands for, from what `find` gave. NaN if there are no numbers. */
export function numberAt(numbers: Float64Array | null | undefined, at: readonly number[]): number {
  if (!numbers) return NaN;
  return at.length === 1 ? numbers[at[0]] : numbers[at[0]] + numbers[at[1]];
}
