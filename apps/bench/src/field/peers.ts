// The peers' outcomes on the stored families. Each is measured once, however many parts ask.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BaselineRun, runWarm } from "@lpfold/experiments/internal";
import { loadHighs } from "@lpfold/solver-highs";
import { PEER_SECONDS, runClp } from "../clp.js";
import { split } from "../suite.js";
import { loadFamily, type StoredFamily } from "./families.js";

export interface PeerOptions {
  /** A folder that keeps outcomes from one run of the benchmark to the next. */
  readonly peers?: string | false;
}

const measured = new Map<string, BaselineRun | null>();

async function once<Run extends BaselineRun | null>(
  key: string,
  { peers }: PeerOptions,
  measure: () => Promise<Run>,
): Promise<Run> {
  if (measured.has(key)) return measured.get(key) as Run;
  const file = peers && join(peers, `${key}.json`);
  const isKept = file && existsSync(file);
  if (isKept) console.error(`${key}: reused from ${file}`);
  const run = isKept ? (JSON.parse(readFileSync(file, "utf8")) as Run) : await measure();
  if (file && run && !isKept) {
    mkdirSync(peers, { recursive: true });
    writeFileSync(file, JSON.stringify(run));
  }
  measured.set(key, run);
  return run;
}

/** Warm HiGHS on every instance, in the family's order. The test instances decide the simplex. */
export function warmHighs(family: StoredFamily, options: PeerOptions): Promise<BaselineRun> {
  return once(`${family.name}-highs`, options, async () => {
    const { past, test, primer } = split(await loadFamily(family), family.training);
    const { algorithm, outcomes } = await runWarm(
      { ...test, scenarios: [...test.scenarios, ...past.scenarios] },
      { solver: await loadHighs(), primer, warmLimit: PEER_SECONDS },
    );
    const tests = test.scenarios.length;
    return { algorithm, outcomes: [...outcomes.slice(tests), ...outcomes.slice(0, tests)] };
  });
}

/** Warm HiGHS's solving time alone, over the training and the test instances. */
export async function warmHighsSeconds(
  family: StoredFamily,
  options: PeerOptions,
): Promise<number> {
  const { outcomes } = await warmHighs(family, options);
  return outcomes.reduce((sum, { ms }) => sum + ms, 0) / 1000;
}

/** Hot CLP on the test instances. Null if it is not installed. */
export function hotClp(family: StoredFamily, options: PeerOptions): Promise<BaselineRun | null> {
  return once(`${family.name}-clp`, options, async () => {
    const { test, primer } = split(await loadFamily(family), family.training);
    return runClp(test, primer);
  });
}
