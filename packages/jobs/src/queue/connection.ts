import { InputError, LpfoldError } from "@lpfold/core";
import { Redis } from "ioredis";

const CONNECT_MS = 5000;
const RECONNECT_MS = 250;

/** ioredis takes any of its options from a URL's query, as text. The queue sets these itself. */
const OWN_OPTIONS = [
  "lazyConnect",
  "connectTimeout",
  "disconnectTimeout",
  "maxRetriesPerRequest",
  "retryStrategy",
  "reconnectOnError",
  "enableOfflineQueue",
  "autoResubscribe",
  "stringNumbers",
];
const OLDEST_VERSION = 5;

/** No message here repeats the URL itself, which may hold a password. */
function parseUrl(text: string): URL {
  try {
    const url = new URL(text);
    const { protocol, username, password, hostname, pathname, search, hash } = url;
    decodeURIComponent(`${username}:${password}`);
    const valid = /^rediss?:$/.test(protocol) && hostname !== "" && /^(\/\d*)?$/.test(pathname);
    // A password with a bare # or ? would pass in part for the host and port.
    if (valid && !(search + hash).includes("@")) return url;
  } catch {
    // These errors hold the URL.
  }
  throw new InputError(
    "a Redis URL has the form redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for " +
      "TLS; signs in the password must be percent-encoded",
  );
}

/** Resolves with the work, or after `ms` without it. It never fails: it is for tidying up. */
export async function atMost(ms: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((resolve) => {
    timer = setTimeout(resolve, ms);
  });
  await Promise.race([work.catch(() => {}), late]);
  clearTimeout(timer);
}

/** A connection that must succeed at first. After that it reconnects, and its commands wait. */
export class Connection {
  readonly address: string;
  readonly redis: Redis;

  private constructor(url: URL) {
    const { searchParams: query } = url;
    if (query.get("keyPrefix")) {
      throw new InputError(
        "a Redis URL cannot set keyPrefix, which BullMQ does not support; " +
          "to keep queues apart, give each its own /DATABASE",
      );
    }
    for (const name of OWN_OPTIONS) query.delete(name);
    // An empty `tls` would turn off what the scheme asks for.
    if (query.get("tls") === "") query.delete("tls");
    this.address = `${url.hostname}:${url.port || 6379}`;
    // ioredis uses TLS only after "rediss://" in lower case, which is how `href` spells it.
    this.redis = new Redis(url.href, {
      lazyConnect: true,
      maxRetriesPerRequest: null,
      connectTimeout: CONNECT_MS,
      disconnectTimeout: 0,
      retryStrategy: () => RECONNECT_MS,
    });
  }

  static async open(url: string): Promise<Connection> {
    const connection = new Connection(parseUrl(url));
    let fault: string | undefined;
    connection.redis.on("error", ({ message, code }: NodeJS.ErrnoException) => {
      fault ??= code ?? message;
    });
    await atMost(CONNECT_MS, connection.redis.connect());
    if (connection.isUp && fault === undefined) {
      await connection.checkVersion();
      return connection;
    }
    connection.redis.disconnect();
    throw new LpfoldError(
      `Redis at ${connection.address} cannot be reached: ${fault ?? "no answer"}`,
    );
  }

  /** Throws if the server is too old for BullMQ. */
  private async checkVersion(): Promise<void> {
    let info = "";
    // A hosted Redis may keep INFO to itself.
    await atMost(
      CONNECT_MS,
      this.redis.info("server").then((text) => (info = text)),
    );
    const version = /^redis_version:(\S+)/m.exec(info)?.[1];
    if (version !== undefined && Number.parseInt(version, 10) < OLDEST_VERSION) {
      this.redis.disconnect();
      throw new LpfoldError(
        `Redis at ${this.address} is version ${version}; the queue needs ${OLDEST_VERSION} or later`,
      );
    }
  }

  get isUp(): boolean {
    return this.redis.status === "ready";
  }

  get database(): number {
    return this.redis.options.db ?? 0;
  }

  /** A further connection, to block or to subscribe on. */
  another(): Redis {
    return this.redis.duplicate({ lazyConnect: false }).on("error", () => {});
  }

  /** The error to show for one that Redis gave. That one may hold the command's arguments. */
  refusal(error: unknown): LpfoldError {
    if (error instanceof LpfoldError) return error;
    return new LpfoldError(
      `Redis at ${this.address} refused the work: ${(error as Error).message}`,
    );
  }
}
