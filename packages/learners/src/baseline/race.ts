import type { SolverStatus } from "@lpfold/core";

export type Simplex = "dual" | "primal";

/** A solver's own, unchecked answer to one instance, and its time. */
export interface Outcome {
  readonly status: SolverStatus;
  readonly objective: number;
  readonly ms: number;
}

/** The outcome of every instance under one simplex method. */
export interface BaselineRun {
  readonly algorithm: Simplex;
  readonly outcomes: readonly Outcome[];
}

/** Solves the instances from `from` up to `to`, going on from where that method last stopped. It may stop early. */
export type SolveBlock = (algorithm: Simplex, from: number, to: number) => Promise<Outcome[]>;

export interface RaceOptions {
  /** The one simplex to time, where the other is known to be slower. */
  readonly algorithm?: Simplex;
  /** For how long the two are compared if they stay close. */
  readonly trialMs?: number;
  /** Whether the winner's outcomes so far will do, so that the other instances are left out. */
  readonly isEnough?: (outcomes: readonly Outcome[]) => boolean;
}

/** A lead of less than this may be noise. */
const NOISE_MS = 20;
/** The first few solves after a cold one can be slow by the better method, and quick by the worse. */
const FEWEST = 8;
/** Methods that are still close after this long and this many instances are alike: either will do. */
const TRIAL = { ms: 3000, instances: 30 };
/** Turns grow to this many instances, so that neither method keeps losing the processor's caches. */
const LONGEST_TURN = 64;

const totalMs = (outcomes: readonly Outcome[]): number =>
  outcomes.reduce((sum, { ms }) => sum + ms, 0);

/** The time of the first instances but for the slowest, so that one stall decides nothing. */
function usualMs(outcomes: readonly Outcome[], count: number): number {
  const first = outcomes.slice(0, count);
  return totalMs(first) - first.reduce((most, { ms }) => Math.max(most, ms), 0);
}

/** The method that has won on the instances that both have solved, if one has. */
function winnerOf(runs: Record<Simplex, readonly Outcome[]>, trialMs: number): Simplex | undefined {
  const count = Math.min(runs.dual.length, runs.primal.length);
  const [dual, primal] = [usualMs(runs.dual, count), usualMs(runs.primal, count)];
  const [faster, slower] = [Math.min(dual, primal), Math.max(dual, primal)];
  // The lead that counts as clear shrinks as a mean's error does: 2.3 at 9 instances, 1.4 at 100.
  const isClear = count >= FEWEST && slower > (1 + 4 / Math.sqrt(count)) * faster + NOISE_MS;
  const isOver = count >= TRIAL.instances && slower > trialMs;
  if (isClear || isOver) return dual <= primal ? "dual" : "primal";
  return undefined;
}

/**
 * Solves `total` instances by the faster of dual and primal simplex. The one that has taken less
 * time so far has the next turn, and the slower is dropped as soon as it is clearly so.
 */
export async function raceSimplex(
  total: number,
  solve: SolveBlock,
  { algorithm: only, trialMs = TRIAL.ms, isEnough }: RaceOptions = {},
): Promise<BaselineRun> {
  const runs: Record<Simplex, Outcome[]> = { dual: [], primal: [] };
  let winner = only;
  for (;;) {
    const algorithm = winner ?? (totalMs(runs.dual) <= totalMs(runs.primal) ? "dual" : "primal");
    const outcomes = runs[algorithm];
    const done = outcomes.length;
    if (done === total || (winner && isEnough?.(outcomes))) return { algorithm, outcomes };
    const turn = winner && !isEnough ? LONGEST_TURN : Math.min(1 + (done >> 2), LONGEST_TURN);
    outcomes.push(...(await solve(algorithm, done, Math.min(done + turn, total))));
    winner ??= winnerOf(runs, trialMs);
  }
}

export function isGivenUp(status: SolverStatus | undefined): boolean {
  return status === "limit" || status === "failed";
}
