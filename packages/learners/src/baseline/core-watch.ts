/** The process's CPU time, where there is such a clock. */
export function cpuMs(): number {
  type Host = { process?: { cpuUsage?(): { user: number; system: number } } };
  const usage = (globalThis as Host).process?.cpuUsage?.();
  return usage ? (usage.user + usage.system) / 1000 : performance.now();
}

/** Finds for what share of some spans of time the process had a core, and was not kept waiting. */
export class CoreWatch {
  private wall = 0;
  private cpu = 0;

  /** Times that were taken within the spans, times this, are those of a quiet machine. */
  get share(): number {
    // A coarse clock may not have moved at all.
    return this.cpu > 0 && this.cpu < this.wall ? this.cpu / this.wall : 1;
  }

  start(): void {
    this.wall -= performance.now();
    this.cpu -= cpuMs();
  }

  stop(): void {
    this.cpu += cpuMs();
    this.wall += performance.now();
  }
}
