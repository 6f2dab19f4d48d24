import { EXIT } from "../exit.js";
import { counted, duration, grouped } from "../render/text.js";
import type { Outcome } from "./answer.js";

/** Standard error names this many bad instances. Their records name them all. */
export const MOST_NAMED = 10;

/** The outcomes of some instances, counted. It is plain data, so that it can cross threads. */
export interface Counts {
  instances: number;
  badInput: boolean;
  totalMs: number;
  readonly statuses: Map<string, number>;
  readonly routes: Map<string, number>;
  /** The messages of the first errors. */
  readonly messages: string[];
}

export function noCounts(): Counts {
  const maps = { statuses: new Map(), routes: new Map() };
  return { instances: 0, badInput: false, totalMs: 0, messages: [], ...maps };
}

const increase = (counts: Map<string, number>, key: string, by: number = 1): void =>
  void counts.set(key, (counts.get(key) ?? 0) + by);

export function count(counts: Counts, id: string, outcome: Outcome): void {
  const badInput = "badInput" in outcome;
  counts.instances++;
  increase(counts.statuses, outcome.status);
  counts.badInput ||= badInput;
  if (!badInput && outcome.status !== "error") {
    increase(counts.routes, outcome.route);
    counts.totalMs += outcome.ms;
  } else if (counts.messages.length < MOST_NAMED) {
    counts.messages.push(badInput ? outcome.message : `${id}: ${outcome.message}`);
  }
}

const listed = (counts: Map<string, number>): string =>
  Array.from(counts, ([name, n]) => `${grouped(n)} ${name}`).join(", ");

/** Adds up the runs of a batch, for its closing summary and exit status. */
export class Tally {
  instances = 0;
  errors = 0;
  private badInput = false;
  private totalMs = 0;
  private readonly statuses = new Map<string, number>();
  private readonly routes = new Map<string, number>();

  add({ instances, badInput, totalMs, statuses, routes }: Counts): void {
    this.instances += instances;
    this.errors += statuses.get("error") ?? 0;
    this.badInput ||= badInput;
    this.totalMs += totalMs;
    for (const [status, n] of statuses) increase(this.statuses, status, n);
    for (const [route, n] of routes) increase(this.routes, route, n);
  }

  exitStatus(): number {
    if (this.badInput) return EXIT.badInput;
    return this.errors > 0 ? EXIT.failed : EXIT.ran;
  }

  summary(): string[] {
    const solved = this.instances - this.errors;
    const lines = [`${counted(this.instances, "instance")}: ${listed(this.statuses)}.`];
    if (solved === 0) return lines;
    const each = solved > 1 ? `, or ${duration(this.totalMs / solved)} an instance` : "";
    return [
      ...lines,
      `Routes: ${listed(this.routes)}.`,
      `Solving took ${duration(this.totalMs)}${each}.`,
    ];
  }
}
