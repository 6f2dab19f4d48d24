// The whole `solve` command with default options, from start to exit.
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { medianUsage, repeatedSource, startCli, timeCli, type Usage } from "./cli-process.js";
import {
  agrees,
  chosen,
  fieldFamilies,
  gridFamily,
  loadFamily,
  referenceOf,
  type StoredFamily,
  sourceWords,
  verdictOf,
} from "./field/families.js";
import { type PeerOptions, warmHighsSeconds } from "./field/peers.js";
import { figure, table } from "./markdown.js";
import { geometricMean } from "./statistics.js";

const FIELD = ["scigrid-hour", "pegase-load", "yeast-knockout", "recourse-ssn"];
const RUNS = 3;
const YEARS = 20;

interface Options extends PeerOptions {
  readonly data?: string;
  readonly only?: string;
}

const times = (ratio: number): string => `**${figure(ratio)}×**`;

async function medianRun(words: readonly string[], out?: string): Promise<Usage> {
  const runs: Usage[] = [];
  while (runs.length < RUNS) runs.push(await timeCli(["solve", ...words], out));
  return medianUsage(runs);
}

/** The records that are not the reference's, which repeats if the records are more. */
function countWrong(file: string, family: StoredFamily): number {
  const reference = referenceOf(family);
  return readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => verdictOf(JSON.parse(line) as Parameters<typeof verdictOf>[0]))
    .filter((verdict, k) => !agrees(verdict, reference[k % reference.length])).length;
}

async function againstHighs(
  title: string,
  family: StoredFamily,
  words: readonly string[],
  { highs, folder }: { highs: number; folder: string },
): Promise<{ row: string[]; speedup: number }> {
  const out = join(folder, "records.jsonl");
  const { seconds, cpuSeconds } = await medianRun([...words, "--json"], out);
  const speedup = highs / seconds;
  const figures = [highs, seconds, cpuSeconds].map((each) => figure(each));
  return { row: [title, ...figures, times(speedup), `${countWrong(out, family)}`], speedup };
}

const AGAINST = ["Warm HiGHS, s", "`solve --json`, s", "Its CPU, s", "Speed-up", "Wrong"];

async function withoutModel(
  families: StoredFamily[],
  options: Options,
  folder: string,
): Promise<string> {
  const [rows, speedups]: [string[][], number[]] = [[], []];
  for (const family of families) {
    const source = sourceWords(family);
    const highs = await warmHighsSeconds(family, options);
    const { row, speedup } = await againstHighs(family.name, family, source, { highs, folder });
    for (const range of ["1:1", "1:10"]) {
      const learning = await medianRun([...source, "--range", range]);
      const plain = await medianRun([...source, "--range", range, "--no-learn"]);
      row.push(`${figure(learning.seconds, 2)} (${figure(plain.seconds, 2)})`);
    }
    rows.push(row);
    speedups.push(speedup);
  }
  const header = ["With no model", ...AGAINST, "One instance (`--no-learn`), s", "Ten, s"];
  const mean = `Geometric mean over these ${rows.length}: ${times(geometricMean(speedups))}.`;
  return `${table(header, rows)}\n\n${mean}`;
}

async function withModel(family: StoredFamily, options: Options, folder: string): Promise<string> {
  const [source, model] = [sourceWords(family), join(folder, "model.lpfold")];
  await timeCli(["learn", ...source, "--range", `1:${family.training}`, "--out", model]);
  const year = await warmHighsSeconds(family, options);
  const long = repeatedSource(family.home, YEARS * referenceOf(family).length, folder);
  const rows: string[][] = [];
  for (const [title, words, highs] of [
    ["a year", source, year],
    [`the year ${YEARS} times, on one thread`, [...long, "--threads", "1"], YEARS * year],
  ] as const) {
    const all = [...words, "--model", model];
    rows.push((await againstHighs(`${family.name}, ${title}`, family, all, { highs, folder })).row);
  }
  return table(["With a model", ...AGAINST], rows);
}

async function writing(family: StoredFamily, folder: string): Promise<string> {
  const source = sourceWords(family);
  const plain = await medianRun([...source, "--out", join(folder, "plain.csv")]);
  const rows = [["none, to CSV", figure(plain.seconds), "", "", figure(plain.megabytes)]];
  for (const [format, extension] of [
    ["Parquet", "parquet"],
    ["CSV", "csv"],
  ]) {
    const file = join(folder, `values.${extension}`);
    const words = [...source, "--values", "--out", file];
    const run = await (format === "CSV" ? timeCli(["solve", ...words]) : medianRun(words));
    const figures = [
      run.seconds,
      run.seconds / plain.seconds,
      statSync(file).size / 1e6,
      run.megabytes,
    ];
    rows.push([`all, to ${format}`, ...figures.map((each) => figure(each))]);
    rmSync(file);
  }
  const header = ["Time, s", "÷ none", "File, MB", "Peak memory, MB"];
  return table([`Values and duals of ${family.name}`, ...header], rows);
}

/** Sends each instance as a line of JSON once the last is answered. */
async function closedLoop(family: StoredFamily): Promise<string> {
  const { template, scenarios } = await loadFamily(family);
  const lines = scenarios.map(({ values }) =>
    JSON.stringify(Object.fromEntries(template.inputs.map(({ name }, k) => [name, values[k]]))),
  );
  const child = startCli(["solve", ...sourceWords(family).with(2, "-"), "--json"]);
  const replies = createInterface(child.stdout as Readable)[Symbol.asyncIterator]();
  let [tripMs, solveMs] = [0, 0];
  for (const [k, line] of lines.entries()) {
    const started = performance.now();
    child.stdin?.write(`${line}\n`);
    const { ms } = JSON.parse((await replies.next()).value as string) as { ms: number };
    if (k < family.training) continue;
    tripMs += performance.now() - started;
    solveMs += ms;
  }
  child.stdin?.end();
  await once(child, "close");
  const [trip, solve] = [tripMs, solveMs].map((ms) =>
    figure(ms / (lines.length - family.training)),
  );
  return `In a closed loop on standard input, a round trip for ${family.name} takes ${trip} ms, of which ${solve} ms is the solve.`;
}

export async function benchSolveCommand(options: Options): Promise<string> {
  const { data, only } = options;
  if (!data) return "Skipped, as it needs --data.";
  const [texas, small] = [gridFamily(data, "texas"), gridFamily(data, "rts-hour")];
  const field = fieldFamilies(data).filter(({ name }) => FIELD.includes(name));
  const wanted = chosen([texas, ...field, small], only);
  const learning = wanted.filter((family) => family !== small);
  const folder = mkdtempSync(join(tmpdir(), "lpfold-bench-"));
  const parts: string[] = [];
  try {
    if (learning.length > 0) parts.push(await withoutModel(learning, options, folder));
    if (wanted.includes(small)) parts.push(await withModel(small, options, folder));
    if (wanted.includes(texas)) parts.push(await writing(texas, folder), await closedLoop(texas));
  } finally {
    rmSync(folder, { recursive: true });
  }
  return parts.join("\n\n");
}
