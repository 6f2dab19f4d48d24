import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { medianUsage, timeCli, type Usage } from "./cli-process.js";
import { GRID_TRAINING, gridFamily, type StoredFamily, sourceWords } from "./field/families.js";
import { figure, table } from "./markdown.js";

const RUNS = 3;

/** The median run of a command on one thread, and the mean `ms` of the records that it printed. */
async function timeCommand(
  words: readonly string[],
  folder: string,
): Promise<Usage & { meanMs: number }> {
  const out = join(folder, "records.jsonl");
  const runs: (Usage & { meanMs: number })[] = [];
  while (runs.length < RUNS) {
    const usage = await timeCli([...words, "--threads", "1", "--json"], out);
    const lines = readFileSync(out, "utf8").trim().split("\n");
    const total = lines.reduce((sum, line) => sum + (JSON.parse(line) as { ms: number }).ms, 0);
    runs.push({ ...usage, meanMs: total / lines.length });
  }
  return medianUsage(runs);
}

async function measure(family: StoredFamily, folder: string): Promise<number[]> {
  const model = join(folder, "model.lpfold");
  const source = sourceWords(family);
  const { training } = family;
  const learn = ["learn", ...source, "--range", `1:${training}`, "--out", model];
  const solve = ["solve", ...source, "--range", `${training + 1}:`];
  const learning = await timeCommand(learn, folder);
  const withModel = await timeCommand([...solve, "--model", model], folder);
  const without = await timeCommand(solve, folder);
  const year = await timeCommand(["solve", ...source, "--model", model], folder);
  return [
    learning.seconds,
    withModel.seconds,
    without.seconds,
    withModel.meanMs,
    without.meanMs,
    year.megabytes,
  ];
}

/** Learns and solves each grid family through the built command line, in fresh processes. */
export async function benchCommands({ data }: { readonly data?: string }): Promise<string> {
  if (!data) return "Skipped, as it needs --data.";
  const folder = mkdtempSync(join(tmpdir(), "lpfold-bench-"));
  const rows: string[][] = [];
  try {
    for (const name of Object.keys(GRID_TRAINING) as (keyof typeof GRID_TRAINING)[]) {
      const figures = await measure(gridFamily(data, name), folder);
      rows.push([name, ...figures.map((value) => figure(value))]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const header = [
    "Family",
    "`learn`, s",
    "`solve`, s",
    "Without a model, s",
    "Mean `ms`",
    "Mean `ms` without a model",
    "Whole year, MB",
  ];
  return table(header, rows);
}
