import { InputError } from "@lpfold/core";
import { indexNames, NameIndex } from "@lpfold/core/internal";
import type { Addition } from "./additions.js";
import type { AxisEdit } from "./rebuild.js";

/** The names of an LP's rows, or of its columns. No position moves until `compact`. */
export class NameList {
  readonly kind: "row" | "column";
  /** Of every name that has not been removed. */
  readonly positions: Map<string, number>;
  private readonly names: string[];
  private readonly index: NameIndex;
  private removed: number[] = [];
  private added: Addition[] = [];
  /** As of the last `compact`. Answers keep this list, so it never changes. */
  private settled: readonly string[];

  constructor(kind: "row" | "column", names: readonly string[]) {
    this.kind = kind;
    this.names = [...names];
    this.settled = [...names];
    this.positions = indexNames(names, kind);
    const structure = { rowNames: this.names, columnNames: this.names };
    this.index = new NameIndex(structure, kind, this.positions);
  }

  /** The positions in use, those of removed names included. */
  get length(): number {
    return this.names.length;
  }

  /** What a name stands for, in any spelling. `context` starts the error for an unknown one. */
  find(name: string, context: string): number[] {
    const position = this.positions.get(name);
    if (position !== undefined) return [position];
    const matches = this.index.matches(String(name));
    if (matches.length === 1) return matches[0];
    throw new InputError(`${context}: ${this.index.fault(String(name))}`);
  }

  /** Adds all of the additions, or throws and adds none. */
  add(additions: readonly Addition[]): void {
    const names = additions.map(({ name }) => name);
    const taken = names.find((name) => this.positions.has(name));
    if (taken !== undefined) throw new InputError(`the LP already has a ${this.kind} "${taken}"`);
    if (names.length > 1) indexNames(names, `new ${this.kind}`);
    for (const addition of additions) {
      this.positions.set(addition.name, this.names.push(addition.name) - 1);
      this.added.push(addition);
    }
  }

  /** Removes all of the names, or throws and removes none. */
  remove(names: readonly string[]): void {
    for (const position of names.flatMap((name) => this.find(name, "cannot remove"))) {
      if (this.positions.delete(this.names[position])) this.removed.push(position);
    }
  }

  /** Closes the gaps, and says what has changed since the last call. */
  compact(): AxisEdit {
    const { added } = this;
    const to = this.removed.length > 0 ? this.closeGaps() : undefined;
    if (to || added.length > 0) this.settled = this.names.slice();
    this.added = [];
    return { added, to, names: this.settled };
  }

  private closeGaps(): Int32Array {
    const { names, positions } = this;
    const to = new Int32Array(names.length);
    for (const position of this.removed) to[position] = -1;
    let count = 0;
    for (let old = 0; old < to.length; old++) {
      if (to[old] < 0) continue;
      if (count < old) positions.set((names[count] = names[old]), count);
      to[old] = count++;
    }
    names.length = count;
    this.removed = [];
    return to;
  }
}
