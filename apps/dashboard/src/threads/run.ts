// The thread of one run.
import { parentPort, workerData } from "node:worker_threads";
import { faultOf } from "../refusal.js";
import type { RunRequest } from "../runs/request.js";
import type { Progress } from "../views.js";
import { type Context, loadSolvers } from "../work/context.js";
import { runGenerate } from "../work/generate.js";
import { runEvaluate, runLearn } from "../work/models.js";
import { runReproduce } from "../work/reproduce.js";
import { runSolve } from "../work/solve.js";
import { runSweep } from "../work/sweep.js";

/** Progress within one phase is sent no more often than this. */
const PROGRESS_MS = 100;

export interface RunData {
  readonly root: string;
  readonly id: string;
  readonly request: RunRequest;
}

export type RunMessage =
  | { readonly progress: Progress }
  | { readonly update: Parameters<Context["update"]>[0] }
  | { readonly error: string }
  | { readonly done: true };

function perform(request: RunRequest, context: Context): Promise<void> {
  switch (request.kind) {
    case "generate":
      return runGenerate(request, context);
    case "solve":
      return runSolve(request, context);
    case "learn":
      return runLearn(request, context);
    case "evaluate":
      return runEvaluate(request, context);
    case "sweep":
      return runSweep(request, context);
    case "reproduce":
      return runReproduce(request, context);
  }
}

const { root, id, request } = workerData as RunData;
const send = (message: RunMessage): void => parentPort?.postMessage(message);
const last = { phase: "", sentAt: 0 };

function onProgress(progress: Progress): void {
  const now = performance.now();
  if (progress.phase === last.phase && now - last.sentAt < PROGRESS_MS) return;
  Object.assign(last, { phase: progress.phase, sentAt: now });
  send({ progress });
}

try {
  onProgress({ phase: "Reading", done: 0, total: 1 });
  const solvers = await loadSolvers();
  await perform(request, { root, id, solvers, onProgress, update: (update) => send({ update }) });
  send({ done: true });
} catch (error) {
  send({ error: faultOf(error, root).message });
}
