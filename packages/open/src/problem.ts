/// <reference lib="esnext.disposable" preserve="true" />
import { type Lp, LpfoldError, type Model, type Solvers } from "@lpfold/core";
import type { SolveOptions } from "@lpfold/engine";
import type { EditableEngine, Named, NewColumn, NewRow } from "@lpfold/engine/editing";
import { type Batch, type BatchOptions, type Instances, solveMany } from "./batch.js";
import type { Host } from "./host.js";
import { NamedSolution, type Solution } from "./solution.js";

/**
 * An LP that is solved again and again, and gets faster with use. Bad input throws an `InputError`
 * and leaves the problem as it was.
 */
export interface Problem extends Disposable {
  /** In the order of an answer's `values`. Added columns come last. */
  readonly columnNames: readonly string[];
  /** In the order of an answer's `duals`. Added rows come last. */
  readonly rowNames: readonly string[];
  readonly parameterNames: readonly string[];

  /** Solves with some targets or parameters changed, for this solve alone. */
  solve(changes?: Named, options?: Pick<SolveOptions, "explain">): Solution;
  /** Solves instances that each have a number for every name. A bad number spoils only its own. */
  solveMany(names: readonly string[], instances: Instances, options?: BatchOptions): Batch;
  /** Changes targets or parameters for all later solves. */
  set(changes: Named): void;

  /** Adds a row, or a list of them. */
  addRow(...rows: (NewRow | Iterable<NewRow>)[]): void;
  /** Adds a column, or a list of them. */
  addColumn(...columns: (NewColumn | Iterable<NewColumn>)[]): void;
  removeRows(...names: (string | Iterable<string>)[]): void;
  removeColumns(...names: (string | Iterable<string>)[]): void;

  /** A copy of the LP as it stands, with all lasting changes. */
  toLp(): Lp;
  /** The LP as it stands, as MPS text. */
  toMps(): string;
  /** Writes `toMps` to a file, gzipped if the path ends in `.gz`. */
  writeMps(path: string | URL): Promise<void>;
  /** What has been learned, for the option `model`. Undefined before the first optimum. */
  model(): Model | undefined;
  /** The content of a model file with what has been learned. Rejects before the first optimum. */
  modelBytes(): Promise<Uint8Array>;
  /** Writes `modelBytes` to a file. */
  saveModel(path: string | URL): Promise<void>;

  /** After an answer with the status `error`, resolves once the solver has reloaded itself. */
  ready(): Promise<void>;
  /** Frees the solvers' memory, as the end of a `using` block does. Answers stay valid. */
  dispose(): void;
}

type Many<T> = (T | Iterable<T>)[];

function listOf<T>(given: Many<T>): T[] {
  const list: T[] = [];
  for (const each of given) {
    if (typeof each !== "object" || each === null || !(Symbol.iterator in each))
      list.push(each as T);
    else for (const item of each) list.push(item);
  }
  return list;
}

export class OpenProblem implements Problem {
  private readonly engine: EditableEngine;
  private readonly solvers: Solvers;
  private readonly host: Host;

  constructor(engine: EditableEngine, solvers: Solvers, host: Host) {
    this.engine = engine;
    this.solvers = solvers;
    this.host = host;
  }

  get columnNames(): readonly string[] {
    return Object.freeze(this.engine.edit().settle().columnNames);
  }

  get rowNames(): readonly string[] {
    return Object.freeze(this.engine.edit().settle().rowNames);
  }

  get parameterNames(): readonly string[] {
    return Object.freeze(this.engine.edit().parameters.names);
  }

  solve(changes: Named = {}, options?: SolveOptions): Solution {
    return new NamedSolution(
      this.engine.solveNamed(changes, options),
      this.engine.edit().finders(),
    );
  }

  solveMany(names: readonly string[], instances: Instances, options: BatchOptions = {}): Batch {
    return solveMany(this.engine, names, instances, options);
  }

  set(changes: Named): void {
    this.engine.set(changes);
  }

  addRow(...rows: Many<NewRow>): void {
    this.engine.edit().addRows(listOf(rows));
  }

  addColumn(...columns: Many<NewColumn>): void {
    this.engine.edit().addColumns(listOf(columns));
  }

  removeRows(...names: Many<string>): void {
    this.engine.edit().remove("rows", listOf(names));
  }

  removeColumns(...names: Many<string>): void {
    this.engine.edit().remove("columns", listOf(names));
  }

  toLp(): Lp {
    return this.engine.edit().snapshot();
  }

  toMps(): string {
    return this.host.formatMps(this.toLp());
  }

  async writeMps(path: string | URL): Promise<void> {
    await this.host.writeMps(path, this.toLp());
  }

  model(): Model | undefined {
    return this.engine.model();
  }

  async modelBytes(): Promise<Uint8Array> {
    const model = this.learned();
    return (await import("@lpfold/io/model")).encodeModel(model);
  }

  async saveModel(path: string | URL): Promise<void> {
    await this.host.writeModel(path, this.learned());
  }

  ready(): Promise<void> {
    return this.solvers.full.ready();
  }

  dispose(): void {
    this.engine.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  private learned(): Model {
    const model = this.model();
    if (model) return model;
    throw new LpfoldError("nothing has been learned: that takes an optimal solve, with learn on");
  }
}
