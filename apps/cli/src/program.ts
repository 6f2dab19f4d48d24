// The grammar of the command line. A command's module, and the packages that it needs, are loaded
// only when it runs.
import { Argument, Command, Option } from "commander";
import type { BoundFlags } from "./commands/bound.js";
import type { DashboardFlags } from "./commands/dashboard.js";
import type { DemoFlags } from "./commands/demo.js";
import type { EvaluateFlags } from "./commands/evaluate.js";
import type { GenerateFlags, Generator } from "./commands/generate.js";
import type { InspectFlags } from "./commands/inspect.js";
import type { LearnFlags } from "./commands/learn.js";
import type { ReproduceFlags } from "./commands/reproduce.js";
import type { WorkerFlags } from "./commands/worker.js";
import {
  addQualityOptions,
  addReadOptions,
  addSolverOptions,
  addSourceOptions,
  addSpreadOptions,
  seedOption,
  solverOption,
} from "./options.js";
import type { SolveFlags } from "./solve/flags.js";
import * as values from "./values.js";
import { VERSION } from "./version.js";
import { withoutPasswords } from "./wording.js";

const SOURCE = "MPS or LP files, or folders of them; or the base LP of --scenarios";

function addCommand(program: Command, name: string, about: string, examples: string[]): Command {
  const lines = examples.map((example) => `  lpfold ${example}`);
  return program
    .command(name)
    .description(about)
    .option("--json", "print JSON Lines and nothing else")
    .showHelpAfterError(`Run "lpfold ${name} --help" for its options and examples.`)
    .addHelpText("after", ["", "Examples:", ...lines].join("\n"));
}

function addDemo(program: Command): void {
  addCommand(program, "demo", "learn and evaluate on a made-up power grid", ["demo"])
    .addOption(seedOption())
    .addOption(solverOption())
    .action(async (flags: DemoFlags) => (await import("./commands/demo.js")).run(flags));
}

function addLearn(program: Command): void {
  const command = addCommand(program, "learn", "learn a model from past instances", [
    "learn past/ --out plan.lpfold",
    "learn base.mps --scenarios hours.csv --range 1:2000 --out grid.lpfold",
    "learn past/ --method pca -k 20 --out plan.lpfold",
  ])
    .argument("<source...>", SOURCE)
    .requiredOption("--out <model>", "the model file to write")
    .addOption(
      new Option("--method <name>", "the learner")
        .choices(["auto", "edges", "starts", "pca", "sga", "hull", "colrand"])
        .default("auto"),
    )
    .option("-k <n>", "the dimension for pca, sga and colrand; the points for hull", values.count)
    .option("--approximate", "answers will need no proof, so auto may trade exactness for speed")
    .option("--hold-out <share>", "the last instances, to measure on (default: 0.2)", values.share)
    .addOption(seedOption())
    .optionsGroup("The paper's learners:")
    .option("--origin <file>", "a CSV of column,value: a point that every instance allows")
    .addOption(new Option("--start <name>", "what sga starts from").choices(["pca", "colrand"]))
    .option("--learning-rate <rate>", "the step size of sga", values.positive)
    .option("--epochs <n>", "the passes of sga over the instances", values.count)
    .action(async (paths: string[], flags: LearnFlags) =>
      (await import("./commands/learn.js")).run(paths, flags),
    );
  addSourceOptions(command);
  addSolverOptions(command);
  addSpreadOptions(command);
}

function addSolve(program: Command): void {
  const command = addCommand(program, "solve", "solve instances, and get faster as they go", [
    "solve today.mps --values",
    "solve base.mps --scenarios hours.csv --select 'gen_*' --out answers.parquet",
    "solve base.mps --scenarios - --json    # answers each line of JSON as it comes",
    "solve past/ --save-model plan.lpfold",
    "solve base.mps --scenarios hours.csv --range 2001: --model grid.lpfold --json",
  ])
    .argument("<source...>", SOURCE)
    .option("--model <model>", "start from this model; answers are still proved optimal")
    .option("--fit-model", "use the model although the LP has some rows or columns more or fewer")
    .option("--save-model <model>", "write the model as these instances have left it")
    .addOption(
      new Option("--no-learn", "only start each solve from the last one's basis").conflicts([
        "model",
        "saveModel",
      ]),
    )
    .option("--values", "give the value of each column and the dual of each row")
    .option(
      "--select <pattern>",
      "give only the values and duals whose names match, as in 'gen_*'; may be repeated",
      (pattern: string, before?: string[]) => [...(before ?? []), pattern],
    )
    .option("--reduced-costs", "give the reduced cost of each column")
    .option("--explain", "say which limits conflict, or which direction is unbounded")
    .option("--out <file>", "write the answers to a .csv, .jsonl or .parquet file")
    .action(async (paths: string[], flags: SolveFlags) =>
      (await import("./commands/solve.js")).run(paths, flags),
    );
  addQualityOptions(command);
  addSourceOptions(command);
  addSolverOptions(command);
  addSpreadOptions(command);
}

function addEvaluate(program: Command): void {
  const about = "set a model beside warm and cold HiGHS and the mean solution";
  const command = addCommand(program, "evaluate", about, [
    "evaluate new/ --model plan.lpfold",
    "evaluate base.mps --scenarios hours.csv --range 2001: --model grid.lpfold --gap 1%",
  ])
    .argument("<source...>", SOURCE)
    .requiredOption("--model <model>", "a model that was learned from other instances")
    .option("--dir <dir>", "keep the run for the dashboard over this folder")
    .action(async (paths: string[], flags: EvaluateFlags) =>
      (await import("./commands/evaluate.js")).run(paths, flags),
    );
  addQualityOptions(command);
  addSourceOptions(command);
  addSolverOptions(command);
  addSpreadOptions(command, "1, for steady times");
}

function addInspect(program: Command): void {
  const about = "say what varies across a family, or what a model keeps";
  const command = addCommand(program, "inspect", about, [
    "inspect past/",
    "inspect base.mps --scenarios hours.csv --top 20",
    "inspect plan.lpfold",
  ])
    .argument("<source...>", `a model; or ${SOURCE}`)
    .option("--top <n>", "how many names to list", values.count, 10)
    .action(async (paths: string[], flags: InspectFlags) =>
      (await import("./commands/inspect.js")).run(paths, flags),
    );
  addSourceOptions(command);
}

function addGenerate(program: Command): void {
  const families: Generator[] = ["packing", "maxflow", "mincostflow", "dispatch", "noise"];
  const command = addCommand(program, "generate", "write a seeded family for learn to read", [
    "generate dispatch --count 1344 --out grid",
    "generate noise --base plan.mps --cost 0.1 --rhs 0.02 --out noisy",
  ])
    .addArgument(new Argument("<family>", "the generator").choices(families))
    .requiredOption("--out <dir>", "the folder for base.mps and its tables")
    .option("--count <n>", "the number of instances", values.count, 300)
    .addOption(seedOption())
    .optionsGroup("Sizes:")
    .option("--rows <n>", "of packing (default: 50)", values.count)
    .option("--columns <n>", "of packing (default: 500)", values.count)
    .option("--vertices <n>", "of maxflow and mincostflow (default: 50)", values.count)
    .option("--arcs <n>", "of maxflow and mincostflow (default: 500)", values.count)
    .option("--buses <n>", "of dispatch (default: 300)", values.count)
    .option(
      "--bottlenecks <n>",
      "about how many lines of dispatch can congest (default: any)",
      values.whole,
    )
    .optionsGroup("Noise, which multiplies numbers by 1 + S·N(0, 1):")
    .option("--base <file>", "the LP to add noise to")
    .option("--cost <s>", "on costs", values.relative)
    .option("--rhs <s>", "on right-hand sides", values.relative)
    .option("--bounds <s>", "on the bounds of columns", values.relative)
    .option("--outliers <share>", "the instances that get ten times the noise", values.relative)
    .option("--keep-all", "keep instances that have no optimum, instead of drawing again")
    .action(async (family: Generator, flags: GenerateFlags) =>
      (await import("./commands/generate.js")).run(family, flags),
    );
  addReadOptions(command);
}

function addReproduce(program: Command): void {
  const command = addCommand(
    program,
    "reproduce",
    "run the experiments of Sakaue and Oki's paper",
    [
      "reproduce --datasets packing,maxflow -k max --out results",
      "reproduce --netlib netlib/ --out results",
    ],
  )
    .requiredOption("--out <dir>", "the folder for records and figures; a run resumes from it")
    .option("--datasets <names>", "some of the eight, with commas between them", values.list)
    .addOption(
      new Option("-k <which>", "the paper's grid of k, or its largest")
        .choices(["all", "max"])
        .default("all"),
    )
    .option("--netlib <dir>", "a folder with the Netlib LPs that five data sets are made from")
    .option("--training <n>", "the instances to learn from", values.count, 200)
    .option("--test <n>", "the instances to test on", values.count, 100)
    .addOption(seedOption())
    .addOption(solverOption())
    .action(async (flags: ReproduceFlags) => (await import("./commands/reproduce.js")).run(flags));
  addSpreadOptions(command);
}

function addBound(program: Command): void {
  addCommand(program, "bound", "give the paper's pseudo-dimension and sample size", [
    "bound --rows 50 --columns 500 -k 50",
    "bound --rows 50 --columns 500 -k 5 --epsilon 0.05 --instances 1e9",
  ])
    .requiredOption("--rows <m>", "the inequalities, each finite bound included", values.count)
    .requiredOption("--columns <n>", "the variables", values.count)
    .requiredOption("-k <k>", "the dimension of the projection", values.count)
    .option("--epsilon <e>", "the error to allow in the mean optimum", values.positive, 0.1)
    .option("--delta <d>", "the chance that the bound may fail", values.positive, 0.05)
    .option("--max-value <h>", "the largest optimal value", values.positive, 1)
    .option("--instances <n>", "also give the error that this many instances leave", values.count)
    .action(async (flags: BoundFlags) => (await import("./commands/bound.js")).run(flags));
}

function addDashboard(program: Command): void {
  addCommand(program, "dashboard", "serve a web app and a JSON solve route over a folder", [
    "dashboard --dir work",
  ])
    .option("--dir <dir>", "the folder of families, models and runs", ".")
    .option("--port <port>", "the port, or 0 for any free one", values.whole, 8377)
    .option(
      "--host <host>",
      "the address to listen on; any but loopback needs a token",
      "127.0.0.1",
    )
    .addOption(new Option("--token <token>", "a secret that clients must send").env("LPFOLD_TOKEN"))
    .action(async (flags: DashboardFlags) => (await import("./commands/dashboard.js")).run(flags));
}

function addWorker(program: Command): void {
  addCommand(program, "worker", "do the work that other commands put on Redis with --redis", [
    "worker --redis redis://127.0.0.1:6379",
  ])
    .requiredOption("--redis <url>", "the Redis to take work from")
    .option("--threads <n>", "the threads to work on (default: one a core)", values.count)
    .action(async (flags: WorkerFlags) => (await import("./commands/worker.js")).run(flags));
}

function addPipe(program: Command): void {
  program
    .command("pipe")
    .description("serve the Python client, which starts this itself")
    .action(async () => (await import("./commands/pipe.js")).run());
}

const COMMANDS = [
  addDemo,
  addLearn,
  addSolve,
  addEvaluate,
  addInspect,
  addGenerate,
  addReproduce,
  addBound,
  addDashboard,
  addWorker,
  addPipe,
];

const CLOSING = `
Start with "lpfold demo". For your own LPs:
  lpfold solve days/
  lpfold solve base.mps --scenarios hours.csv --out answers.csv

Exit status: 0 when the work ran, 2 for bad input or usage, 1 for anything else.`;

export function createProgram(): Command {
  const program = new Command("lpfold")
    .description("Solve the same linear program again and again, fast and proved.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      // The reader of the help may leave early, as `head` does.
      writeOut: (text) => void process.stdout.on("error", () => {}).write(text),
      // Commander repeats what was typed, and a shell pattern may have put any file name there.
      outputError: (text, write) => write(withoutPasswords(text).replace(/(?!\n)\p{Cc}/gu, "?")),
    })
    .showHelpAfterError('Run "lpfold --help" for the commands.')
    .addHelpText("after", CLOSING);
  for (const add of COMMANDS) add(program);
  return program;
}
