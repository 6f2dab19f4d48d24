import { setImmediate } from "node:timers/promises";
import type { SolveOptions } from "@lpfold/engine";
import { answerWithRetry } from "@lpfold/engine/answering";
import { formatRecord } from "@lpfold/io";
import { z } from "zod";
import { LIMITS } from "../limits.js";
import { parseJson, Refusal } from "../refusal.js";
import type { Engines, Loaded } from "./engines.js";
import type { Row } from "./row.js";

/** A long batch lets other requests in this often. */
const TURN_MS = 5;

/** Instances are checked one by one, so that a bad one spoils no other. */
const solveRequest = z
  .strictObject({
    model: z.string().max(1000).optional(),
    family: z.string().max(1000).optional(),
    instance: z.unknown().optional(),
    instances: z.array(z.unknown()).optional(),
    values: z.boolean().default(false),
    explain: z.boolean().default(false),
    reducedCosts: z.boolean().default(false),
    gap: z.number().min(0).optional(),
    approximate: z.boolean().optional(),
    timeLimit: z.number().positive().max(LIMITS.batchSeconds).default(LIMITS.instanceSeconds),
  })
  .refine(
    ({ instance, instances }) => (instance === undefined) !== (instances === undefined),
    'give either "instance" or "instances"',
  )
  .refine(({ model, family }) => (model ?? family) !== undefined, 'give "model" or "family"');

/** What the records hold besides the usual. */
interface Wanted extends SolveOptions {
  readonly values: boolean;
}

/** The text of the row's record. */
async function solveRow(loaded: Loaded, row: Row, wanted: Wanted): Promise<string> {
  const { id, labels, numbers, fault } = row;
  let line = "";
  const outcome = await answerWithRetry(() => {
    if (fault) throw fault;
    const answer = loaded.engine.solve(numbers, wanted);
    // Written at once: after any wait, another request may have overwritten the engine's arrays.
    const unwanted = !wanted.values && { values: null, duals: null };
    line = formatRecord({ id, labels, ...answer, ...unwanted }, loaded.names);
    return answer;
  }, loaded.solvers);
  return "fault" in outcome ? formatRecord({ id, labels, ...outcome }) : line;
}

async function solveBatch(loaded: Loaded, rows: unknown[], wanted: Wanted): Promise<string[]> {
  const { names } = loaded;
  const [m, n] = [names.rowNames.length, names.columnNames.length];
  // Any instance may have a conflict that names every limit.
  const size =
    (wanted.values ? m + n : 0) + (wanted.reducedCosts ? n : 0) + (wanted.explain ? m + n : 0);
  const most = Math.max(1, Math.min(LIMITS.batchInstances, Math.floor(LIMITS.replyNumbers / size)));
  if (rows.length > most) {
    throw new Refusal(413, `this batch may have at most ${most} instances; send it in parts`);
  }
  const lines: string[] = [];
  const deadline = performance.now() + 1000 * LIMITS.batchSeconds;
  let turnStarted = performance.now();
  for (const [position, row] of rows.entries()) {
    if (performance.now() - turnStarted > TURN_MS) {
      await setImmediate();
      turnStarted = performance.now();
    }
    const read = loaded.readRow(row, position);
    if (turnStarted > deadline) {
      const message = `not tried: the batch has used up its ${LIMITS.batchSeconds} seconds`;
      lines.push(formatRecord({ id: read.id, labels: read.labels, status: "limit", message }));
    } else lines.push(await solveRow(loaded, read, wanted));
  }
  return lines;
}

/** From the text of a request to the text of its reply. docs/http.md describes both. */
export async function answerRequest(body: string, engines: Engines): Promise<string> {
  const { instance, instances, values, explain, reducedCosts, ...choice } = parseJson(
    body,
    solveRequest,
  );
  const rows = instances ?? [instance];
  const lines = await engines.use(choice, (loaded) =>
    solveBatch(loaded, rows, { values, explain, reducedCosts }),
  );
  return instances ? `{"records":[${lines.join(",")}]}` : lines[0];
}
