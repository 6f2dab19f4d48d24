import { AssumptionError, InputError, LpfoldError, type Place, StructureError } from "@lpfold/core";
import type { FinishedRun } from "./timed-session.js";

/** An error as plain data, since copying one to another thread loses its class. */
interface Failure {
  readonly name: string;
  readonly message: string;
  readonly place?: Place;
  readonly stack?: string;
}

/** What comes back for a run. */
export type Reply<Result> = FinishedRun<Result> | { readonly failure: Failure };

const INPUT_ERRORS = [InputError, StructureError, AssumptionError];

export function failedReply(error: unknown): { readonly failure: Failure } {
  if (error instanceof InputError) {
    return { failure: { name: error.name, message: error.reason, place: error.place } };
  }
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  return { failure: { name: error instanceof LpfoldError ? "LpfoldError" : name, message, stack } };
}

/** Throws the reply's failure, as the error that it was. */
export function openReply<Result>(reply: Reply<Result>): FinishedRun<Result> {
  if (!("failure" in reply)) return reply;
  const { name, message, place, stack } = reply.failure;
  if (place)
    throw new (INPUT_ERRORS.find((kind) => kind.name === name) ?? InputError)(message, place);
  if (name === "LpfoldError") throw new LpfoldError(message);
  throw Object.assign(new Error(message), { name, stack });
}
