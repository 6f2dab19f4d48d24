import { LpfoldError } from "@lpfold/core";
import type { Keys } from "./keys.js";
import type { Connection } from "./connection.js";

/** A lack that is over sooner, as when workers reconnect, is not worth a notice. */
const QUIET_MS = 900;
/** Of a longer time between two looks, the rest is the client's own: it was busy or suspended. */
const LONGEST_STEP_MS = 600;

export interface MonitorOptions {
  readonly version: string;
  readonly waitMs: number;
  readonly onNotice: (message: string) => void;
}

/** Times the lack of something that a batch cannot do without for long. */
class Outage {
  private readonly options: MonitorOptions;
  private lookedAt: number | undefined;
  private lackedMs = 0;
  private told = false;

  constructor(options: MonitorOptions) {
    this.options = options;
  }

  end(): void {
    this.lookedAt = undefined;
    this.lackedMs = 0;
    this.told = false;
  }

  /** Tells of the lack once, and gives an error when it has lasted too long. */
  lacking(message: string): LpfoldError | undefined {
    const { waitMs, onNotice } = this.options;
    const now = performance.now();
    const ms = (this.lackedMs += Math.min(now - (this.lookedAt ?? now), LONGEST_STEP_MS));
    this.lookedAt = now;
    if (ms >= waitMs) return new LpfoldError(`${message}; gave up after ${waitMs / 1000} s`);
    if (ms >= QUIET_MS && !this.told) {
      this.told = true;
      onNotice(`${message}; waiting up to ${waitMs / 1000} s`);
    }
    return undefined;
  }
}

/** Watches, for one batch, that Redis answers and that somebody serves the queue. */
export class Monitor {
  private readonly connection: Connection;
  private readonly keys: Keys;
  private readonly version: string;
  private readonly server: Outage;
  private readonly workers: Outage;
  private pinging = false;

  constructor(connection: Connection, keys: Keys, options: MonitorOptions) {
    this.connection = connection;
    this.keys = keys;
    this.version = options.version;
    this.server = new Outage(options);
    this.workers = new Outage(options);
  }

  /** A server that keeps the connection and answers nothing counts as lost too. */
  checkConnection(fail: (error: LpfoldError) => void): void {
    if (!this.pinging) {
      this.pinging = true;
      const answered = (): void => {
        this.pinging = false;
        this.server.end();
      };
      this.connection.redis.ping().then(answered, answered);
    }
    if (!this.connection.isUp) this.workers.end();
    const error = this.server.lacking(`Redis at ${this.connection.address} does not answer`);
    if (error) fail(error);
  }

  /** The threads that serve the queue. Throws when there have been none for too long. */
  async countThreads(): Promise<number> {
    const { threads, otherVersions } = await this.keys.countWorkers();
    if (threads > 0) {
      this.workers.end();
      return threads;
    }
    const place = `the queue on Redis at ${this.connection.address}`;
    const error = this.workers.lacking(
      otherVersions.length > 0
        ? `${place} has no worker of version ${this.version}, only of ${otherVersions.join(", ")}`
        : `${place} has no worker`,
    );
    if (error) throw error;
    return 0;
  }
}
