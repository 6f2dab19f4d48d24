import type {
  InputError,
  Labels,
  Lp,
  NamedLp,
  Scenario,
  Structure,
  StructureError,
  Template,
} from "@lpfold/core";
import type { TableOptions } from "./options.js";

/** Instances `first` to `last`, counted from 1, both included. `last` may be Infinity. */
export interface Range {
  readonly first: number;
  readonly last: number;
}

/** Where the instances are. */
export interface SourceOptions extends TableOptions {
  /**
   * Files and folders of MPS and LP files, or the one base model of `scenarios`. Here and for the
   * tables, `-` is standard input.
   */
  readonly paths: readonly string[];
  /** The path of a scenario table. */
  readonly scenarios?: string;
  /** The path of a parameter table. */
  readonly parameters?: string;
  /** The instances to keep. Default all. */
  readonly range?: Range;
  /** The names that instances should have, such as a model's. The template takes their order. */
  readonly structure?: Structure;
}

/** A valid LP that does not fit the template, and must be solved on its own. */
export interface ForeignLp {
  readonly id: string;
  readonly lp: Lp;
  /** Names the file and its first difference. */
  readonly difference: StructureError;
}

/** A row or file that could not be read. */
export interface BadInstance {
  readonly id: string;
  readonly labels?: Labels;
  readonly error: InputError;
}

/**
 * A line of JSON Lines that sets a number for which the template has no input. Its `lp` is built
 * when it is read, so passing `changes` to `Engine.solve` is quicker.
 */
export interface ChangedLp extends NamedLp {
  readonly labels?: Labels;
  /** All that the line sets, by name. */
  readonly changes: Readonly<Record<string, number>>;
}

/** Tell them apart by `"error"`, `"difference"`, `"values"` and `"changes"` in the instance. */
export type Instance = Scenario | NamedLp | ChangedLp | ForeignLp | BadInstance;

/** Instances in input order, in small batches. Each iteration starts from the first again. */
export interface Source extends AsyncIterable<readonly Instance[]> {
  /** For files: the first LP that fits, with no inputs. Each `NamedLp` has its order of names. */
  readonly template: Template;
  /** Instances within the range, bad ones included. Undefined while a table is being streamed. */
  readonly count: number | undefined;
  /** The headings of the labels, in the table's order. Later lines of JSON Lines may have others. */
  readonly labelNames?: readonly string[];
  /**
   * Whether the writer of the input may be waiting for answers: JSON Lines from a pipe. Answer each
   * batch before asking for the next. Such a source can be iterated only once.
   */
  readonly isLive?: boolean;
  /** The share of the instances given so far, from 0 to 1. An estimate if `count` is unknown. */
  progress(): number;
}
