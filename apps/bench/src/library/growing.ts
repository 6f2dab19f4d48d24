import { join } from "node:path";
import type { open } from "@lpfold/open";
import { chosen } from "../field/families.js";
import { figure, table } from "../markdown.js";
import { record } from "./recording.js";
import { type PeerPlan, replay, replayOnHighs } from "./replay.js";

interface Workload {
  readonly name: string;
  readonly title: string;
  readonly run: (spy: typeof open) => Promise<unknown>;
  /** The simplex methods that the peer tries. */
  readonly algorithms: readonly PeerPlan["algorithm"][];
  /** HiGHS solves one round in `stride`. */
  readonly rounds?: number;
  readonly stride: number;
  /** How many fresh processes each side gets. */
  readonly runs: number;
}

type Example = Record<string, (...args: unknown[]) => Promise<unknown>>;

const loadExample = (name: string): Promise<Example> =>
  import(new URL(`../../../../examples/${name}.js`, import.meta.url).href);

async function workloadsOf(data: string | undefined): Promise<Workload[]> {
  const [{ sddp }, { readSystem, madeUpSystem }, { cutStock, madeUpOrders }] = await Promise.all(
    ["sddp", "hydro-system", "cutting-stock"].map(loadExample),
  );
  const system = data ? readSystem(join(data, "hydro")) : madeUpSystem();
  const planning = (rounds: number, keep?: number): Workload => ({
    name: `sddp-${rounds}`,
    title: `SDDP${data ? "" : " on made-up data"}, ${rounds} rounds${keep ? `, the newest ${keep} cuts kept` : ""}`,
    run: (spy) => sddp(system, { rounds, keep }, spy),
    algorithms: ["dual"],
    rounds,
    stride: rounds > 40 ? 20 : 1,
    runs: 1,
  });
  const cutting = (widths: number, books = 1): Workload => ({
    name: `cutting-${widths}`,
    title: `Cutting stock, ${widths} widths${books > 1 ? `, ${books} order books in turn` : ""}`,
    async run(spy) {
      for (let seed = 1; seed <= books; seed++) await cutStock(madeUpOrders(widths, seed), spy);
    },
    algorithms: ["dual", "primal"],
    stride: 1,
    runs: 3,
  });
  return [planning(40), planning(400), planning(120, 30), cutting(100), cutting(50, 20)];
}

async function measure(workload: Workload): Promise<string[]> {
  const { title, run, algorithms, rounds = 1, stride, runs } = workload;
  const recording = await record(run);
  const solves = recording.steps.filter((step) => "solve" in step).length;
  const ours = replay(recording, runs);
  const peers = algorithms.map((algorithm) => ({
    algorithm,
    ...replayOnHighs(recording, { algorithm, stride, stretch: solves / rounds }, runs),
  }));
  const [peer] = peers.toSorted((a, b) => a.seconds - b.seconds);
  const speedup = `${figure(peer.seconds / ours.seconds)}×`;
  console.error(`${title}: ${speedup}`);
  return [
    title,
    figure(solves, 9),
    figure(recording.steps.length - solves, 9),
    `${figure((1e6 * peer.seconds) / solves)} (${peer.algorithm})`,
    figure((1e6 * ours.seconds) / solves),
    `**${speedup}**`,
    `${ours.faults + peer.faults}`,
    ours.megabytes.map((each) => each.toFixed(1)).join(", "),
  ];
}

/** The examples' sequences of solves, additions and removals, replayed by lpfold and by HiGHS. */
export async function benchGrowing(options: { data?: string; only?: string }): Promise<string> {
  const rows: string[][] = [];
  for (const workload of chosen(await workloadsOf(options.data), options.only)) {
    rows.push(await measure(workload));
  }
  const header = [
    "Workload",
    "Solves",
    "Additions and removals",
    "Warm HiGHS, µs a solve",
    "lpfold, µs a solve",
    "Speed-up",
    "Unproved or differing",
    "Memory half way and at the end, MB",
  ];
  return table(header, rows);
}
