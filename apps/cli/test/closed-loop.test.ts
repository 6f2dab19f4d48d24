import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { beforeAll, describe, expect, test } from "vitest";
import { HAS_REDIS, kill, startRedis, withRedis } from "../../../packages/jobs/test/redis.js";
import { feedLp, workspace } from "./cli.js";

const { path, save, start } = workspace();

beforeAll(() => save("feed.lp", feedLp(4)));

/** `ask` writes one line, and resolves with the next line that comes back. */
function converse(flags = "") {
  const { child, ended } = start(`solve feed.lp --scenarios - --json${flags}`);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function ask(line) {
    child.stdin.write(`${typeof line === "string" ? line : JSON.stringify(line)}\n`);
    return JSON.parse((await lines.next()).value);
  }
  return { child, ended, ask };
}

/** Each need is made from the last answer. */
async function steer(ask) {
  let need = 2;
  for (let step = 0; step < 20; step++) {
    const { objective } = await ask({ need });
    expect(objective).toBeCloseTo(3 * need - 1.5, 9);
    need = 1.5 + (objective % 5);
  }
}

describe.concurrent("JSON Lines on standard input", () => {
  test("are answered one by one, and a bad line spoils no other", async () => {
    const { child, ended, ask } = converse(" --out loop.csv");
    expect(await ask("{oops")).toMatchObject({ status: "error", proved: false });
    await steer(ask);
    expect((await ask({ "rhs:nede": 1 })).message).toMatch(/standard input, line 22.*"need"/);
    expect(await ask({ id: "dear", "cost:rye": 4, day: "=Mon" })).toMatchObject({
      id: "dear",
      objective: 13,
      labels: { day: "=Mon" },
    });
    expect(readFileSync(path("loop.csv"), "utf8")).toMatch(/\ndear,optimal,13,.*=Mon.*\n$/);
    expect(await ask({})).toMatchObject({ objective: 10.5 });
    child.stdin.end();
    expect((await ended).status).toBe(2);
  });

  test.each(["SIGINT", "SIGTERM"])("%s ends the wait for a line", async (signal) => {
    const { child, ended, ask } = converse(` --out ${signal}.parquet`);
    await ask({ need: 2 });
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, stderr: "Stopped after 1 instance.\n" });
    expect(readFileSync(path(`${signal}.parquet`), "latin1")).toMatch(/optimal.*PAR1$/s);
  });
});

describe.skipIf(!HAS_REDIS)(withRedis("JSON Lines on a queue"), () => {
  test("are answered one by one, by a worker that learns", async (context) => {
    const { url } = await startRedis(context);
    const worker = start(`worker --threads 1 --redis ${url}`);
    context.onTestFinished(() => kill(worker.child));
    const { child, ended, ask } = converse(` --redis ${url}`);
    await steer(ask);
    expect((await ask({ need: 3 })).route).toBe("projected");
    child.stdin.end();
    expect((await ended).status).toBe(0);
  });
});
