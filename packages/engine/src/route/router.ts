import type { Basis, EdgeProjection, Template } from "@lpfold/core";
import { Checker } from "@lpfold/core/internal";
import type { Draft } from "../answer.js";
import { FullRoute } from "../hand-over/full-route.js";
import { EVERYTHING, MATRIX } from "../load/changes.js";
import { Loader } from "../load/loader.js";
import { Move } from "../load/move.js";
import type { Settings } from "../options.js";
import { vertexBasis } from "../project/edges/vertex-basis.js";
import { stageBytes } from "../project/stages.js";
import { emptyDraft, type Prices } from "../prove/drafts.js";
import { Governor } from "./governor.js";
import { Experience, NOTHING_LEARNED, type Plan } from "./plan.js";
import { type Prospect, Scout } from "./scout.js";
import { SparseRoute } from "./sparse-route.js";
import { SubspaceRoute } from "./subspace-route.js";
import { handOverWork, openingWork } from "./work.js";

/** A subspace is opened if it promises at most this share of the whole LP's work. */
const PROMISING = 0.7;
/** A subspace gives up an instance after this many of the whole LP's solves, or a moment. */
const PATIENCE = 40;
const MOMENT = 1e7;
const LONG_ENOUGH = 1e9;

/** A shape that came from an edit may not last, so its subspace must wait this many times longer. */
const SHORT_LIFE = 4;

const NO_EDGES: EdgeProjection = {
  kind: "edges",
  basis: new Uint8Array(0),
  kept: new Int32Array(0),
};

/**
 * Sends each instance of one template to the subspace, then to the sparse simplex, then to the full
 * solver, until one of them gives a checked answer. Every choice rests on counted work.
 */
export class Router {
  readonly checker: Checker;
  readonly loader: Loader;
  readonly experience: Experience;
  /** The counted work of the last instance, without its check. */
  work = 0;
  /** The mean work of solving the whole LP. What a subspace gives up is harder, and does not count. */
  wholeWork: number;
  private readonly settings: Settings;
  private readonly given: Plan;
  private readonly sparse: SparseRoute | undefined;
  private subspaces: SubspaceRoute | undefined;
  private full: FullRoute | undefined;
  private governor: Governor | undefined;
  private scout: Scout | undefined;
  /** A subspace that is opened once the solves have done as much work as opening it takes. */
  private waiting: EdgeProjection | undefined;
  private workDone = 0;
  private unseenByFull = EVERYTHING;
  private answered: { basis(): Basis | undefined } | undefined;
  private readonly lastBasis = (): Basis => this.basis();
  private readonly sparePrices = (): Prices | undefined => this.repriced();

  /** `before` is the router of the LP's earlier shape. */
  constructor(template: Template, plan: Plan, settings: Settings, before?: Router) {
    const { base } = template;
    const { projection, warmStart, starts } = plan;
    const room = stageBytes(
      base,
      projection.kind === "none" && settings.scouts ? NO_EDGES : projection,
    );
    this.settings = settings;
    this.given = plan;
    this.checker = new Checker(base, Loader.bytes(template) + room);
    this.loader = new Loader(template, this.checker);
    this.loader.changed = 0;
    this.experience = before?.experience ?? new Experience(base.matrix.columns);
    if (before && settings.sparse) this.workDone = -SHORT_LIFE * openingWork(base);
    if (settings.sparse) {
      const learned = { basis: warmStart.basis, starts };
      this.sparse = new SparseRoute(this.loader, learned, settings, before?.sparse);
    }
    this.wholeWork = this.sparse?.meanWork || handOverWork(base);
    if (projection.kind === "edges" && before && this.sparse) this.waiting = projection;
    else if (projection.kind !== "none") this.openSubspaces(projection);
    if (!this.subspaces) this.sparse?.open();
  }

  /** What a subspace of edges promises, once enough optimal bases have been seen. */
  get prospect(): Prospect | undefined {
    return this.scout?.prospect;
  }

  /** The work of a solve in a subspace of just the optima so far, or NaN while they are too few. */
  get leastSubspaceWork(): number {
    return this.scout?.leastWork ?? NaN;
  }

  /** Whether `wholeWork` can be relied on, or else is too dear to measure further. */
  get knowsWholeWork(): boolean {
    return this.sparse?.isSettled === true || this.workDone > LONG_ENOUGH;
  }

  /** Solves what the loader last loaded. `started` is when work on it began. */
  solve(started: number): Draft {
    const { checker, loader, sparse, settings } = this;
    const deadline = started + settings.timeLimitMs;
    const { changed } = loader;
    loader.changed = 0;
    this.subspaces?.note(changed);
    sparse?.note(changed);
    this.unseenByFull |= changed;
    if (this.waiting && (!sparse || this.workDone > openingWork(checker.lp))) {
      this.openSubspaces(this.waiting);
    }

    const subspaces = this.governor?.resting ? undefined : this.subspaces;
    this.work = 0;
    this.answered = subspaces;
    let draft = subspaces?.solve(deadline, this.patience(), this.sparePrices);
    let prices: Prices | undefined;
    if (!draft) {
      draft = this.solveWhole(deadline, subspaces?.nearOptimum());
      if (subspaces) draft.route = "full";
      else this.wholeWork = sparse?.meanWork || this.wholeWork;
      if (draft.status === "optimal")
        prices = (this.answered === sparse ? sparse : this.full)?.prices;
    }
    if (subspaces && draft.values) subspaces.learnFrom(draft, prices, this.lastBasis);
    this.work += (subspaces?.work ?? 0) + checker.preciseWork;
    checker.preciseWork = 0;
    this.workDone += this.work;
    this.governor?.record(this.work, this.wholeWork);
    if (settings.scouts) this.learnFrom(draft, changed);
    draft.ms = performance.now() - started;
    return draft;
  }

  /** A basis of the last answer, which must have had a point. */
  basis(): Basis {
    return this.answered?.basis() ?? vertexBasis(this.checker);
  }

  /** The plan as the solves have left it. */
  plan(): Plan {
    const { warmStart } = this.given;
    const projection = this.projection();
    const { basis, starts } = this.sparse?.learned() ?? { ...warmStart, starts: this.given.starts };
    const fallback = projection.kind === "edges" ? projection.basis : null;
    return {
      projection,
      warmStart: { ...warmStart, basis: basis ?? fallback },
      ...(starts && { starts }),
    };
  }

  /** The router of an LP with other rows or columns. `from` gives each variable's old number, or -1. */
  reshape(template: Template, from: Int32Array): Router {
    const { columns, variables } = this.checker;
    const move = new Move(from, template.base.matrix.columns, columns, variables - columns);
    const isHandedOn = this.sparse?.handOn(move);
    const { warmStart, starts } = isHandedOn ? { warmStart: this.given.warmStart } : this.plan();
    const basis = this.answered?.basis() ?? (isHandedOn ? this.sparse?.basis() : warmStart.basis);
    const plan = {
      projection: move.projection(this.projection()),
      warmStart: { algorithm: warmStart.algorithm, basis: basis ? move.basis(basis) : null },
      starts: starts && move.starts(starts),
    };
    this.dispose();
    this.experience.follow(move);
    const router = new Router(template, plan, this.settings, this);
    this.checker.arena.release();
    return router;
  }

  dispose(): void {
    this.subspaces?.dispose();
    this.full?.dispose();
  }

  private projection(): Plan["projection"] {
    return this.subspaces?.projection() ?? this.waiting ?? NOTHING_LEARNED.projection;
  }

  private openSubspaces(projection: Plan["projection"]): void {
    this.subspaces = new SubspaceRoute(this.loader, projection, this.settings);
    this.waiting = undefined;
    if (this.settings.adaptive) this.governor = new Governor(this.wholeWork);
  }

  private patience(): number {
    return this.governor && this.sparse ? MOMENT + PATIENCE * this.wholeWork : Infinity;
  }

  private solveWhole(deadline: number, start?: Basis): Draft {
    const { sparse, checker } = this;
    let draft = sparse?.solve(deadline, start);
    this.work += sparse?.work ?? 0;
    const gaveUp = sparse ?? this.answered;
    this.answered = sparse;
    if (draft) return draft;
    if (sparse && performance.now() >= deadline) return emptyDraft("limit");
    this.full ??= new FullRoute(this.settings.solvers.full, checker, this.given.warmStart);
    this.answered = this.full;
    draft = this.full.solve(this.unseenByFull, deadline, gaveUp?.basis());
    this.unseenByFull = 0;
    this.work += handOverWork(checker.lp);
    if (draft.status === "optimal") sparse?.adopt(this.basis());
    return draft;
  }

  /** The last duals of the whole LP, priced under the present costs and matrix. */
  private repriced(): Prices | undefined {
    const prices = this.sparse?.prices;
    if (!prices) return this.full?.reprice();
    this.checker.price(prices.all);
    return prices;
  }

  /** Looks for a subspace while there is none. Without the sparse simplex, any is worth a try. */
  private learnFrom({ status, values }: Draft, changed: number): void {
    const { sparse, checker } = this;
    this.experience.add(status === "optimal" ? values : null);
    if (status !== "optimal" || this.subspaces || this.waiting) return;
    if (!sparse) {
      this.waiting = { ...NO_EDGES, basis: this.basis() };
      return;
    }
    if (this.workDone < Scout.WORTH_WATCHING * checker.variables) return;
    const scout = (this.scout ??= new Scout(this.loader));
    if (!scout.wants(this.work)) return;
    scout.observe(this.basis(), sparse.pivots, (changed & MATRIX) !== 0);
    const { prospect } = scout;
    if (this.settings.training !== undefined || !prospect || !this.knowsWholeWork) return;
    if (prospect.work < PROMISING * this.wholeWork) this.waiting = prospect.projection;
  }
}
