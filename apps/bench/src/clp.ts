import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Family, Scenario, SolverStatus } from "@lpfold/core";
import { applySlotMap, packNumbers, pick, slotMapOf, slotsOf } from "@lpfold/core/internal";
import {
  type BaselineRun,
  type Outcome,
  raceSimplex,
  type Simplex,
} from "@lpfold/experiments/internal";

const SOURCE = fileURLToPath(new URL("../native/clp-driver.cpp", import.meta.url));
const DRIVER = fileURLToPath(new URL("clp-driver", import.meta.url));
/** By the value of `ClpModel::status`. */
const STATUSES: readonly SolverStatus[] = ["optimal", "infeasible", "unbounded", "limit"];

/** The most that a peer may spend on one instance. */
export const PEER_SECONDS = 2;

let isBuilt: boolean | undefined;

/** Compiles the driver, once. False without a C++ compiler and Debian's coinor-libclp-dev. */
function buildClp(): boolean {
  const words = ["-O2", "-std=c++17", "-I/usr/include/coin", SOURCE, "-o", DRIVER];
  isBuilt ??= spawnSync("c++", [...words, "-lClp", "-lCoinUtils"]).status === 0;
  return isBuilt;
}

const bytesOf = (arrays: readonly ArrayBufferView[]): Buffer =>
  Buffer.concat(
    arrays.map((each) => new Uint8Array(each.buffer, each.byteOffset, each.byteLength)),
  );

/** Native CLP by its faster simplex, hot-started from `primer`. Null if it is not installed. */
export async function runClp(
  { template, scenarios }: Family,
  primer: Scenario,
): Promise<BaselineRun | null> {
  if (!buildClp()) return null;
  const { base } = template;
  const { rows, columns, start, index } = base.matrix;
  const map = slotMapOf(template);
  const numbers = packNumbers(base, slotsOf(base));
  const varyingOf = ({ values }: Scenario): Float64Array => {
    applySlotMap(map, values, numbers);
    return pick(numbers, map.slot);
  };
  const driver = spawn(DRIVER, [`${PEER_SECONDS}`], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(driver.stdout)[Symbol.asyncIterator]();

  async function solveBlock(algorithm: Simplex, from: number, to: number): Promise<Outcome[]> {
    const request: ArrayBufferView[] = [Int32Array.of(algorithm === "dual" ? 0 : 1, to - from)];
    let last = varyingOf(scenarios[from - 1] ?? primer);
    for (const next of scenarios.slice(from, to).map(varyingOf)) {
      const changed = map.slot.filter((_, t) => next[t] !== last[t]);
      const values = next.filter((value, t) => value !== last[t]);
      request.push(Int32Array.of(changed.length), changed, values);
      last = next;
    }
    driver.stdin.write(bytesOf(request));
    const outcomes: Outcome[] = [];
    while (outcomes.length < to - from) {
      const line = await lines.next();
      if (line.done) throw new Error("the CLP driver has died");
      const [code, objective, ms] = line.value.split(" ").map(Number);
      const status = STATUSES[code] ?? "failed";
      outcomes.push({ status, objective, ms: Math.min(ms, 1000 * PEER_SECONDS) });
    }
    return outcomes;
  }

  try {
    varyingOf(primer);
    const sense = base.sense === "min" ? 1 : -1;
    const sizes = Int32Array.of(rows, columns, index.length, sense);
    driver.stdin.write(bytesOf([sizes, start, index, numbers]));
    return await raceSimplex(scenarios.length, solveBlock);
  } finally {
    driver.stdin.end();
  }
}
