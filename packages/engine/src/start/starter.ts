import type { Basis, SolverResult, Starts } from "@lpfold/core";
import { ALL_CHANGES, type Checker } from "@lpfold/core/internal";
import type { Simplex } from "@lpfold/solver-sparse/internal";
import { COSTS, MATRIX } from "../load/changes.js";
import type { Loader } from "../load/loader.js";
import type { Move } from "../load/move.js";
import { handOverWork } from "../route/work.js";
import { Contest, isSameWay, type Way } from "./contest.js";
import { findShift, HISTORY } from "./find-shift.js";
import { type Heritage, Places } from "./places.js";
import { isPooled } from "./pool.js";
import { Sampler } from "./sampler.js";
import { Schedule } from "./schedule.js";
import { holdTrial } from "./trial.js";

/** The usual instance is solved from nothing if that is at most this share of all work so far. */
const COLD_SHARE = 0.3;
/** Solves that take more than this share of a hand-over's set-up get only so many trials. */
const CHEAP_SHARE = 0.5;
const DEAR_TRIALS = 10;
const REHEARSAL_WORK = 2e6;

/** Until a contest has chosen, by what an instance changes. */
const FIRST_WAYS = {
  costs: { rule: "last", algorithm: "primal" },
  limits: { rule: "last", algorithm: "dual" },
} as const;

/** Solves each instance from the start that has cost this family the least work. */
export class Starter {
  /** The work of all but the simplex. */
  work = 0;
  /** Whether the last solve had no basis to start from. */
  wasCold = false;
  private readonly simplex: Simplex;
  private readonly checker: Checker;
  private readonly isTraining: boolean;
  private readonly schedule: Schedule;
  private places: Places | undefined;
  private readonly loader: Loader;
  private way: Way;
  private hasChosen: boolean;
  private contest: Contest | undefined;
  private history: Float32Array[] = [];
  private hasBasis: boolean;
  /** Whether the simplex stands at an optimum. */
  private settled = true;
  /** The kinds of change that instances have made. */
  private changes = 0;
  private coldWork = Infinity;
  private readonly sampler: Sampler;
  private readonly isReshaped: boolean;
  private heritage: Heritage | undefined;
  private readonly needsHome: boolean;

  /**
   * The simplex holds the checker's LP. In `training`, that many solves are to come, and each is
   * added to the pool. `before` is the starter of the LP's earlier shape.
   */
  constructor(
    simplex: Simplex,
    loader: Loader,
    { basis, starts }: { readonly basis?: Basis | null; readonly starts?: Starts },
    training: number | undefined,
    before?: Starter,
  ) {
    this.simplex = simplex;
    this.loader = loader;
    this.checker = loader.checker;
    this.isTraining = training !== undefined;
    this.schedule = before?.schedule ?? new Schedule(starts?.work, training);
    const heritage = before?.heritage;
    this.way = starts ?? (heritage && before.way) ?? FIRST_WAYS.limits;
    this.hasChosen = starts !== undefined || (heritage !== undefined && before?.hasChosen === true);
    this.needsHome = !heritage || this.way.rule === "usual";
    this.hasBasis = Boolean(basis);
    this.sampler =
      before?.sampler ?? new Sampler(this.isTraining ? "training" : starts ? "model" : "nothing");
    this.isReshaped = before !== undefined;
    if (before) this.schedule.postpone();
    if (basis) simplex.setBasis(basis);
    if (starts ?? heritage) this.places = new Places(simplex, loader, starts ?? heritage);
  }

  /** The mean work of a solve, or NaN while none is known. */
  get meanWork(): number {
    return this.schedule.work;
  }

  /** One-off changes take two contests, as their mean work lies in rare instances. */
  get isSettled(): boolean {
    return this.schedule.isSettled(this.places?.favoursUsual ? 2 : 1);
  }

  /**
   * Goes to a model's usual basis, before the first instance. For a new model it first tries its way
   * on the base LP, briefly, and shows `rehearse` any optimum. That compiles the code which would
   * otherwise delay the first answer.
   */
  prepare(mostWork: number, deadline: number, rehearse: (optimum: SolverResult) => void): void {
    const { simplex, places } = this;
    if (!this.hasBasis || !places || !this.needsHome) return;
    places.settleHome(mostWork, deadline);
    simplex.follow(this.checker.lp, ALL_CHANGES);
    if (this.isReshaped || !places.usualBasis) return;
    const result = this.run(this.way, Math.min(mostWork, REHEARSAL_WORK), deadline);
    if (result.status === "optimal") rehearse(result);
    places.go("usual");
  }

  /**
   * Readies what it has learned for the starter of the next shape, which is far cheaper than going
   * through `learned`. Returns false if it cannot.
   */
  handOn(move: Move): boolean {
    if (!this.hasBasis) return false;
    if (!this.places?.hasVarying) return true;
    this.heritage = this.places.heritage(move);
    return this.heritage !== undefined;
  }

  /** Goes on from an optimal basis that another solver found. */
  adopt(basis: Basis): void {
    this.simplex.setBasis(basis);
    this.hasBasis = this.settled = true;
  }

  /** A solve from a `given` basis says nothing of the ways to start, and is not counted. */
  solve(changed: number, mostWork: number, deadline: number, given?: Basis): SolverResult {
    const { simplex, schedule } = this;
    let result: SolverResult;
    this.wasCold = !this.hasBasis;
    this.changes |= changed;
    if (given) {
      simplex.setBasis(given);
      result = simplex.solve(true, mostWork, deadline);
    } else if (!this.hasBasis) {
      simplex.setBasis();
      const began = simplex.work;
      result = simplex.solve(true, mostWork, deadline);
      this.coldWork = simplex.work - began;
    } else {
      if (!this.settled && this.way.rule === "last") this.places?.go("usual");
      const { contest } = this;
      if (contest) result = this.trial(contest, mostWork, deadline);
      else {
        if (schedule.left < HISTORY) this.lookAhead(mostWork, deadline);
        const began = simplex.work + this.work;
        if (!this.hasChosen) this.way = changed === COSTS ? FIRST_WAYS.costs : FIRST_WAYS.limits;
        result = this.run(this.way, mostWork, deadline);
        schedule.record(simplex.work + this.work - began);
      }
    }
    this.settled = result.status === "optimal";
    this.hasBasis = result.status !== "failed";
    return result;
  }

  /** The checker holds a proved optimum with these prices, which took some pivots or none. */
  observe(prices: Float64Array, pivoted: boolean): void {
    const { simplex, sampler } = this;
    const { work, left } = this.schedule;
    if (!(work > 0)) return;
    // A shape that lasts for few solves leaves learning no time to pay.
    if (this.isReshaped && !this.places && left >= HISTORY) return;
    if (sampler.wantsHabits()) simplex.noteHabits(simplex.basis());
    if (!sampler.wantsForPool(work, pivoted, isPooled(this.way.rule) ? 0 : left)) return;
    const cost = this.ensurePlaces().remember(prices, work);
    this.work += cost;
    sampler.pay(cost);
  }

  /** What it has learned, and the basis that a model should start from. */
  learned(): { basis: Basis | null; starts: Starts | undefined } {
    const { rule, algorithm } = this.contest?.leader ?? this.way;
    const { work } = this.schedule;
    const { places } = this;
    const basis = places?.usualBasis ?? (this.hasBasis ? this.simplex.basis().slice() : null);
    const starts =
      places && work > 0 ? { rule, algorithm, work, ...places.stored(rule) } : undefined;
    return { basis, starts };
  }

  private ensurePlaces(): Places {
    return (this.places ??= new Places(this.simplex, this.loader));
  }

  private run({ rule, algorithm }: Way, mostWork: number, deadline: number): SolverResult {
    const { places } = this;
    if (places) {
      places.go(rule);
      this.work += places.work;
    }
    return this.simplex.solve(algorithm === "dual", mostWork, deadline);
  }

  /** Notes the instances just before a contest, and then begins it. */
  private lookAhead(mostWork: number, deadline: number): void {
    const { simplex, checker, schedule, way } = this;
    this.history.push(new Float32Array(checker.numbers));
    if (schedule.left > 0) return;
    const places = this.ensurePlaces();
    const last = simplex.position();
    if (this.history.length === HISTORY) {
      places.shift = findShift(this.history, checker.lp) ?? places.shift;
    }
    if (this.changes & MATRIX) places.noteEntries(this.history);
    this.history = [];
    // Among many optimal bases, one that is reached from nothing is the sparsest.
    if (this.coldWork < (this.isTraining ? 1 : COLD_SHARE) * simplex.work) simplex.setBasis();
    places.settleHome(mostWork, deadline);
    simplex.follow(checker.lp, ALL_CHANGES);
    simplex.resume(last);
    const { favoursUsual } = places;
    const leader: Way =
      favoursUsual && !this.hasChosen ? { rule: "usual", algorithm: way.algorithm } : way;
    const isCheap = schedule.work < CHEAP_SHARE * handOverWork(checker.lp);
    this.contest = new Contest(places.ways(leader, (this.changes & MATRIX) !== 0), {
      trials: isCheap ? schedule.trials : Math.min(schedule.trials, DEAR_TRIALS),
      isFavoured: schedule.isLearned || (favoursUsual && leader.rule === "usual"),
      isThorough: isCheap && schedule.isLastChance,
    });
  }

  private trial(contest: Contest, mostWork: number, deadline: number): SolverResult {
    const { simplex, schedule } = this;
    const entriesVary = (this.changes & MATRIX) !== 0;
    const terms = { meanWork: schedule.work, entriesVary, mostWork, deadline };
    const trial = holdTrial(contest, simplex, this.ensurePlaces(), terms);
    this.work += trial.searchWork;
    schedule.record(trial.leaderWork);
    contest.endTrial(schedule.work);
    if (contest.isOver) {
      schedule.settle(contest.work, !isSameWay(contest.leader, this.way));
      this.way = contest.leader;
      this.hasChosen = true;
      this.contest = undefined;
    }
    return trial.result;
  }
}
