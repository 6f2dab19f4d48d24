// Runs the built command line as a user would, and accounts for the whole process.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

export const CLI: string = fileURLToPath(new URL("../../cli/dist/main.js", import.meta.url));
/** Loaded before the command, to print what it used as it exits. */
const REPORT_USAGE =
  'data:text/javascript,import{isMainThread}from"node:worker_threads";' +
  'if(isMainThread)process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

export interface Usage {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

export function startCli(words: readonly string[]): ChildProcess {
  return spawn(process.execPath, [CLI, ...words]);
}

/** Standard output goes to a file, so that no reader competes for a core. */
export async function timeCli(words: readonly string[], outFile: string = devNull): Promise<Usage> {
  const out = openSync(outFile, "w");
  const started = performance.now();
  const child = spawn(process.execPath, ["--import", REPORT_USAGE, CLI, ...words], {
    stdio: ["ignore", out, "pipe"],
  });
  closeSync(out);
  let log = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => (log += text));
  await once(child, "close");
  const seconds = (performance.now() - started) / 1000;
  if (child.exitCode !== 0) throw new Error(log);
  const usage = JSON.parse(log.slice(log.lastIndexOf("{"))) as NodeJS.ResourceUsage;
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { seconds, cpuSeconds, megabytes: usage.maxRSS / 1024 };
}

/** The run with the median wall time. */
export function medianUsage<Run extends Usage>(usages: readonly Run[]): Run {
  return [...usages].sort((a, b) => a.seconds - b.seconds)[usages.length >> 1];
}

/** A family's files, and a model learned from its start. */
export interface BenchFamily {
  readonly name: string;
  readonly hours: number;
  readonly model: readonly string[];
  /** The words of a source of that many instances. The year repeats if it must. */
  source(instances: number): string[];
}

const TRAINING = 2000;
const HOURS = 8784;

/** The words of a source of that many instances of the family in `home`, which repeat if they must. */
export function repeatedSource(
  home: string,
  instances: number,
  folder: string,
  base: string = "base.mps.gz",
): string[] {
  const table = gunzipSync(readFileSync(join(home, "scenarios.csv.gz"))).toString();
  const [header, ...rows] = table.trimEnd().split("\n");
  const file = join(folder, `scenarios-${basename(home)}-${instances}.csv`);
  const lines = Array.from({ length: instances }, (_, row) => rows[row % rows.length]);
  writeFileSync(file, `${header}\n${lines.join("\n")}\n`);
  return [join(home, base), "--scenarios", file, "--parameters", join(home, "parameters.csv")];
}

async function prepare(
  name: string,
  [home, base]: [string, string],
  folder: string,
): Promise<BenchFamily> {
  const source = (instances: number): string[] => repeatedSource(home, instances, folder, base);
  const model = join(folder, `${name}.lpfold`);
  await timeCli(["learn", ...source(TRAINING), "--threads", "1", "--out", model]);
  return { name, hours: HOURS, model: ["--model", model], source };
}

/** A large and a small family of hourly dispatch: the public ones, or else generated stand-ins. */
export async function prepareFamilies(
  data: string | undefined,
  folder: string,
): Promise<{ large: BenchFamily; small: BenchFamily }> {
  async function family(name: string, buses: number): Promise<BenchFamily> {
    if (data) return prepare(name, [join(data, "grid", name), "base.mps.gz"], folder);
    const home = join(folder, `${buses}`);
    const size = ["--buses", `${buses}`, "--bottlenecks", "20", "--count", `${HOURS}`];
    await timeCli(["generate", "dispatch", ...size, "--out", home]);
    return prepare(`dispatch-${buses}`, [home, "base.mps"], folder);
  }
  return { large: await family("texas", 2000), small: await family("rts-hour", 73) };
}
