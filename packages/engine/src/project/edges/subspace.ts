import {
  type Basis,
  BasisStatus,
  type EdgeProjection,
  type LpData,
  type Solver,
  type SolverResult,
  type SolverSession,
} from "@lpfold/core";
import { type BasisReader, type Checker, TOLERANCE } from "@lpfold/core/internal";
import { BOUNDS, CHANGES, COSTS, EVERYTHING, MATRIX } from "../../load/changes.js";
import type { Prices } from "../../prove/drafts.js";
import type { Loader } from "../../load/loader.js";
import { checkWork } from "../../route/work.js";
import type { Subspace, Widening } from "../subspace.js";
import { PriceCache } from "./price-cache.js";
import { Reduction } from "./reduction.js";
import { EdgeWidening } from "../../widen/widening.js";

/** What instances with no optimum have added is dropped once it is this share of all, and this many. */
const REGRETTED_SHARE = 0.25;
const LEAST_REGRETTED = 48;
/** A tableau whose building touches more cells than this is not built afresh to sharpen it. */
const MOST_REBUILT = 2e8;
/** The share of the largest value by which a tableau that has not been rebuilt is usually off. */
const TABLEAU_NOISE = 5e-14;

/** The projection, or else its bare basis, from which widening takes what fits. */
function withinLimit(projection: EdgeProjection, mostCells: number): EdgeProjection {
  const { basis, kept } = projection;
  const rows = kept.filter((v) => basis[v] === BasisStatus.basic).length;
  const fits = rows * (kept.length - rows) <= mostCells;
  return fits ? projection : { ...projection, kept: new Int32Array(0) };
}

/** A subspace of simplex edges, which widens until it holds the optimum. */
export class EdgeSubspace implements Subspace {
  readonly widening: Widening;
  readonly reader: BasisReader = {
    noise: TABLEAU_NOISE,
    isBasic: (v) => this.isBasic(v),
    ratesOf: (v) => this.reduction.ratesOf(v),
  };
  /** Whether widening has been refused for want of room since the last `rebase`. */
  isFull = false;
  isNearOptimum = false;
  private readonly checker: Checker;
  private readonly solver: Solver;
  private readonly mostCells: number;
  private readonly reduction: Reduction;
  private readonly cache: PriceCache;
  private readonly reducedDuals: Float64Array;
  private session: SolverSession | undefined;
  /** What has changed since the reduced LP was last projected, and since it was last solved. */
  private unprojected = EVERYTHING & ~MATRIX;
  private unsolved = EVERYTHING;
  private readonly restarts: boolean;
  private start: Basis = new Uint8Array(0);
  private rounds = 0;
  private solverWork = 0;
  /** Whether this instance has been sharpened. */
  private isSharp = false;
  /** The variables that this instance has added, and those that instances with no optimum did. */
  private readonly added: number[] = [];
  private regretted: number[] = [];

  static bytes(lp: LpData): number {
    return Reduction.bytes(lp) + PriceCache.bytes(lp) + 8 * lp.matrix.rows;
  }

  /** The reduced LP is not widened beyond `mostCells` rows × columns. */
  constructor(loader: Loader, solver: Solver, projection: EdgeProjection, mostCells: number) {
    const { checker } = loader;
    this.checker = checker;
    this.solver = solver;
    this.restarts = projection.start === "reference";
    this.mostCells = mostCells;
    this.reduction = new Reduction(loader, withinLimit(projection, mostCells));
    this.cache = new PriceCache(checker);
    this.reducedDuals = checker.arena.reals(checker.lp.matrix.rows);
    this.widening = new EdgeWidening(checker, this.reduction, {
      keep: (variables) => this.keep(variables),
      regret: () => {
        this.regretted = this.regretted.concat(this.added);
      },
    });
  }

  /** How many variables it keeps. */
  get size(): number {
    const { rows, columns } = this.reduction.lp.matrix;
    return rows + columns;
  }

  get work(): number {
    return this.solverWork + this.reduction.work;
  }

  get dust(): number {
    return this.isSharp ? TOLERANCE.dust : TOLERANCE.coarseDust;
  }

  project(changed: number): boolean {
    if (this.added.length > 0) this.review();
    this.isSharp = this.isNearOptimum = false;
    this.rounds = 0;
    if (changed & (COSTS | MATRIX)) this.cache.clear();
    if (changed & COSTS) this.reduction.dualMap.forgetCosts();
    if (changed & MATRIX && this.reduction.projectMatrix()) this.dispose();
    this.unprojected |= changed & MATRIX ? EVERYTHING : changed;
    if (this.restarts) this.session?.setBasis(this.referenceStart());
    const { rows, columns } = this.reduction.lp.matrix;
    return rows * columns <= this.mostCells && this.catchUp();
  }

  solve(timeLimit: number, workLimit?: number): SolverResult {
    this.catchUp();
    this.session ??= this.openSession();
    const changes = CHANGES[this.unsolved];
    this.unsolved = 0;
    const result = this.session.solve(this.reduction.lp, changes, timeLimit, workLimit);
    this.solverWork += result.work ?? 0;
    this.isNearOptimum = this.isSharp && result.status === "optimal";
    // Any route pays for one check.
    if (this.rounds++ > 0) this.solverWork += checkWork(this.checker.lp);
    return result;
  }

  lift(result: SolverResult): void {
    this.reduction.lift(result.values, true, this.checker.values);
  }

  /** Builds the tableau afresh at its basis if that is quick, and takes fewer values for dust. */
  sharpen(): boolean {
    const { rows, columns } = this.reduction.lp.matrix;
    const basis = this.isSharp ? undefined : this.session?.getBasis();
    if (!basis) return false;
    if (rows * columns * Math.min(rows, columns) <= MOST_REBUILT) this.session?.setBasis(basis);
    this.isSharp = true;
    return true;
  }

  liftPrices({ duals }: SolverResult): Prices {
    const { checker, reduction, reducedDuals } = this;
    reducedDuals.set(duals);
    const key = checker.arena.kernels.fingerprint(
      duals.length,
      reduction.rowVariable.byteOffset,
      reducedDuals.byteOffset,
    );
    let prices = this.isSharp ? undefined : this.cache.find(key);
    if (!prices) {
      prices = this.cache.claim(key);
      reduction.liftDuals(
        checker.lp.cost,
        duals,
        checker.lp.sense === "min" ? 1 : -1,
        prices.duals,
        !this.isSharp,
      );
      checker.price(prices.all);
    }
    return prices;
  }

  liftRay({ status, ray }: SolverResult): Float64Array | undefined {
    if (!ray) return undefined;
    const { rows, columns } = this.checker.lp.matrix;
    const lifted = new Float64Array(status === "infeasible" ? rows : columns);
    if (status === "infeasible") this.reduction.liftDuals(undefined, ray, 1, lifted);
    else this.reduction.lift(ray, false, lifted);
    return lifted;
  }

  basis(): Basis | undefined {
    const { columnVariable, rowVariable, lp } = this.reduction;
    const { rows, columns } = lp.matrix;
    const basis = this.reduction.basis.slice();
    if (columns === 0) return basis;
    const reduced = this.session?.getBasis();
    if (reduced?.length !== rows + columns) return undefined;
    for (let t = 0; t < columns; t++) basis[columnVariable[t]] = reduced[t];
    for (let t = 0; t < rows; t++) basis[rowVariable[t]] = reduced[columns + t];
    return basis;
  }

  projection(): EdgeProjection {
    return { ...this.reduction.projection(), ...(this.restarts && { start: "reference" }) };
  }

  /** Exchanges the subspace for another. */
  rebase(projection: EdgeProjection): void {
    this.reduction.rebase(withinLimit(projection, this.mostCells));
    this.isFull = false;
    this.regretted = [];
    this.unprojected |= COSTS | BOUNDS;
    this.dispose();
  }

  dispose(): void {
    this.session?.dispose();
    this.session = undefined;
    this.start = new Uint8Array(0);
    this.cache.clear();
  }

  private isBasic(variable: number): boolean {
    const { basis, isKept, columnVariable, rowVariable } = this.reduction;
    const wasBasic = basis[variable] === BasisStatus.basic;
    const reduced = isKept[variable] ? this.session?.getBasis() : undefined;
    if (!reduced) return wasBasic;
    const place = wasBasic
      ? columnVariable.length + rowVariable.indexOf(variable)
      : columnVariable.indexOf(variable);
    return reduced[place] === BasisStatus.basic;
  }

  /** The same rows often make instance after instance infeasible, so they stay while they are few. */
  private review(): void {
    this.added.length = 0;
    if (this.regretted.length <= Math.max(LEAST_REGRETTED, REGRETTED_SHARE * this.size)) return;
    const regretted = new Set(this.regretted);
    const projection = this.projection();
    this.rebase({ ...projection, kept: projection.kept.filter((v) => !regretted.has(v)) });
  }

  /** The reduced LP's basis of rows alone, which is the reference basis of the whole. */
  private referenceStart(): Basis {
    const { basis, columnVariable, lp } = this.reduction;
    const { rows, columns } = lp.matrix;
    if (this.start.length === rows + columns) return this.start;
    this.start = new Uint8Array(columns + rows).fill(BasisStatus.basic);
    for (let t = 0; t < columns; t++) this.start[t] = basis[columnVariable[t]];
    return this.start;
  }

  private openSession(): SolverSession {
    const session = this.solver.open({ rays: true });
    session.setBasis(this.referenceStart());
    this.unsolved = EVERYTHING;
    return session;
  }

  private catchUp(): boolean {
    const { reduction } = this;
    if (this.unprojected & BOUNDS && !reduction.projectBounds()) {
      return this.keep(reduction.restless()) && this.catchUp();
    }
    if (this.unprojected & COSTS) reduction.projectCosts();
    this.unsolved |= this.unprojected;
    this.unprojected = 0;
    return true;
  }

  private keep(variables: number[]): boolean {
    const { basis, lp } = this.reduction;
    const rows = variables.filter((v) => basis[v] === BasisStatus.basic).length;
    const cells = (lp.matrix.rows + rows) * (lp.matrix.columns + variables.length - rows);
    if (cells > this.mostCells) {
      this.isFull = true;
      return false;
    }
    this.reduction.keep(Int32Array.from(variables));
    for (const v of variables) this.added.push(v);
    this.unprojected |= COSTS | BOUNDS;
    return true;
  }
}
