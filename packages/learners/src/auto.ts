import { handOverWork } from "@lpfold/engine/internal";
import { type Candidate, type Measured, meanGap, measureApproximate } from "./candidate.js";
import type { EdgeCandidate } from "./edges.js";
import { learnGuard } from "./hull-guard.js";
import { hullObstacle, measureHull, rankOptima } from "./hull.js";
import { learnStarts, measureStarts, type StartsOutcome } from "./starts.js";
import type { Study } from "./study.js";

/** Edges that take under this share of the whole LP's work need not be measured against it. */
const SECURE_LEAD = 0.2;
/** Those that take more than this may lose to starts that are learned from all instances. */
const SLIGHT_LEAD = 0.7;
/** An approximate candidate is far ahead of the warm start at the first of these that any reaches. */
const FAR_AHEAD = [25, 10, 3];
/** Each hull tried has half the points of the one before, down to this many. */
const SMALLEST_HULL = 16;
const BARE_NOTE =
  "The hull has no guard, as that would cost much of its speed. On costs far from the past ones, its answers can be far from optimal.";

function isMeasured<Some extends Candidate>(
  candidate: Some,
): candidate is Some & { readonly holdOut: Measured } {
  return candidate.holdOut !== null;
}

/** The edges, unless the held-out instances take less work as whole LPs. */
export async function chooseExact(
  study: Study,
  edges: EdgeCandidate,
  starts?: StartsOutcome,
): Promise<Candidate> {
  if (!isMeasured(edges)) return edges;
  const share = edges.holdOut.work / study.wholeWork;
  if (share < SECURE_LEAD) return edges;
  if (starts?.isHasty || (starts?.isPartial && share > SLIGHT_LEAD))
    await learnStarts(study, "starts");
  const whole = await measureStarts(study, edges.holdOut.work);
  return isMeasured(whole) ? whole : edges;
}

/** Hulls of several sizes, the largest first, each with its guard and without. */
async function hullCandidates(study: Study, edges: EdgeCandidate): Promise<Candidate[]> {
  if (hullObstacle(study)) return [];
  const ranked = rankOptima(study);
  const sizes = [ranked.length];
  while (study.options.k === undefined && sizes[0] > SMALLEST_HULL)
    sizes.unshift(Math.ceil(sizes[0] / 2));
  const { guard, addedWork } = await learnGuard(study, edges.before);
  const candidates: Candidate[] = [];
  for (const size of sizes) {
    const [points, mayGrow] = [ranked.slice(0, size), size === ranked.length];
    const bare = await measureHull(study, points, mayGrow);
    const guarded = await measureHull(study, points, mayGrow, guard);
    if (!isMeasured(bare) || !isMeasured(guarded)) continue;
    // The guard's edges have seen the outliers that it was timed on, so its own figures flatter it.
    const work = bare.holdOut.work + addedWork;
    const holdOut = { ...guarded.holdOut, work, ms: (bare.holdOut.ms * work) / bare.holdOut.work };
    candidates.unshift({ ...guarded, holdOut }, bare);
  }
  return candidates;
}

/** A few held-out instances seldom show the rare outlier, on which a bare hull is far off. */
function isBare({ projection }: Candidate): boolean {
  return projection.kind === "hull" && !projection.guard;
}

/**
 * Chooses the approximate learner and its size on the held-out instances. The paper's learners are
 * not tried: their dense reduced LPs keep every row, which leaves little lead over a warm start.
 */
export async function chooseApproximate(study: Study, edges: EdgeCandidate): Promise<Candidate> {
  const warmWork = handOverWork(study.family.template.base) + study.wholeWork;
  const loose = { ...edges, holdOut: await measureApproximate(study, edges.before) };
  const candidates = [loose, ...(await hullCandidates(study, edges))].filter(isMeasured);
  for (const factor of FAR_AHEAD) {
    const ahead = candidates.filter(({ holdOut }) => factor * holdOut.work <= warmWork);
    const [best] = ahead.sort(
      (a, b) => Number(isBare(a)) - Number(isBare(b)) || meanGap(a.holdOut) - meanGap(b.holdOut),
    );
    if (!best) continue;
    if (isBare(best)) study.notes.push(BARE_NOTE);
    return { ...best, holdOut: { ...best.holdOut, candidates: candidates.length } };
  }
  return chooseExact(study, edges);
}
