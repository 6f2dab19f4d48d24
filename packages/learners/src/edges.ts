import type { Basis, EdgeProjection } from "@lpfold/core";
import { type Router, StatusSets } from "@lpfold/engine/internal";
import { type Candidate, measureExact } from "./candidate.js";
import { DEAREST_WORK } from "./starts.js";
import type { Study } from "./study.js";
import { solveTraining } from "./training-set.js";

/** The reference basis is the most typical of about this many, spread over the training set. */
const SAMPLED_BASES = 48;
/** Solves start at the reference basis if that takes this share of the work from the last basis. */
const CLEARLY_LESS = 0.95;
/** That is not tried if optima are this many times farther from it than from the one before. */
const TOO_FAR = 1.6;

/** The subspace of the whole set, measured on the held-out instances as it took them in. */
export interface EdgeCandidate extends Candidate {
  /** The subspace without the held-out instances. */
  readonly before: EdgeProjection;
}

/** The basis that agrees most with the others, variable by variable. */
function mostTypical(bases: readonly Basis[]): Basis {
  const votes = new Int32Array(4 * bases[0].length);
  for (const basis of bases) {
    for (let v = 0; v < basis.length; v++) votes[4 * v + basis[v]]++;
  }
  const scores = bases.map((basis) => {
    let score = 0;
    for (let v = 0; v < basis.length; v++) score += votes[4 * v + basis[v]];
    return score;
  });
  return bases[scores.indexOf(Math.max(...scores))];
}

/** In how many variables two bases differ. */
function distance(a: Basis, b: Basis): number {
  let count = 0;
  for (let v = 0; v < a.length; v++) if (a[v] !== b[v]) count++;
  return count;
}

/**
 * Learns by solving: the subspace starts empty at one optimal basis and widens as the instances
 * demand, which is faster than solving them in full and breaks no tie without need. What is kept
 * in the end is the variables whose status differed between optima. The first `solved` instances
 * have been solved as whole LPs; where that is very dear, up to half of the set is not solved again.
 */
export async function learnEdges(study: Study, solved: number = 0): Promise<EdgeCandidate> {
  const first = study.warmStart.basis as Basis;
  const seen = new StatusSets(first.length);
  const sampled: Basis[] = [];
  const { length } = study.training;
  const from = study.wholeWork < DEAREST_WORK ? 0 : Math.min(solved, length >> 1);
  const stride = Math.ceil((length - from) / SAMPLED_BASES);
  for await (const run of solveTraining(study, from, stride)) {
    seen.merge(run.statuses);
    sampled.push(...run.bases);
  }
  const reference = sampled.length > 0 ? mostTypical(sampled) : first;
  const before = seen.projection(reference);
  if (!study.starts) study.warmStart = { ...study.warmStart, basis: reference };
  const moves = { last: reference, fromLast: 0, fromReference: 0 };
  const onOptimum = (router: Router): void => {
    const basis = router.basis();
    seen.add(basis, router.checker);
    moves.fromLast += distance(basis, moves.last);
    moves.fromReference += distance(basis, reference);
    moves.last = basis;
  };
  const fromLast = await measureExact(study, before, { onOptimum });
  const restarting = { ...before, start: "reference" } as const;
  const fromReference =
    fromLast && moves.fromReference <= TOO_FAR * moves.fromLast
      ? await measureExact(study, restarting, { toBeat: CLEARLY_LESS * fromLast.work })
      : null;
  const projection = seen.projection(reference);
  return fromReference
    ? {
        method: "edges",
        projection: { ...projection, start: "reference" },
        holdOut: fromReference,
        before: restarting,
      }
    : { method: "edges", projection, holdOut: fromLast, before };
}
