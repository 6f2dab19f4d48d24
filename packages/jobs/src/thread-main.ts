// What a thread runs. It serves one batch, whose job and setup it is started with.
import { deserialize, serialize } from "node:v8";
import { workerData } from "piscina";
import { TimedSession } from "./timed-session.js";
import type { Job } from "./job.js";
import { failedReply, type Reply } from "./reply.js";

async function openSession(): Promise<TimedSession<unknown, unknown>> {
  const { module, setup } = workerData as { module: string; setup: unknown };
  const job = ((await import(module)) as { default: Job<unknown, unknown, unknown> }).default;
  return TimedSession.open(job, setup);
}

let session: Promise<TimedSession<unknown, unknown>> | undefined;
let last: Promise<unknown> = Promise.resolve();

async function work(items: readonly unknown[]): Promise<Reply<unknown>> {
  const open = await (session ??= openSession());
  return items.length > 0 ? open.work(items) : { result: null, count: 0, msPerItem: undefined };
}

/**
 * Does one run after another. A run of no items only waits for the session to open. One that comes
 * as bytes is answered in bytes, which spares a queue's worker the unpacking for all its threads.
 */
export default function serve(run: readonly unknown[] | Uint8Array): Promise<unknown> {
  const packed = run instanceof Uint8Array;
  last = last
    .then(() => work(packed ? (deserialize(run) as unknown[]) : run))
    .catch(failedReply)
    .then((reply) => (packed ? serialize(reply) : reply));
  return last;
}
