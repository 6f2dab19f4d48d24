import { rm } from "node:fs/promises";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { homeFolder } from "../folder/paths.js";
import { LIMITS } from "../limits.js";
import { faultOf, Refusal } from "../refusal.js";
import type { RunData, RunMessage } from "../threads/run.js";
import type { Progress, RunView } from "../views.js";
import { newRecord, saveRecord } from "./keep.js";
import type { RunRecord } from "./record.js";
import type { RunRequest } from "./request.js";

const SCRIPT = new URL("../threads/run.js", import.meta.url);

interface Job {
  readonly request: RunRequest;
  record: RunRecord;
  progress?: Progress;
  worker?: Worker;
  /** The last write of the record. Each waits for the one before it. */
  saved: Promise<unknown>;
  ending?: Promise<void>;
}

function recordFor(request: RunRequest): RunRecord {
  const { kind, family, model, ...rest } = { family: undefined, model: undefined, ...request };
  const settings = Object.fromEntries(
    Object.entries(rest).map(([name, value]) => [
      name,
      Array.isArray(value) ? value.join(", ") : (value as string | number | boolean | undefined),
    ]),
  );
  if (request.kind !== "generate") {
    return { ...newRecord(kind, "dashboard", settings), family, model };
  }
  const generated = { ...settings, base: family };
  const next = request.training ? "learn" : request.solve ? "solve" : "generate";
  return newRecord(next, "dashboard", generated);
}

/** Runs long work in order, each run in a thread of its own, which a cancel ends at once. */
export class Runner {
  private readonly root: string;
  private readonly jobs = new Map<string, Job>();
  private closed = false;

  constructor(root: string) {
    this.root = root;
  }

  /** The runs that are waiting or working. */
  live(): RunView[] {
    return Array.from(this.jobs.values(), ({ record, progress }) => ({ ...record, progress }));
  }

  async start(request: RunRequest): Promise<string> {
    if (this.jobs.size > LIMITS.waitingRuns) {
      const reason = `${LIMITS.waitingRuns} runs are waiting already; cancel one, or try again later`;
      throw new Refusal(429, reason);
    }
    const record = recordFor(request);
    const job: Job = { request, record, saved: saveRecord(this.root, record) };
    this.jobs.set(record.id, job);
    try {
      await job.saved;
    } catch (error) {
      this.jobs.delete(record.id);
      throw error;
    } finally {
      this.advance();
    }
    return record.id;
  }

  /** Resolves once the thread has stopped and the record says so. */
  async cancel(id: string): Promise<void> {
    const job = this.jobs.get(id);
    if (!job) throw new Refusal(409, "this run is neither waiting nor working");
    await this.end(job, { state: "cancelled" });
  }

  /** Resolves once a run that is ending has been written. */
  async settle(id: string): Promise<void> {
    await this.jobs.get(id)?.ending;
  }

  async close(): Promise<void> {
    this.closed = true;
    const jobs = [...this.jobs.values()];
    await Promise.all(jobs.map((job) => this.end(job, { state: "interrupted" })));
  }

  private advance(): void {
    const [job] = this.jobs.values();
    if (this.closed || !job || job.worker || job.ending) return;
    const workerData: RunData = { root: this.root, id: job.record.id, request: job.request };
    const fail = (error: string): void => void this.end(job, { state: "failed", error });
    job.worker = new Worker(SCRIPT, { workerData, execArgv: [] })
      .on("message", (message: RunMessage) => {
        if (job.ending) return;
        if ("progress" in message) job.progress = message.progress;
        else if ("update" in message) this.update(job, message.update);
        else if ("error" in message) fail(message.error);
        else void this.end(job, { state: "done" });
      })
      .on("error", (error) => fail(faultOf(error, this.root).message))
      .on("exit", () => fail("the run's thread ended without a result"));
    this.update(job, { state: "running" });
  }

  private update(job: Job, change: Partial<RunRecord>): void {
    const record = { ...job.record, ...change };
    job.record = record;
    job.saved = job.saved.catch(() => {}).then(() => saveRecord(this.root, record));
    job.saved.catch((error: unknown) => {
      const cause = faultOf(error, this.root).message;
      process.emitWarning(`the record of run ${record.id} cannot be written: ${cause}`);
    });
  }

  private end(job: Job, change: Partial<RunRecord>): Promise<void> {
    const { id } = job.record;
    job.ending ??= (async () => {
      await job.worker?.terminate();
      job.progress = undefined;
      this.update(job, { ...change, finished: new Date().toISOString() });
      const staged = homeFolder(this.root, "staging").then((folder) =>
        rm(join(folder, id), { recursive: true, force: true }),
      );
      await Promise.allSettled([job.saved, staged]);
      this.jobs.delete(id);
      this.advance();
    })();
    return job.ending;
  }
}
