// What is kept in Redis. Each batch is a BullMQ queue of its own, with all its keys under one prefix.
// Who is present is told by subscriptions, which end with their process and store nothing.
import { randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import type { Connection } from "./connection.js";

export const PREFIX = "lpfold";

/** Stored once for a batch. */
export interface BatchSetup {
  readonly job: string;
  readonly setup: unknown;
}

/** The data of a BullMQ job, which must be JSON: a run's number, and its items in base64. */
export interface RunRequest {
  readonly run: number;
  readonly items: string;
}

/** An entry in a batch's list of replies. */
export interface RunReply {
  readonly run: number;
  /** Encoded by the thread that did the run. */
  readonly reply: Uint8Array;
}

export const encode = (value: unknown): Buffer => serialize(value);
export const decode = (bytes: Uint8Array): unknown => deserialize(bytes);

/** The keys and channels that clients and workers of one version share. */
export class Keys {
  /** The set of the open batches. */
  readonly batches: string;
  /** The channel on which a change to that set is announced. */
  readonly news: string;
  private readonly connection: Connection;
  private readonly version: string;
  /** Channels are shared by all of a server's databases, so their names tell them apart. */
  private readonly channels: string;

  constructor(connection: Connection, version: string) {
    this.connection = connection;
    this.version = encodeURIComponent(version);
    this.channels = `${PREFIX}:${connection.database}`;
    this.batches = `${PREFIX}:batches:${this.version}`;
    this.news = `${this.channels}:news`;
  }

  setup(batch: string): string {
    return `${PREFIX}:${batch}:setup`;
  }

  replies(batch: string): string {
    return `${PREFIX}:${batch}:replies`;
  }

  /** The channel that a batch's client, or each worker that serves it, subscribes to. */
  presence(batch: string, role: "client" | "server"): string {
    return `${this.channels}:${role}:${batch}`;
  }

  /** A channel for one worker, whose name says what it offers. */
  workerChannel(threads: number): string {
    return `${this.channels}:worker:${this.version}:${threads}:${randomUUID()}`;
  }

  async isPresent(batch: string, role: "client" | "server"): Promise<boolean> {
    const [, count] = await this.connection.redis.pubsub("NUMSUB", this.presence(batch, role));
    return Number(count) > 0;
  }

  /** The threads of this version's workers, and the versions of the others. */
  async countWorkers(): Promise<{ threads: number; otherVersions: string[] }> {
    const names = await this.connection.redis.pubsub("CHANNELS", `${this.channels}:worker:*`);
    const others = new Set<string>();
    let threads = 0;
    for (const name of names) {
      const [version, count] = String(name).split(":").slice(3);
      if (version === this.version) threads += Number(count) || 0;
      else others.add(version);
    }
    return { threads, otherVersions: [...others] };
  }

  /** Deletes every key of a batch. */
  async wipe(batch: string): Promise<void> {
    const { redis } = this.connection;
    let cursor = "0";
    do {
      const [next, found] = await redis.scan(
        cursor,
        "MATCH",
        `${PREFIX}:${batch}:*`,
        "COUNT",
        1000,
      );
      if (found.length > 0) await redis.unlink(found);
      cursor = next;
    } while (cursor !== "0");
  }
}
