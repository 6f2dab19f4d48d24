import type { Basis, Projection, SolverResult, Starts } from "@lpfold/core";
import { type BasisReader, TOLERANCE } from "@lpfold/core/internal";
import { Simplex } from "@lpfold/solver-sparse/internal";
import { liftAndCheck } from "../attempt.js";
import { BOUNDS, CHANGES } from "../load/changes.js";
import type { Loader } from "../load/loader.js";
import type { Subspace } from "../project/subspace.js";
import { allocatePrices, type Prices } from "../prove/drafts.js";
import { stallWork } from "../route/work.js";
import { Starter } from "../start/starter.js";

/** The whole LP on the sparse simplex: the subspace that leaves nothing out. */
export class WholeLp implements Subspace {
  readonly starter: Starter;
  /** Those of the last optimum. */
  readonly prices: Prices;
  /** How many pivots the last instance took. */
  pivots = 0;
  /** Where the next instance starts, if not where the starter would. */
  start: Basis | undefined;
  private readonly loader: Loader;
  private readonly simplex: Simplex;
  private readonly stallWork: number;
  private changed = 0;
  private sharpens = false;
  /** The simplex's duals, and those that `prices` came from. Most changes of bounds leave them alone. */
  private readonly given: Float64Array;
  private readonly priced: Float64Array;
  private readonly wholeRun: Int32Array;
  private arePricesStale = true;

  /** `before` is that of the LP's earlier shape. It gives up its simplex. */
  constructor(
    loader: Loader,
    learned: { readonly basis?: Basis | null; readonly starts?: Starts },
    training: number | undefined,
    before?: WholeLp,
  ) {
    const { checker } = loader;
    this.loader = loader;
    this.prices = allocatePrices(checker);
    const { rows } = checker.lp.matrix;
    this.given = checker.arena.reals(rows);
    this.priced = checker.arena.reals(rows);
    this.wholeRun = checker.arena.indices([0, 0, rows]);
    this.stallWork = stallWork(checker.lp);
    this.simplex = before?.simplex ?? new Simplex();
    this.simplex.load(checker.lp);
    this.simplex.allowRounding(checker.rigour.isSmall ? 0 : TOLERANCE.row);
    this.starter = new Starter(this.simplex, loader, learned, training, before?.starter);
  }

  get work(): number {
    return this.simplex.work + this.starter.work;
  }

  get reader(): BasisReader {
    return this.simplex;
  }

  get dust(): number {
    return this.sharpens ? 0 : TOLERANCE.dust;
  }

  project(changed: number): boolean {
    const { checker, log } = this.loader;
    const listed = log.read();
    if (listed) this.simplex.followListed(log.slots, listed);
    else this.simplex.follow(checker.lp, CHANGES[changed]);
    log.clear();
    this.changed = changed;
    this.arePricesStale ||= (changed & ~BOUNDS) !== 0;
    this.sharpens = false;
    this.pivots = 0;
    return true;
  }

  solve(timeLimit: number): SolverResult {
    const { simplex, stallWork: mostWork } = this;
    const deadline = timeLimit < Infinity ? performance.now() + 1000 * timeLimit : Infinity;
    const before = simplex.pivots;
    const result = this.sharpens
      ? simplex.sharpen(mostWork, deadline)
      : this.starter.solve(this.changed, mostWork, deadline, this.start);
    this.pivots += simplex.pivots - before;
    return result;
  }

  /** Goes to a model's usual basis, before the first instance. */
  prepare(timeLimit: number): void {
    const { checker } = this.loader;
    this.starter.prepare(this.stallWork, performance.now() + 1000 * timeLimit, (optimum) => {
      liftAndCheck(this, checker, optimum);
      checker.findSlack(this.liftPrices(optimum));
    });
  }

  sharpen(): boolean {
    return (this.sharpens = true);
  }

  lift({ values }: SolverResult): void {
    this.loader.checker.values.set(values);
  }

  liftPrices({ duals }: SolverResult): Prices {
    const { checker } = this.loader;
    const { given, priced, wholeRun } = this;
    given.set(duals);
    const { copyRuns } = checker.arena.kernels;
    const differs = copyRuns(1, wholeRun.byteOffset, given.byteOffset, priced.byteOffset, Infinity);
    if (!differs && !this.arePricesStale) return this.prices;
    this.arePricesStale = false;
    this.prices.duals.set(duals);
    checker.price(this.prices.all);
    return this.prices;
  }

  liftRay({ ray }: SolverResult): Float64Array | undefined {
    return ray;
  }

  basis(): Basis {
    return this.simplex.basis().slice();
  }

  projection(): Projection {
    return { kind: "none" };
  }

  dispose(): void {}
}
