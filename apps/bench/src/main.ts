import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { loadHighs } from "@lpfold/solver-highs";
import { Argument, Command } from "commander";
import { benchAnswers } from "./answers.js";
import { benchCommands } from "./commands.js";
import { benchFamilies } from "./families.js";
import { chosen } from "./field/families.js";
import { benchField } from "./field/index.js";
import { benchHttp } from "./http.js";
import { benchGrowing } from "./library/growing.js";
import { benchOpen } from "./library/named.js";
import { replaceSection } from "./markdown.js";
import { benchProjection } from "./projection.js";
import { benchPython } from "./python.js";
import { benchQueue } from "./queue.js";
import { benchReading } from "./reading.js";
import { benchScale } from "./scale.js";
import { benchSolveCommand } from "./solve-command.js";
import { APPROXIMATE, type Entry, EXACT, HARD, OTHERS } from "./suite.js";
import { benchThreads } from "./threads.js";

interface Options {
  readonly data?: string;
  readonly only?: string;
  readonly seed: number;
  readonly rounds: number;
  readonly peers?: string | false;
  readonly write?: boolean;
}

const PAGE = fileURLToPath(new URL("../../../docs/benchmarks.md", import.meta.url));

const families =
  (entries: readonly Entry[]) =>
  async ({ data, only, seed, rounds }: Options): Promise<string> => {
    return benchFamilies(chosen(entries, only), { data, seed, rounds, highs: await loadHighs() });
  };

const PARTS: Record<string, (options: Options) => string | Promise<string>> = {
  field: benchField,
  exact: families(EXACT),
  hard: families(HARD),
  approximate: families(APPROXIMATE),
  others: families(OTHERS),
  scale: ({ seed }) => benchScale(seed),
  solve: benchSolveCommand,
  commands: benchCommands,
  open: benchOpen,
  growing: benchGrowing,
  reading: benchReading,
  projection: benchProjection,
  http: benchHttp,
  answers: benchAnswers,
  threads: benchThreads,
  queue: benchQueue,
  python: benchPython,
};

await new Command("npm run bench --")
  .description("Measures lpfold beside its rivals. Run it when the machine is otherwise idle.")
  .addArgument(
    new Argument("[parts...]", "what to measure").choices(Object.keys(PARTS)).default(["field"]),
  )
  .option("--data <dir>", "the folder with field/, grid/ and netlib/", process.env.LPFOLD_DATA)
  .option("--only <names>", "only these families, separated by commas")
  .option("--seed <n>", "the seed of the generated families", Number, 1)
  .option("--rounds <n>", "evaluations of each family; the median counts", Number, 5)
  .option("--peers <dir>", "keep the peers' times in this folder, and reuse those that are there")
  .option("--no-peers", "measure lpfold's side of the field suite alone")
  .option("--write", "put the tables into docs/benchmarks.md")
  .action(async (parts: string[], options: Options) => {
    const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`;
    console.log(machine);
    for (const part of parts) {
      const content = await PARTS[part](options);
      console.log(`\n## ${part}\n\n${content}`);
      if (options.write) replaceSection(PAGE, part, content);
    }
  })
  .parseAsync();
