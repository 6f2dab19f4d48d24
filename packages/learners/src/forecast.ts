// The times behind the forecast. Nothing that the model does depends on them.
import type { HoldOut, Projection, Training } from "@lpfold/core";
import { checkWork } from "@lpfold/engine/internal";
import { runWarm } from "./baseline/baseline.js";
import { CoreWatch } from "./baseline/core-watch.js";
import { isGivenUp, type Outcome } from "./baseline/race.js";
import { type Measured, PRIMERS } from "./candidate.js";
import type { Study } from "./study.js";
import { variationOf } from "./variation.js";

/** From this many rows, the full solver's cold start takes far longer than all of learning. */
const LARGE = 20_000;
const MOST_TIMED = 400;
/**
 * The full solver's sample is enough once it has this many, and its mean this relative error. It
 * needs fewer if they have taken seconds, or at a stall, as recovering can take as long again.
 */
const ENOUGH = { instances: 40, error: 0.05, ifDear: 10, dearMs: 5000 };
/** The model goes round its sample so often at most, for this long and this share of learning's time. */
const LAPS = { most: 12, ms: 30, share: 0.08 };
/** What a later lap saves is mostly widening, whose counted work takes about twice as long. */
const WIDENING_PACE = 2;
/** A pass that takes this long loses little of it to compiling, and is not repeated. */
const LONG_PASS_MS = 500;
/** One of the two slowest solves is a stall if it took this many times as long as the third. */
const STALL = 3;

/**
 * Stops the optimising of the full solver's code, which has not begun, and gives how many times
 * slower that leaves it. It is then timed with no warming up.
 */
export type HoldBack = () => number;

/** Stalls are so rare and so long that those in a short sample say nothing of the next ones. */
function meanWithoutStalls(times: readonly number[]): number {
  const most = STALL * (times.toSorted((a, b) => b - a)[2] ?? Infinity);
  return times.reduce((sum, ms) => sum + Math.min(ms, most), 0) / times.length;
}

function isEnough(outcomes: readonly Outcome[]): boolean {
  const count = outcomes.length;
  if (count >= ENOUGH.ifDear && isGivenUp(outcomes[count - 1].status)) return true;
  const mean = outcomes.reduce((sum, { ms }) => sum + ms, 0) / count;
  if (count >= ENOUGH.ifDear && count * mean > ENOUGH.dearMs) return true;
  const squares = outcomes.reduce((sum, { ms }) => sum + (ms - mean) ** 2, 0);
  return count >= ENOUGH.instances && Math.sqrt(squares) / count <= ENOUGH.error * mean;
}

/**
 * The mean of each instance's middle time over several laps, as the first runs while its code is
 * compiled. What an engine saves by having met the instance before is added back.
 */
async function timeModel(
  study: Study,
  projection: Projection,
  forMs: number,
  affordable: number,
): Promise<number> {
  const { training, heldOut, starts } = study;
  // A model that remembers no instance can be timed on past ones too, where rare dear ones show.
  const remembers = projection.kind !== "none" || starts?.pool !== undefined;
  const more = remembers
    ? 0
    : Math.max(0, Math.min(training.length - PRIMERS, affordable - heldOut.length));
  const split = training.length - more;
  const sample = [...training.slice(split), ...heldOut.slice(0, MOST_TIMED)];
  const times = sample.map((): number[] => []);
  const firstWork: number[] = [];
  const router = study.open(projection);
  try {
    for (const scenario of training.slice(0, split).slice(-PRIMERS))
      await study.solve(router, scenario);
    const until = performance.now() + forMs;
    for (let lap = 0; lap < LAPS.most && (lap < 2 || performance.now() < until); lap++) {
      for (const [i, scenario] of sample.entries()) {
        const watch = new CoreWatch();
        watch.start();
        const { ms } = await study.solve(router, scenario);
        watch.stop();
        const work = router.work + checkWork(router.checker.lp);
        firstWork[i] ??= work;
        const saved = Math.max(0, firstWork[i] / work - 1);
        times[i].push(watch.share * ms * (1 + WIDENING_PACE * saved));
      }
    }
  } finally {
    router.dispose();
  }
  return meanWithoutStalls(times.map((each) => each.sort((a, b) => a - b)[(each.length - 1) >> 1]));
}

/** The mean time of the full solver's warm start on held-out instances, by `evaluate`'s method. */
async function timeWarmStart(study: Study, holdBack?: HoldBack): Promise<number> {
  const { family, training, heldOut, options } = study;
  const { costs, limits, matrix } = variationOf(family);
  const slowdown = holdBack?.() ?? 1;
  const { outcomes, coreShare } = await runWarm(
    { template: family.template, scenarios: heldOut.slice(0, MOST_TIMED) },
    {
      solver: options.solvers.full,
      primer: training[training.length - 1],
      timeLimit: options.timeLimit,
      basis: study.warmStart.basis,
      // The last basis stays dual feasible if only limits change, and primal feasible if only costs do.
      algorithm: matrix || (costs && limits) ? undefined : costs ? "primal" : "dual",
      warmsUp: !holdBack,
      trialMs: 0,
      isEnough,
    },
  );
  const finished = outcomes.filter(({ status }) => !isGivenUp(status));
  const times = (finished.length > 0 ? finished : outcomes).map(({ ms }) => ms);
  return (coreShare * meanWithoutStalls(times)) / slowdown;
}

/** Times the chosen model and the full solver on the held-out instances, if there were any. */
export async function forecast(
  study: Study,
  measured: Measured | null,
  learningMs: number,
  holdBack?: HoldBack,
): Promise<Pick<Training, "warmMs" | "holdOut">> {
  if (!measured) return { warmMs: null, holdOut: null };
  const { gaps, handOvers, ms, approximate, candidates, exactly } = measured;
  const holdOut: HoldOut = { gaps, handOvers, ms, approximate, ...(candidates && { candidates }) };
  if (study.family.template.base.matrix.rows >= LARGE) {
    study.notes.push("The warm start was not timed, as that would take far longer than learning.");
    return { warmMs: null, holdOut };
  }
  const forMs = LAPS.ms + LAPS.share * learningMs;
  const isBrief = ms * study.heldOut.length < LONG_PASS_MS;
  const affordable = Math.min(Math.floor(forMs / ms), 2 * MOST_TIMED);
  const modelMs = exactly && isBrief ? await timeModel(study, exactly, forMs, affordable) : ms;
  return { holdOut: { ...holdOut, ms: modelMs }, warmMs: await timeWarmStart(study, holdBack) };
}
