import type { Basis, Changes, Family, Lp, Scenario, Solver, Template } from "@lpfold/core";
import { applySlotMap, packNumbers, slotMapOf, slotsOf, viewNumbers } from "@lpfold/core/internal";
import { CoreWatch, cpuMs } from "./core-watch.js";
import {
  type BaselineRun,
  isGivenUp,
  type Outcome,
  type RaceOptions,
  raceSimplex,
  type Simplex,
} from "./race.js";

/** Without a time limit, a warm solve is given up after this many cold solves' time, or seconds. */
const STALL = { coldSolves: 3, seconds: 2 };
/** How many instances are tried for an optimal basis to start from. */
const START_TRIES = 5;
/** A solver is several times slower at first, until it has been compiled in earnest. */
const WARM_UP = { cpuMs: 1500, afterStartMs: 700, passes: 10 };

/** The process's CPU time from which each solver counts as warmed up. */
const warmFrom = new WeakMap<Solver, number>();

export interface BaselineOptions extends RaceOptions {
  readonly solver: Solver;
  /** Solved first, untimed, so that the first timed solve is warm too. */
  readonly primer: Scenario;
  /** Seconds for any solve. */
  readonly timeLimit?: number;
  /** Seconds for a warm solve. By default `timeLimit`, or else only a stall is cut short. */
  readonly warmLimit?: number;
  /** A basis to start from, which saves a cold solve. */
  readonly basis?: Basis | null;
  /** Whether to wait until the solver's code is optimised. Default true. */
  readonly warmsUp?: boolean;
  readonly onSolved?: (done: number) => void;
}

/** Gives each instance as a whole LP, in arrays that the next one overwrites. */
export function instanceMaker(template: Template): (scenario: Scenario) => Lp {
  const slots = slotsOf(template.base);
  const numbers = packNumbers(template.base, slots);
  return ({ values }) => {
    applySlotMap(slotMapOf(template), values, numbers);
    return viewNumbers(template.base, numbers);
  };
}

function changesOf(template: Template): Changes {
  const { lower, constant, entries, length } = slotsOf(template.base);
  const reaches = (from: number, to: number): boolean =>
    slotMapOf(template).slot.some((slot) => slot >= from && slot < to);
  return {
    costs: reaches(0, lower),
    bounds: reaches(lower, constant),
    matrix: reaches(entries, length),
  };
}

/** An instance from the family's end with its optimal basis, and how long a cold solve took. */
function findStart(
  { template, scenarios }: Family,
  { solver, timeLimit, basis, primer }: BaselineOptions,
): { scenario: Scenario; basis?: Basis; seconds: number } {
  if (basis) return { scenario: primer, basis, seconds: 0 };
  const lpOf = instanceMaker(template);
  let seconds = 0;
  for (const scenario of scenarios.slice(-START_TRIES).reverse()) {
    const session = solver.open();
    const started = performance.now();
    const { status } = session.solve(lpOf(scenario), undefined, timeLimit);
    seconds = (performance.now() - started) / 1000;
    const found = session.getBasis();
    session.dispose();
    if (status === "optimal") return { scenario, basis: found, seconds };
  }
  return { scenario: scenarios[0], seconds };
}

/**
 * The rival: one persistent model, only changed numbers sent, the last basis kept and the solution
 * read back, by the faster of dual and primal simplex. Making each instance's LP is not timed. An
 * instance that is given up counts as the time limit at most, and the next starts from a good basis.
 */
export async function runWarm(
  family: Family,
  options: BaselineOptions,
): Promise<BaselineRun & { readonly coreShare: number }> {
  const { solver, primer, timeLimit, algorithm: only, warmsUp = true, onSolved } = options;
  const lpOf = instanceMaker(family.template);
  const changes = changesOf(family.template);
  const began = cpuMs();
  const start = findStart(family, options);
  const givenLimit = options.warmLimit ?? timeLimit;
  const limit = givenLimit ?? Math.max(STALL.seconds, STALL.coldSolves * start.seconds);
  // Computing the pricing weights can outlast a fixed limit. To give up there would lose them for good.
  const untimedLimit = Math.min(
    timeLimit ?? Infinity,
    Math.max(limit, STALL.coldSolves * start.seconds),
  );
  /** How long it takes to begin at a given basis, and the sessions that must do so again. */
  let setUpSeconds = 0;
  const recovering = new Set<Simplex>();
  const sessions = {
    dual: solver.open({ algorithm: "dual" }),
    primal: solver.open({ algorithm: "primal" }),
  };
  const watch = new CoreWatch();
  let furthest = 0;

  async function solveBlock(algorithm: Simplex, from: number, to: number): Promise<Outcome[]> {
    const session = sessions[algorithm];
    const outcomes: Outcome[] = [];
    for (const scenario of family.scenarios.slice(from, to)) {
      const lp = lpOf(scenario);
      const started = performance.now();
      const grace = recovering.delete(algorithm) && givenLimit === undefined ? setUpSeconds : 0;
      const { status, objective } = session.solve(lp, changes, limit + grace);
      outcomes.push({ status, objective, ms: Math.min(performance.now() - started, 1000 * limit) });
      if (status === "failed") await solver.ready();
      furthest = Math.max(furthest, from + outcomes.length);
      onSolved?.(furthest);
      if (!isGivenUp(status)) continue;
      session.setBasis(start.basis);
      recovering.add(algorithm);
      break;
    }
    return outcomes;
  }

  try {
    const algorithms: readonly Simplex[] = only ? [only] : ["dual", "primal"];
    const { scenarios } = family;
    for (const session of algorithms.map((algorithm) => sessions[algorithm])) {
      // Two untimed solves, as the first that pivots from a given basis computes its pricing weights.
      // A limit on a solve from a given basis would change how HiGHS prices.
      session.setBasis(start.basis);
      const started = performance.now();
      session.solve(lpOf(start.scenario), undefined, start.basis ? undefined : limit);
      setUpSeconds = Math.max(setUpSeconds, (performance.now() - started) / 1000);
      if (!warmFrom.has(solver)) {
        warmFrom.set(solver, Math.max(began + WARM_UP.cpuMs, cpuMs() + WARM_UP.afterStartMs));
      }
      const warmAt = warmsUp ? (warmFrom.get(solver) as number) : 0;
      for (let i = 0; i < WARM_UP.passes * scenarios.length && cpuMs() < warmAt; i++) {
        const { status } = session.solve(
          lpOf(scenarios[i % scenarios.length]),
          changes,
          untimedLimit,
        );
        if (isGivenUp(status)) session.setBasis(start.basis);
      }
      const { status } = session.solve(lpOf(primer), undefined, untimedLimit);
      if (isGivenUp(status)) session.setBasis(start.basis);
    }
    watch.start();
    const run = await raceSimplex(scenarios.length, solveBlock, options);
    watch.stop();
    return { ...run, coreShare: watch.share };
  } finally {
    for (const session of Object.values(sessions)) session.dispose();
  }
}

/** Times solves from scratch, on instances spread over the family, until the budget is spent. */
export function runCold(
  { template, scenarios }: Family,
  { solver, timeLimit }: BaselineOptions,
  most: number,
  budgetMs: number,
): number[] {
  const lpOf = instanceMaker(template);
  const count = Math.min(most, scenarios.length);
  const times: number[] = [];
  for (let t = 0, spent = 0; t < count && spent < budgetMs; t++) {
    const lp = lpOf(scenarios[Math.floor((t * scenarios.length) / count)]);
    const started = performance.now();
    const session = solver.open();
    session.solve(lp, undefined, timeLimit);
    times.push(performance.now() - started);
    session.dispose();
    spent += times[t];
  }
  return times;
}
