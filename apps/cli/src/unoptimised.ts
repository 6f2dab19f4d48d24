// V8 takes a second of CPU time to optimise HiGHS, which on a small LP is more than all of learning.
// `learn` needs HiGHS for little but its forecast, so it times V8's first, quick code instead.
import { setFlagsFromString } from "node:v8";
import type { Solvers } from "@lpfold/core";
import type { HoldBack } from "@lpfold/learners/internal";
import { loadSolvers } from "./solvers.js";

/** That code took 1.4 to 1.85 times as long, on twelve families under Node 20 and Node 24. */
const SLOWDOWN = 1.65;

/** Node 20 heeds this when a module is loaded, and Node 24 when a function is first called. */
function setOptimising(isOn: boolean): void {
  setFlagsFromString("--no-wasm-tier-up");
  setFlagsFromString(isOn ? "--wasm-dynamic-tiering" : "--no-wasm-dynamic-tiering");
}

/** The default solvers, for a process that ends soon after `holdBack` is called. */
export async function loadUnoptimised(): Promise<{ solvers: Solvers; holdBack: HoldBack }> {
  setOptimising(false);
  const solvers = await loadSolvers().finally(() => setOptimising(true));
  const holdBack = (): number => {
    setOptimising(false);
    return SLOWDOWN;
  };
  return { solvers, holdBack };
}
