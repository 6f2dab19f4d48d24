// The options that several commands share, and their parsed forms.
import type { Limits, Range } from "@lpfold/io";
import { type Command, Option } from "commander";
import * as values from "./values.js";

export interface OutputFlags {
  readonly json?: boolean;
}

export interface ReadFlags {
  readonly relax?: boolean;
  readonly limit?: Partial<Limits>;
}

export interface SourceFlags extends ReadFlags {
  readonly scenarios?: string;
  readonly parameters?: string;
  readonly range?: Range;
  readonly decimal?: "." | ",";
  readonly label?: readonly string[];
  readonly sheet?: string;
  readonly step?: number;
}

export type SolverName = "highs" | "glpk" | "dense";

export interface SolverFlags {
  readonly solver?: SolverName;
  readonly timeLimit?: number;
  readonly memoryLimit?: number;
}

export interface SpreadFlags {
  readonly threads?: number;
  readonly redis?: string;
  readonly redisWait?: number;
}

export interface QualityFlags {
  readonly gap?: number;
  readonly approximate?: boolean;
}

export function addReadOptions(command: Command): void {
  command
    .option("--relax", "solve the LP relaxation of a model with integer or SOS content")
    .option(
      "--limit <name=n>",
      `raise a limit on input, as in fileBytes=2G: ${values.LIMIT_NAMES.join(", ")}`,
      values.limit,
    );
}

export function addSourceOptions(command: Command): void {
  command
    .optionsGroup("Source:")
    .option(
      "--scenarios <table>",
      "CSV, .xlsx, Parquet, JSON or JSON Lines, or - for standard input; the source is then its base LP",
    )
    .option("--parameters <table>", "a table of parameter,target,coefficient")
    .option(
      "--label <heading>",
      "pass a column of numbers through to the answers; may be repeated",
      (heading, before?: string[]) => [...(before ?? []), heading],
    )
    .option("--sheet <name>", "the workbook's sheet that holds the scenarios")
    .option(
      "--step <n>",
      "the rows by which a horizon rolls along time series (default: 1)",
      values.count,
    )
    .option("--range <a:b>", "keep instances A to B, counted from 1, both included", values.range)
    .addOption(
      new Option(
        "--decimal <mark>",
        "the tables' decimal mark, if their cells leave it in doubt",
      ).choices([".", ","]),
    );
  addReadOptions(command);
}

export function solverOption(): Option {
  const help = "force a solver; by default lpfold's own come first, and HiGHS is the last resort";
  return new Option("--solver <name>", help).choices(["highs", "glpk", "dense"]);
}

export function seedOption(): Option {
  return new Option("--seed <n>", "the seed of all random choices")
    .argParser(values.whole)
    .default(0);
}

export function addSolverOptions(command: Command): void {
  command
    .optionsGroup("Solving:")
    .addOption(solverOption())
    .option("--time-limit <seconds>", "the time that each instance may take", values.positive)
    .option("--memory-limit <size>", "the memory that a subspace may take, as in 1G", values.size);
}

/** The URL has no parser here, since Commander would repeat a bad one with its password. */
export function addSpreadOptions(command: Command, threads: string = "one a core"): void {
  command
    .optionsGroup("Spreading the work:")
    .addOption(
      new Option("--threads <n>", `the most threads to use (default: ${threads})`)
        .argParser(values.count)
        .conflicts("redis"),
    )
    .option("--redis <url>", 'hand the work to each "lpfold worker" on this Redis')
    .option(
      "--redis-wait <seconds>",
      "how long to go on without Redis or a worker (default: 30)",
      values.positive,
    );
}

export function addQualityOptions(command: Command): void {
  command
    .addOption(
      new Option("--gap <g>", "accept an answer proved within this relative gap, as in 0.01 or 1%")
        .argParser(values.relative)
        .conflicts("approximate"),
    )
    .option("--approximate", "accept any feasible point of the subspace, with no proof");
}
