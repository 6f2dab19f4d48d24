import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, StructureError } from "@lpfold/core";
import { describe, expect, test } from "vitest";
import { collect, job, numbers, squares, squaresOf } from "../test/batch.js";
import {
  freePort,
  HAS_REDIS,
  kill,
  PASSWORD,
  PATIENTLY,
  startRedis,
  withRedis,
} from "../test/redis.js";
import { openQueue, startWorker } from "./queue.js";

const LENGTH = 300;

/** A Redis, with workers and clients that all end with the test. */
async function scene(context, redisOptions) {
  const redis = await startRedis(context, redisOptions);
  const ending = (thing) => (context.onTestFinished(() => thing.close()), thing);
  const gate = { at: LENGTH / 2, file: join(redis.folder, "gate") };
  return {
    redis,
    gate,
    reachGate: () =>
      context.expect
        .poll(() => existsSync(gate.file) && readFileSync(gate.file, "utf8") !== "", PATIENTLY)
        .toBe(true),
    openGate: () => writeFileSync(`${gate.file}.open`, ""),
    worker: async (options) =>
      ending(await startWorker(redis.url, { jobs: [job], version: "1", threads: 1, ...options })),
    queue: async (options) =>
      ending(await openQueue(redis.url, { version: "1", wait: 60, ...options })),
    launch: (script) => {
      const file = fileURLToPath(new URL(`../test/${script}.mjs`, import.meta.url));
      const child = spawn(process.execPath, [file, redis.url], { stdio: "inherit" });
      context.onTestFinished(() => kill(child));
      return child;
    },
  };
}

describe.skipIf(!HAS_REDIS).concurrent(withRedis("a queue"), () => {
  test("gives every result once and in order, and leaves no key", async (context) => {
    const { redis, worker, queue } = await scene(context);
    await Promise.all([worker(), worker({ threads: 2 })]);
    const runner = await queue();
    const results = await collect(runner.stream(job, {}, numbers(5000)));
    expect(squaresOf(results)).toEqual(squares(5000));
    expect(new Set(results.map(({ session }) => session)).size).toBeLessThanOrEqual(3);
    const each = await collect(runner.each(job, {}, numbers(5)));
    expect(squaresOf(each.sort(([a], [b]) => a - b).map(([, result]) => result))).toEqual(
      squares(5),
    );
    await context.expect.poll(redis.keys, PATIENTLY).toEqual([]);
  });

  test("answers a source whose every item waits for the last result", async (context) => {
    const { redis, worker } = await scene(context);
    await worker();
    const runner = await openQueue(`${redis.url}/0?retryStrategy=x&family=4`, { version: "1" });
    context.onTestFinished(() => runner.close());
    let answered;
    const live = {
      isLive: true,
      async *[Symbol.asyncIterator]() {
        for (let item = 2; item < 1000; ) {
          const next = new Promise((resolve) => (answered = resolve));
          yield [item];
          item = await next;
        }
      },
    };
    const results = [];
    for await (const result of runner.stream(job, {}, live)) {
      results.push(result);
      answered(result.squares[0]);
    }
    expect(squaresOf(results)).toEqual([4, 16, 256, 65536]);
  });

  test("outlasts a worker that is killed in the middle of a run", async (context) => {
    const { redis, gate, reachGate, worker, queue, launch } = await scene(context);
    const doomed = launch("worker");
    const results = collect((await queue()).stream(job, { gate }, numbers(LENGTH)));
    await reachGate();
    expect(readFileSync(gate.file, "utf8")).toBe(`${doomed.pid}`);
    await kill(doomed);
    await worker();
    expect(squaresOf(await results)).toEqual(squares(LENGTH));
    await context.expect.poll(redis.keys, PATIENTLY).toEqual([]);
  });

  test.for([true, false])(
    "outlasts a restart of Redis (data kept: %s)",
    async (keepsData, context) => {
      const { redis, gate, reachGate, openGate, worker, queue } = await scene(context, {
        keepsData,
      });
      await worker();
      const results = collect((await queue()).stream(job, { gate }, numbers(LENGTH)));
      await reachGate();
      await redis.stop();
      openGate();
      await redis.start();
      expect(squaresOf(await results)).toEqual(squares(LENGTH));
      await context.expect.poll(redis.keys, PATIENTLY).toEqual([]);
    },
  );

  test("gives up when Redis stays away", async (context) => {
    const { redis, queue } = await scene(context);
    const runner = await queue({ wait: 1 });
    await redis.stop();
    await expect(collect(runner.stream(job, {}, [1]))).rejects.toThrow(
      /does not answer; gave up after 1 s/,
    );
  });

  test("says that there is no worker, and is served by one that comes late", async (context) => {
    const { worker, queue } = await scene(context);
    const notices = [];
    const runner = await queue({ onNotice: (notice) => notices.push(notice) });
    const results = collect(runner.stream(job, {}, [3]));
    await context.expect.poll(() => notices.join(), PATIENTLY).toMatch(/has no worker; waiting/);
    await worker();
    expect(squaresOf(await results)).toEqual([9]);
  });

  test("sends nothing to a worker of another version, and names it", async (context) => {
    const { redis, worker, queue } = await scene(context);
    await worker({ version: "2" });
    const batch = (await queue({ wait: 3 })).stream(job, {}, [3]);
    await expect(collect(batch)).rejects.toThrow(/no worker of version 1, only of 2; gave up/);
    expect(redis.keys()).toEqual([]);
  });

  test("an aborted batch leaves no key, and frees its worker", async (context) => {
    const { redis, gate, reachGate, worker, queue } = await scene(context);
    await worker();
    const [runner, controller] = [await queue(), new AbortController()];
    const results = collect(runner.stream(job, { gate }, numbers(LENGTH), controller));
    await reachGate();
    controller.abort(new Error("enough"));
    await expect(results).rejects.toThrow("enough");
    await context.expect.poll(redis.keys, PATIENTLY).toEqual([]);
    expect(squaresOf(await collect(runner.stream(job, {}, [3])))).toEqual([9]);
  });

  test("a worker wipes the batch of a client that was killed", async (context) => {
    const { redis, worker, launch } = await scene(context);
    const client = launch("client");
    await context.expect.poll(redis.keys, PATIENTLY).toContain("lpfold:batches:1");
    await kill(client);
    await worker();
    await context.expect.poll(redis.keys, PATIENTLY).toEqual([]);
  });

  test("a job's error, an unknown job and a run that kills threads each fail their batch", async (context) => {
    const { worker, queue } = await scene(context);
    await worker();
    const runner = await queue();
    const failure = (kind, setup) =>
      collect(runner.stream(kind, setup, [1])).catch((error) => error);
    const [refused, unknown, deadly] = await Promise.all([
      failure(job, { refuse: 1 }),
      failure({ ...job, name: "cube" }, {}),
      failure(job, { exitAt: 1 }),
    ]);
    expect(refused).toBeInstanceOf(StructureError);
    expect(unknown.message).toBe('a worker has no job named "cube"');
    expect(deadly.message).toMatch(/the same run was lost \d+ times/);
  });

  test("a wrong password and a full Redis are reported", async (context) => {
    const { redis, queue } = await scene(context);
    const error = await openQueue(redis.url.replace(PASSWORD, "barley"), { version: "1" }).catch(
      (caught) => caught,
    );
    expect(error.message).toMatch(/cannot be reached: WRONGPASS/);
    expect(error.message).not.toContain("barley");
    const runner = await queue();
    redis.command("CONFIG", "SET", "maxmemory", "1");
    await expect(collect(runner.stream(job, {}, [1]))).rejects.toThrow(/refused the work: .*OOM/);
  });
});

test("an unreachable Redis is named without its password", async () => {
  const address = `127.0.0.1:${await freePort()}`;
  for (const open of [openQueue, startWorker]) {
    await expect(
      open(`redis://me:${PASSWORD}@${address}`, { version: "1", jobs: [] }),
    ).rejects.toMatchObject({
      message: `Redis at ${address} cannot be reached: ECONNREFUSED`,
    });
  }
});

/** A server on loopback that does with each connection what the test says. */
async function listen({ onTestFinished }, serve) {
  const server = createServer((socket) => serve(socket.on("error", () => {})));
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

test.for(["REDISS://:P@HOST", " rediss://:P@HOST", "Rediss://:P@HOST?tls="])(
  "%s starts with a TLS handshake",
  async (form, context) => {
    const heard = [];
    const address = await listen(context, (socket) =>
      socket.once("data", (bytes) => (heard.push(bytes), socket.destroy())),
    );
    const url = form.replace("HOST", address).replace("P", PASSWORD);
    await expect(openQueue(url, { version: "1" })).rejects.toThrow(/cannot be reached/);
    expect(heard[0][0]).toBe(0x16);
    expect(Buffer.concat(heard).includes(PASSWORD)).toBe(false);
  },
);

test("a Redis that is too old is refused", async (context) => {
  const info = "redis_version:4.0.14\r\n";
  const replies = { hello: "-ERR unknown command 'HELLO'", info: `$${info.length}\r\n${info}` };
  const address = await listen(context, (socket) =>
    socket.on("data", (bytes) => {
      for (const [, name] of `${bytes}`.matchAll(/\*\d+\r\n\$\d+\r\n(\w+)/g)) {
        socket.write(`${replies[name.toLowerCase()] ?? "+OK"}\r\n`);
      }
    }),
  );
  await expect(startWorker(`redis://${address}`, { version: "1", jobs: [] })).rejects.toThrow(
    /is version 4\.0\.14; the queue needs 5 or later/,
  );
});

test("a URL of another form is refused, and not repeated", async () => {
  const address = `127.0.0.1:${await freePort()}`;
  for (const url of [
    address,
    `http://:${PASSWORD}@${address}`,
    `redis://:${PASSWORD}@${address}/x`,
    `redis://:${PASSWORD}@${address}?keyPrefix=mine:`,
  ]) {
    const error = await openQueue(url, { version: "1" }).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).not.toContain(PASSWORD);
  }
});
