import { InputError, type Place } from "../errors.js";
import type { Lp, Structure } from "../lp.js";
import { type Target, targetName } from "../target.js";
import { NameIndex } from "./name-index.js";

/**
 * What a name does with its value: see `valueOfTarget`. Within one instance, `fix` and `off`
 * overrule a `set` of the same number, so they are applied last.
 */
export interface Setting {
  /** The same for every way to write it. */
  readonly name: string;
  readonly kind: "set" | "fix" | "off";
  readonly targets: readonly Target[];
}

/** What one of a setting's targets becomes, or undefined if it stays as it is. */
export function valueOfTarget(setting: Setting, target: Target, value: number): number | undefined {
  if (setting.kind !== "off") return value;
  if (value === 0) return undefined;
  if (value === 1) return target.kind === "rowlb" ? -Infinity : Infinity;
  throw new InputError(`"${setting.name}" must be 1 to switch the row off, or 0, but is ${value}`);
}

/** A setting, or how to word its fault, which can take long. */
type Reading = Setting | (() => string);

const PREFIX = /^\s*(cost|lb|ub|rhs|rowlb|rowub|coef|constant|fix|off)\s*:/i;

/** Whether the text starts as a target does, whatever follows. */
export function hasTargetPrefix(text: string): boolean {
  return PREFIX.test(text);
}

/** The one home of the rules by which users name the numbers of an LP. */
export class Names {
  readonly rows: NameIndex;
  readonly columns: NameIndex;
  private readonly lp: Structure | Lp;

  /** `positions` of the names are found when first needed, unless they are given. */
  constructor(
    lp: Structure | Lp,
    positions?: Record<"row" | "column", ReadonlyMap<string, number>>,
  ) {
    this.lp = lp;
    this.rows = new NameIndex(lp, "row", positions?.row);
    this.columns = new NameIndex(lp, "column", positions?.column);
  }

  /**
   * Reads a target, `fix:COLUMN`, `off:ROW` or a bare name. Gives undefined for text with no prefix
   * that names no row or column, and throws for any other that has not exactly one meaning.
   */
  setting(text: string, place?: Place): Setting | undefined {
    const reading = this.read(text);
    if (typeof reading === "function") throw new InputError(reading(), place);
    return reading;
  }

  /** As `setting`, but undefined in place of an error. */
  find(text: string): Setting | undefined {
    const reading = this.read(text);
    return typeof reading === "function" ? undefined : reading;
  }

  /** Whether the text has a target's prefix, or is the name of a row or column. */
  knows(text: string): boolean {
    return hasTargetPrefix(text) || this.readBare(text.trim()) !== undefined;
  }

  private read(text: string): Reading | undefined {
    const prefix = PREFIX.exec(text);
    if (!prefix) return this.readBare(text.trim());
    const kind = prefix[1].toLowerCase() as Target["kind"] | "fix" | "off";
    const name = text.slice(prefix[0].length).trim();
    if (kind === "constant") {
      return name === "" ? this.set({ kind }) : () => `"${text}": constant: takes no name`;
    }
    if (kind === "coef") return this.readCoefficient(text, name);
    const ofColumn = kind === "cost" || kind === "lb" || kind === "ub" || kind === "fix";
    const index = ofColumn ? this.columns : this.rows;
    const matches = index.matches(name);
    if (matches.length !== 1) return () => `"${text}": ${index.fault(name)}`;
    const found = matches[0];
    if (kind === "fix") {
      const targets = (["lb", "ub"] as const).map((side) => ({ kind: side, column: found[0] }));
      return { name: `fix:${this.lp.columnNames[found[0]]}`, kind, targets };
    }
    if (ofColumn) return this.set({ kind, column: found[0] });
    if (kind === "off") {
      const targets = found.flatMap((row) =>
        (["rowlb", "rowub"] as const).map((side) => ({ kind: side, row })),
      );
      return { name: `off:${found.map((row) => this.lp.rowNames[row]).join()}`, kind, targets };
    }
    if (kind === "rhs" && found.length > 1) return () => mayMean(text, name, ["rowlb", "rowub"]);
    return this.set({ kind, row: found[kind === "rowub" ? found.length - 1 : 0] });
  }

  /** A column has a cost and two bounds, so only a row with one right-hand side can stand bare. */
  private readBare(name: string): Reading | undefined {
    const rows = this.rows.matches(name);
    const kinds = this.columns.matches(name).length > 0 ? ["cost", "lb", "ub", "fix"] : [];
    if (rows.length > 1) return () => this.rows.fault(name);
    if (rows.length === 1) {
      const [row, second] = rows[0];
      if (second === undefined) kinds.push("rhs");
      if (second !== undefined || !this.hasOneSide(row)) kinds.push("rowlb", "rowub");
      if (kinds.length === 1) return this.set({ kind: "rhs", row });
    }
    return kinds.length === 0 ? undefined : () => mayMean(name, name, kinds);
  }

  private hasOneSide(row: number): boolean {
    if (!("rowLower" in this.lp)) return true;
    const [lower, upper] = [this.lp.rowLower[row], this.lp.rowUpper[row]];
    return lower === upper || !Number.isFinite(upper - lower);
  }

  /** Names may hold colons, so every colon is tried as the one between row and column. */
  private readCoefficient(text: string, rest: string): Reading {
    let found: Target[] | undefined;
    let fault: (() => string) | undefined;
    let hasRow = false;
    for (let colon = rest.indexOf(":"); colon >= 0; colon = rest.indexOf(":", colon + 1)) {
      const rowName = rest.slice(0, colon).trim();
      const rows = this.rows.matches(rowName);
      if (rows.length !== 1) {
        fault ??= () => `"${text}": ${this.rows.fault(rowName)}`;
        continue;
      }
      const columnName = rest.slice(colon + 1).trim();
      const columns = this.columns.matches(columnName);
      if (columns.length === 1) {
        if (found) return () => `"${text}" names more than one entry`;
        found = rows[0].map((row) => ({ kind: "coef", row, column: columns[0][0] }));
      } else if (!hasRow) fault = () => `"${text}": ${this.columns.fault(columnName)}`;
      hasRow = true;
    }
    if (!found) return fault ?? (() => `"${text}": write coef:ROW:COLUMN`);
    const name = found.map((target) => targetName(target, this.lp)).join();
    return { name, kind: "set", targets: found };
  }

  private set(target: Target): Setting {
    return { name: targetName(target, this.lp), kind: "set", targets: [target] };
  }
}

function mayMean(text: string, name: string, kinds: readonly string[]): string {
  const meanings = kinds.map((kind) => `"${kind}:${name}"`).join(" or ");
  return `"${text}" can mean more than one number; did you mean ${meanings}?`;
}

/** Gives undefined for text with no target prefix, and throws for an unknown row or column. */
export type TargetParser = (text: string, place?: Place) => Target | undefined;

/**
 * Reads the text form of targets. Letter case in the prefix and stray spaces do not matter. `fix:`
 * and `off:` stand for several targets, and so give undefined.
 */
export function targetParser(structure: Structure): TargetParser {
  const names = new Names(structure);
  return (text, place) => {
    if (!hasTargetPrefix(text) || /^\s*(fix|off)/i.test(text)) return undefined;
    const targets = names.setting(text, place)?.targets ?? [];
    if (targets.length > 1) throw new InputError(`"${text}" names more than one entry`, place);
    return targets[0];
  };
}
