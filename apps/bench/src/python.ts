// The Python client beside the same calls in Node, and the PuLP example beside PuLP's own solvers.
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { open } from "@lpfold/open";
import { CLI } from "./cli-process.js";
import { agrees, filesOf, gridFamily, loadFamily } from "./field/families.js";
import { figure, table } from "./markdown.js";

const INSTANCES = 2000;
const CALLS = {
  single: "`solve`, with values, duals and reduced costs",
  values: "A batch with all values",
  objectives: "A batch of objectives alone",
};
type Call = keyof typeof CALLS;

const pathOf = (name: string): string =>
  fileURLToPath(new URL(`../../../${name}`, import.meta.url));
const env = {
  ...process.env,
  PYTHONPATH: pathOf("clients/python"),
  LPFOLD_COMMAND: `"${process.execPath}" "${CLI}"`,
};
const median = (values: readonly number[]): number =>
  Float64Array.from(values).sort()[(values.length - 1) >> 1];

/** Both sides open one model, and take turns at the same instances. The first round is not timed. */
async function benchCalls(python: string, data: string, rounds: number): Promise<string> {
  const stored = gridFamily(data, "texas");
  const { base, parameters = "" } = filesOf(stored);
  const { template, scenarios } = await loadFamily(stored);
  const names = template.inputs.map(({ name }) => name);
  const rowsOf = (from: number, count: number): Float64Array[] =>
    scenarios.slice(from, from + count).map(({ values }) => values);
  const rows = rowsOf(stored.training, INSTANCES);
  const numbers = Float64Array.from(rows.flatMap((row) => [...row]));
  const instances = rows.map((row) => Object.fromEntries(names.map((name, t) => [name, row[t]])));

  const folder = mkdtempSync(join(tmpdir(), "lpfold-bench-"));
  const [model, file] = [join(folder, "model.lpfold"), join(folder, "numbers")];
  const learner = await open(base, { parameters });
  learner.solveMany(names, rowsOf(0, stored.training));
  await learner.saveModel(model);
  learner.dispose();
  writeFileSync(file, numbers);
  const lp = await open(base, { parameters, model });
  const words = [pathOf("apps/bench/python/timing.py"), base, parameters, model, file];
  const child = spawn(python, words, { env, stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();

  async function timeBoth(call: Call): Promise<number[]> {
    child.stdin.write(`${call}\n`);
    const [pythonMs, theirs] = String((await lines.next()).value)
      .split(" ")
      .map(Number);
    const started = performance.now();
    const objectives =
      call === "single"
        ? instances.map((changes) => lp.solve(changes).objective ?? NaN)
        : [...lp.solveMany(names, numbers, { values: call === "values" }).objective];
    const nodeMs = (performance.now() - started) / INSTANCES;
    const ours = objectives.reduce((sum, objective) => sum + objective, 0);
    if (!agrees(theirs, ours)) throw new Error("Python's answers are not Node's");
    return [nodeMs, pythonMs];
  }

  try {
    const results: string[][] = [];
    for (const call of Object.keys(CALLS) as Call[]) {
      const times: number[][] = [];
      while (times.length <= rounds) times.push(await timeBoth(call));
      const [node, py] = [0, 1].map((side) => median(times.slice(1).map((pair) => pair[side])));
      const figures = [figure(node), figure(py), figure(py - node, 2), figure(py / node)];
      results.push([CALLS[call], ...figures]);
    }
    return table(["An instance of texas", "Node, ms", "Python, ms", "More, ms", "Ratio"], results);
  } finally {
    child.stdin.end();
    lp.dispose();
    rmSync(folder, { recursive: true });
  }
}

/** A solver that is not installed fails, and is left out. */
function benchPulp(python: string): string {
  const solvers = { lpfold: [], CBC: ["COIN_CMD"], GLPK: ["GLPK_CMD"] };
  const rows = Object.entries(solvers).flatMap(([name, words]) => {
    const run = spawnSync(python, [pathOf("examples/pulp_year.py"), ...words], { env });
    const found = /costs (\d+), and took ([\d.]+) s/.exec(run.stdout.toString());
    return found ? [[name, found[2], figure(Number(found[1]), 7)]] : [];
  });
  return table(["PuLP's solver", "365 solves, s", "The year's cost"], rows);
}

export async function benchPython(options: { data?: string; rounds: number }): Promise<string> {
  const python = ["/usr/bin/python3", "python3"].find(
    (each) => spawnSync(each, ["-c", "import numpy, pulp"]).status === 0,
  );
  if (!python) return "Skipped, as it needs Python with NumPy and PuLP.";
  const calls = options.data ? [await benchCalls(python, options.data, options.rounds)] : [];
  return [...calls, benchPulp(python)].join("\n\n");
}
