import { join } from "node:path";
import type { Family, Lp, Scenario, Solver } from "@lpfold/core";
import { maxFlow, minCostFlow, type NoiseOptions, noise, packing } from "@lpfold/datasets";
import { readLp } from "@lpfold/io";
import { GRID_TRAINING, gridFamily, loadFamily } from "./field/families.js";

export interface Context {
  /** The folder with `grid/` and `netlib/`. */
  readonly data: string | undefined;
  readonly highs: Solver;
  readonly seed: number;
}

/** A family of the benchmark. Its first `training` instances are learned, and the rest tested. */
export interface Entry {
  readonly name: string;
  readonly varies: string;
  readonly training: number;
  readonly needsData: boolean;
  /** Whether answers are accepted without proof. */
  readonly approximate?: boolean;
  readonly load: (context: Context) => Promise<Family>;
}

const TRAINING = 200;
const COUNT = 300;

function grid(name: keyof typeof GRID_TRAINING, varies: string): Entry {
  const load = ({ data = "" }: Context): Promise<Family> => loadFamily(gridFamily(data, name));
  return { name, varies, training: GRID_TRAINING[name], needsData: true, load };
}

function synthetic(name: string, varies: string, generate: typeof packing | typeof maxFlow): Entry {
  const load = ({ seed }: Context): Promise<Family> =>
    Promise.resolve(generate({ count: COUNT, seed }));
  return { name, varies, training: TRAINING, needsData: false, load };
}

type Noise = Pick<NoiseOptions, "cost" | "rhs" | "outliers">;

/** A Netlib model under noise. A draw with no optimum is drawn again. */
export function netlib(name: string, sizes: Noise): Entry {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const parts = [sizes.cost && "costs", sizes.rhs && "right-hand sides"].filter(Boolean);
  const outliers = sizes.outliers ? `, ${percent(sizes.outliers)} outliers` : "";
  const load = async ({ data = "", highs, seed }: Context): Promise<Family> => {
    const base = await readLp(join(data, "netlib", `${name.toLowerCase()}.mps.gz`));
    const session = highs.open();
    const accept = (lp: Lp): boolean => session.solve(lp).status === "optimal";
    try {
      return noise(base, { ...sizes, count: COUNT, seed, accept });
    } finally {
      session.dispose();
    }
  };
  const varies = `${parts.join(" and ")}, ${percent(sizes.cost ?? sizes.rhs ?? 0)}${outliers}`;
  return { name, varies, training: TRAINING, needsData: true, load };
}

/** Families in which few variables ever change status. */
export const EXACT: readonly Entry[] = [
  grid("texas", "loads"),
  grid("rts-hour", "loads, limits"),
  grid("rts-day", "loads, limits"),
  synthetic("Packing", "everything", packing),
  synthetic("MaxFlow", "bounds", maxFlow),
  synthetic("MinCostFlow", "costs, bounds", minCostFlow),
  netlib("80BAU3B", { rhs: 0.02 }),
  netlib("STOCFOR2", { cost: 0.02, rhs: 0.02 }),
  netlib("SCAGR25", { rhs: 0.05 }),
  netlib("SCTAP3", { rhs: 0.05 }),
  netlib("CZPROB", { rhs: 0.02 }),
];

/** Families with no small subspace. */
export const HARD: readonly Entry[] = ["ISRAEL", "SCAGR25", "FIT1D", "SCTAP3", "SHIP12L"].map(
  (name) => netlib(name, { cost: 0.1 }),
);

export const APPROXIMATE: readonly Entry[] = ["GROW7", "ISRAEL", "SCAGR25"].map((name) => ({
  ...netlib(name, { cost: 0.1, outliers: 0.02 }),
  approximate: true,
}));

export function split(
  { template, scenarios }: Family,
  training: number,
): { past: Family; test: Family; primer: Scenario } {
  return {
    past: { template, scenarios: scenarios.slice(0, training) },
    test: { template, scenarios: scenarios.slice(training) },
    primer: scenarios[training - 1],
  };
}

/** Netlib models that were never used in tuning, to see whether the gains carry over. */
export const OTHERS: readonly Entry[] = [
  ...["25FV47", "BNL2", "GANGES", "SCFXM3", "SHIP08L"].map((name) => netlib(name, { rhs: 0.01 })),
  ...["BOEING1", "DEGEN2", "NESM", "PILOT4", "SCSD8", "SIERRA", "WOODW"].map((name) =>
    netlib(name, { cost: 0.02 }),
  ),
];
