import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type BenchFamily,
  medianUsage,
  prepareFamilies,
  timeCli,
  type Usage,
} from "./cli-process.js";
import { figure, table } from "./markdown.js";

const RUNS = 3;

interface Batch {
  readonly title: string;
  /** `out` is a path that does not exist yet. */
  readonly words: (out: string) => string[];
}

function batchesOf({ large, small }: Record<"large" | "small", BenchFamily>): Batch[] {
  const batch = (
    family: BenchFamily,
    instances: number,
    title: string,
    ...words: string[]
  ): Batch => {
    const all = [...words, ...family.source(instances), "--json"];
    return {
      title: `${title}: ${family.name}, ${figure(instances, 9)} instances`,
      words: (out) => (words[0] === "learn" ? [...all, "--out", out] : all),
    };
  };
  return [
    batch(large, large.hours, "`solve --no-learn`", "solve", "--no-learn"),
    batch(large, 20 * large.hours, "`solve`", "solve", ...large.model),
    batch(large, large.hours, "`solve --values`", "solve", "--values", ...large.model),
    batch(small, 100 * small.hours, "`solve`", "solve", ...small.model),
    batch(large, 8 * large.hours, "`learn`", "learn"),
    {
      title: "`reproduce -k max`: the three generated data sets",
      words: (out) => [
        "reproduce",
        "--datasets",
        "packing,maxflow,mincostflow",
        "-k",
        "max",
        "--out",
        out,
      ],
    },
    batch(large, large.hours, "A short `solve`", "solve", ...large.model),
  ];
}

/** Whole-process times of the command line with `--threads 1` and `--threads 2`, taken in turn. */
export async function benchThreads({ data }: { readonly data?: string }): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "lpfold-bench-"));
  const out = join(folder, "out");
  const rows: string[][] = [];
  try {
    for (const { title, words } of batchesOf(await prepareFamilies(data, folder))) {
      const usages: Usage[][] = [[], []];
      for (let run = 0; run < 2 * RUNS; run++) {
        rmSync(out, { recursive: true, force: true });
        usages[run % 2].push(await timeCli([...words(out), "--threads", `${1 + (run % 2)}`]));
      }
      const [one, two] = usages.map(medianUsage);
      const speedup = `${figure(one.seconds / two.seconds)}×`;
      console.error(`${title}: ${speedup}`);
      const both = (field: keyof Usage): string => `${figure(one[field])}, ${figure(two[field])}`;
      rows.push([
        title,
        figure(one.seconds),
        figure(two.seconds),
        `**${speedup}**`,
        both("cpuSeconds"),
        both("megabytes"),
      ]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const header = [
    "Batch",
    "1 thread, s",
    "2 threads, s",
    "Speed-up",
    "CPU of each, s",
    "Peak memory of each, MB",
  ];
  return table(header, rows);
}
