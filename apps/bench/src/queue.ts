import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type BenchFamily, prepareFamilies, startCli, timeCli } from "./cli-process.js";
import { figure, table } from "./markdown.js";

/** Bytes a second, each way, on a link of 10 Gbit/s. */
const LINK = 1.25e9;

/** What a batch took. `bytes` is what Redis received, which it also sends on. */
type Cost = Record<"seconds" | "clientCpu" | "redisCpu" | "bytes" | "runs", number>;

async function freePort(): Promise<string> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return `${port}`;
}

function untilItSays(child: ChildProcess, words: RegExp): Promise<void> {
  return new Promise((resolve, reject) => {
    let log = "";
    child.stderr?.resume();
    child.on("exit", () => reject(new Error(`${child.spawnfile} ended early:\n${log}`)));
    child.stdout?.setEncoding("utf8").on("data", (text: string) => {
      if (words.test((log += text))) resolve();
    });
  });
}

function readCounters(port: string): Pick<Cost, "redisCpu" | "bytes" | "runs"> {
  const info = execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", port, "info", "all"]).toString();
  const read = (name: string): number =>
    Number(new RegExp(`^${name}([\\d.]+)`, "m").exec(info)?.[1] ?? 0);
  return {
    redisCpu: read("used_cpu_sys:") + read("used_cpu_user:"),
    bytes: read("total_net_input_bytes:"),
    // The client pops one reply for each run.
    runs: read("cmdstat_blpop:calls="),
  };
}

function minus<Counters extends Partial<Cost>>(more: Counters, less: Counters): Counters {
  const names = Object.keys(more) as (keyof Cost)[];
  return Object.fromEntries(
    names.map((name) => [name, (more[name] ?? 0) - (less[name] ?? 0)]),
  ) as Counters;
}

async function costOf(words: readonly string[], port: string): Promise<Cost> {
  const before = readCounters(port);
  const usage = await timeCli([...words, "--json", "--redis", `redis://127.0.0.1:${port}`]);
  return {
    ...minus(readCounters(port), before),
    seconds: usage.seconds,
    clientCpu: usage.cpuSeconds,
  };
}

/** The cost of the instances alone is that of a batch less that of its first instance. */
async function measure(
  title: string,
  family: BenchFamily,
  instances: number,
  words: readonly string[],
  port: string,
): Promise<string[]> {
  const start = await costOf(["solve", ...family.source(1), ...words], port);
  const whole = await costOf(["solve", ...family.source(instances + 1), ...words], port);
  const { seconds, clientCpu, redisCpu, bytes, runs } = minus(whole, start);
  console.error(`${family.name}, ${title}: done`);
  return [
    `${family.name}, ${title}`,
    figure(start.bytes / 1000, 2),
    ...[instances, 1000 * seconds, bytes / 1000, 1000 * redisCpu, 1000 * clientCpu].map((total) =>
      figure(total / runs, 2),
    ),
    ...[redisCpu, bytes / LINK, clientCpu].map((busy) => figure(seconds / busy, 2)),
  ];
}

/** Runs batches on a Redis of its own with one worker thread, and says how many it could feed. */
export async function benchQueue({ data }: { readonly data?: string }): Promise<string> {
  if (spawnSync("redis-server", ["--version"]).status !== 0)
    return "Skipped, as it needs redis-server.";
  const folder = mkdtempSync(join(tmpdir(), "lpfold-bench-"));
  const port = await freePort();
  const redis = spawn("redis-server", [
    "--port",
    port,
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--dir",
    folder,
  ]);
  let worker: ChildProcess | undefined;
  try {
    await untilItSays(redis, /ready to accept/i);
    worker = startCli(["worker", "--redis", `redis://127.0.0.1:${port}`, "--threads", "1"]);
    await untilItSays(worker, /serves/);
    const { large, small } = await prepareFamilies(data, folder);
    const header = [
      "`solve --json`",
      "Setup, kB",
      "Instances a run",
      "T: run, ms",
      "B: run, kB",
      "R: Redis, ms",
      "C: client, ms",
      "Threads for Redis's core",
      "Threads for 10 Gbit/s",
      "Threads for one client",
    ];
    return table(header, [
      await measure("`--no-learn`", large, large.hours / 2, ["--no-learn"], port),
      await measure("model", large, 15 * large.hours, large.model, port),
      await measure(
        "model, `--values`",
        large,
        large.hours / 2,
        [...large.model, "--values"],
        port,
      ),
      await measure("model", small, 60 * small.hours, small.model, port),
    ]);
  } finally {
    worker?.kill("SIGKILL");
    redis.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  }
}
