import { InputError, type Lp, type Term } from "@lpfold/core";
import { hasTargetPrefix, type Names, type Setting } from "@lpfold/core/internal";
import { printable, quote, suggest } from "../printable.js";
import { Weight } from "./find-header.js";

export interface Parameter {
  readonly name: string;
  readonly terms: readonly Term[];
}

/** What a name in a scenario table stands for. */
export type Meaning = Setting | Parameter;

export const TARGET_FORMS = "cost:COLUMN, lb:COLUMN, ub:COLUMN, rhs:ROW or coef:ROW:COLUMN";
/** Stands for the number of a time step in a heading. */
export const STEP = "{t}";
const KEYWORD = /^(id|target|value|parameter|variable)$/i;
const LABEL_PREFIX = /^label\s*:\s*/i;
/** A stream can bring any number of names. */
const MOST_REMEMBERED = 2 ** 20;
/** A search for the nearest name is slow, and a table may have thousands of unknown ones. */
const MOST_SEARCHES = 100;

/** For text with a colon, the same text under the nearest target prefix. */
export function suggestPrefix(text: string): string {
  const colon = text.indexOf(":");
  if (colon < 0) return "";
  const kinds = ["cost", "lb", "ub", "rhs", "coef", "fix", "off"];
  return suggest(
    text,
    kinds.map((kind) => kind + text.slice(colon)),
  );
}

/** The names that a scenario table may use: the LP's, the parameters', and the user's labels. */
export class Vocabulary {
  readonly base: Lp;
  readonly parameters: ReadonlyMap<string, Parameter> | undefined;
  readonly labels: ReadonlySet<string>;
  private readonly names: Names;
  private readonly meanings = new Map<string, Meaning | null>();
  private readonly faults = new Map<string, string>();

  constructor(
    base: Lp,
    names: Names,
    parameters: ReadonlyMap<string, Parameter> | undefined,
    labels: readonly string[] = [],
  ) {
    this.base = base;
    this.names = names;
    this.parameters = parameters;
    this.labels = new Set(labels);
  }

  /** Undefined for `id`, a label that the user has named, and any name that is unknown or faulty. */
  meaningOf(name: string): Meaning | undefined {
    let meaning = this.meanings.get(name);
    if (meaning === undefined) {
      meaning = this.labels.has(name) ? null : (this.parameters?.get(name) ?? null);
      const isTaken = this.labels.has(name) || (name.length === 2 && name.toLowerCase() === "id");
      if (!isTaken) meaning ??= this.names.find(name) ?? null;
      if (this.meanings.size < MOST_REMEMBERED) this.meanings.set(name, meaning);
    }
    return meaning ?? undefined;
  }

  isId(name: string): boolean {
    return name.length === 2 && name.toLowerCase() === "id" && !this.parameters?.has(name);
  }

  /** The label's own name, if the user has said that the heading is a label. */
  labelOf(name: string): string | undefined {
    if (this.labels.has(name)) return name;
    if (!LABEL_PREFIX.test(name) || this.parameters?.has(name)) return undefined;
    return name.replace(LABEL_PREFIX, "");
  }

  /** Whether the name is meant to set a number, whatever its cells hold. */
  isExplicit(name: string): boolean {
    return !this.labels.has(name) && (hasTargetPrefix(name) || this.parameters?.has(name) === true);
  }

  /** Whether the name is a row or column under an unknown prefix, as in `of:cap`. */
  isMistyped(name: string): boolean {
    const colon = name.indexOf(":");
    return colon > 0 && !this.meaningOf(name) && this.names.knows(name.slice(colon + 1));
  }

  /** Whether the heading has a `{t}` that is no part of a name. */
  isSeries(name: string): boolean {
    return name.includes(STEP) && this.labelOf(name) === undefined && !this.meaningOf(name);
  }

  readonly weigh = (cell: string): number => {
    if (this.meaningOf(cell) || this.isSeries(cell)) return Weight.name;
    if (KEYWORD.test(cell) || this.labelOf(cell) !== undefined) return Weight.keyword;
    return this.names.knows(cell) ? Weight.faulty : Weight.none;
  };

  /** Why a name has no meaning. */
  faultOf(name: string): string {
    const known = this.faults.get(name);
    if (known !== undefined) return known;
    if (this.faults.size === MOST_SEARCHES) return `${quote(name)} names no one number of the LP`;
    const fault = this.findFault(name);
    this.faults.set(name, fault);
    return fault;
  }

  /** Why a heading without a meaning cannot stand over numbers. */
  refusalOf(name: string): string {
    if (hasTargetPrefix(name)) return this.faultOf(name);
    const ways = `add --label ${quote(name)} or name it ${quote(`label:${name}`)}`;
    const fault = this.faultOf(name);
    return `${fault}${fault.endsWith("?") ? "" : "."} To pass it through to the answers, ${ways}`;
  }

  private findFault(name: string): string {
    const { parameters, base } = this;
    try {
      this.names.setting(name);
    } catch (error) {
      if (error instanceof InputError) return printable(error.reason);
      throw error;
    }
    const nearest =
      suggestPrefix(name) || suggest(name, [...(parameters?.keys() ?? base.rowNames)]);
    const parameter = parameters ? "a parameter" : "a parameter (no parameter table was given)";
    const advice = isNear(name, nearest) ? nearest : "";
    return `${quote(name)} is not "id", a target (${TARGET_FORMS}) or ${parameter}${advice}`;
  }
}

/** `year` is no slip for `need`: a suggestion must share most of the name's letters. */
function isNear(name: string, suggestion: string): boolean {
  const letters = suggestion.slice(suggestion.indexOf('"')).toLowerCase();
  const shared = name
    .toLowerCase()
    .split("")
    .filter((letter) => letters.includes(letter));
  return 3 * shared.length >= 2 * name.length;
}
