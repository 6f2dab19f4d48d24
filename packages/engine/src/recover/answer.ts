import { InputError, type Solvers } from "@lpfold/core";
import type { Answer } from "../answer.js";
import { NotLoaded } from "./deferred.js";

/** Stands for an instance that was bad input. Tell it from an `Answer` by `"fault" in outcome`. */
export interface Refused {
  readonly status: "error";
  /** The fault's message. */
  readonly message: string;
  readonly fault: InputError;
}

/** What became of one instance. */
export type Outcome = Answer | Refused;

/**
 * Calls `solve`, which reads an instance and gives it to an engine. Bad input spoils only this
 * instance: an `InputError` comes back as a refusal. Any other error is a bug, and is thrown.
 */
export function answerOnce(solve: () => Answer): Outcome {
  try {
    return solve();
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    return { status: "error", message: fault.message, fault };
  }
}

const hasFailed = (outcome: Outcome): boolean =>
  outcome.status === "error" && !("fault" in outcome);

async function retry(solve: () => Answer, { full }: Solvers): Promise<Outcome> {
  await full.ready();
  const outcome = answerOnce(solve);
  // A second abort must not fail the next instance too.
  if (hasFailed(outcome)) await full.ready();
  return outcome;
}

/**
 * As `answerOnce`, but if the solver fails, waits until it has reloaded and solves once more.
 * So too if a deferred solver is needed. Only then is the result a promise, so a loop of quick
 * instances pays for no `await`.
 */
export function answerWithRetry(solve: () => Answer, solvers: Solvers): Outcome | Promise<Outcome> {
  try {
    const outcome = answerOnce(solve);
    return hasFailed(outcome) ? retry(solve, solvers) : outcome;
  } catch (error) {
    if (!(error instanceof NotLoaded)) throw error;
    return solvers.full.ready().then(() => answerWithRetry(solve, solvers));
  }
}
