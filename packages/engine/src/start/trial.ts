import type { SolverResult } from "@lpfold/core";
import type { Simplex } from "@lpfold/solver-sparse/internal";
import type { Contest } from "./contest.js";
import type { Places } from "./places.js";

/** A challenger is stopped at this multiple of the leader's work, and charged more. */
const PATIENCE = 2.5;
const STOPPED = 1.5;
/** Updates wear the factors by this share of a factorisation: for a pivot, and for changed entries. */
const WEAR = { pivot: 0.015, entries: 0.3 };
/** From a basis at hand, taking an instance in costs this share of computing values and prices. */
const AT_HAND = 0.4;
/** Over a long run the last basis tends to grow denser than it does in a contest. */
const DRIFT = 1.2;

interface Terms {
  readonly meanWork: number;
  readonly entriesVary: boolean;
  readonly mostWork: number;
  readonly deadline: number;
}

/** What the last solve would have saved, had the simplex not left that basis for other ways. */
function costOfReturning(simplex: Simplex, pivots: number, entriesVary: boolean): number {
  const { factorWork, startWork } = simplex;
  if (factorWork === 0) return 0;
  const wear = WEAR.pivot * pivots + (entriesVary ? WEAR.entries : 0);
  const recomputed = entriesVary ? 0 : (1 - AT_HAND) * (startWork - factorWork);
  return Math.max(0, 1 - wear) * factorWork + recomputed;
}

const isFinished = ({ status }: SolverResult): boolean => status !== "limit" && status !== "failed";

/** Solves one instance in every way that is left. The simplex ends on a finished solve if any was. */
export function holdTrial(
  contest: Contest,
  simplex: Simplex,
  places: Places,
  { meanWork, entriesVary, mostWork, deadline }: Terms,
): { result: SolverResult; leaderWork: number; searchWork: number } {
  const { leader, ways, chains } = contest;
  const last = simplex.position();
  let [leaderWork, searchWork] = [0, 0];
  let found = last.basis;
  let result!: SolverResult;
  // The leader sets the others' limit.
  for (const way of [leader, ...ways.filter((each) => each !== leader)]) {
    const isChain = way.rule === "last";
    const patience = PATIENCE * Math.max(meanWork, leaderWork);
    if (isChain) simplex.resume(chains.get(way) ?? last);
    const { work: began, pivots } = simplex;
    places.go(way.rule, isChain ? undefined : last.basis);
    searchWork += places.work;
    const limit = way === leader ? mostWork : Math.min(mostWork, patience);
    result = simplex.solve(way.algorithm === "dual", limit, deadline);

    let work = simplex.work - began + places.work;
    if (isChain)
      work = DRIFT * (work - costOfReturning(simplex, simplex.pivots - pivots, entriesVary));
    // A start where the simplex already stood found the instance taken in, and shows no saving.
    if (way.rule !== "usual" && simplex.factorWork === 0) work = Math.max(work, leaderWork);
    if (way === leader) leaderWork = work;
    contest.record(way, isFinished(result) ? work : STOPPED * Math.max(work, patience));
    if (isFinished(result)) found = simplex.basis().slice();
    if (isChain && result.status === "optimal") chains.set(way, simplex.position());
  }
  if (!isFinished(result)) {
    simplex.setBasis(found);
    result = simplex.solve(true, mostWork, deadline);
  }
  return { result, leaderWork, searchWork };
}
