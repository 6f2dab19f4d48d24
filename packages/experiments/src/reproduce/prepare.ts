import {
  type Changes,
  type Family,
  InputError,
  instantiate,
  type Lp,
  LpfoldError,
  type Solver,
  type Solvers,
} from "@lpfold/core";
import { maxFlow, minCostFlow, noise, packing } from "@lpfold/datasets";
import { type InequalityForm, removeEqualities, type SolvedFamily } from "@lpfold/learners";
import { sameItems } from "@lpfold/linalg/internal";
import type { ReproductionCell } from "./plan.js";
import { type PaperDataset, PUBLISHED } from "./published.js";
import type { ReproductionRecord } from "./record.js";
import { type Case, meanOf, scorePoint } from "./score.js";

/** The paper's noise on the Netlib LPs: 10% on each cost, and ten times that in 2% of instances. */
const NETLIB_NOISE = { cost: 0.1, outliers: 0.02 } as const;

/** What the cells run with. */
export interface ReproductionContext {
  readonly solvers: Solvers;
  /** The Netlib LPs, for the data sets that are made from one. */
  readonly netlib?: Readonly<Partial<Record<PaperDataset, Lp>>>;
}

/** What the cells of one data set share. */
export interface Prepared {
  readonly training: SolvedFamily;
  readonly cases: readonly Case[];
  readonly form: InequalityForm;
  readonly baselines: Pick<
    ReproductionRecord,
    "warmMs" | "meanRatio" | "meanGap" | "meanFeasible" | "redrawn"
  >;
}

/** A data set. The synthetic ones come with the paper's origin. */
export interface PaperFamily extends Family {
  /** A point that is feasible in every instance. */
  readonly origin?: Float64Array;
  /** How many instances had no optimum, and were drawn again. */
  readonly redrawn?: number;
}

/** The first `count` instances of one of the paper's data sets. */
export function paperFamily(
  { dataset, count, seed }: { dataset: PaperDataset; count: number; seed: number },
  { solvers, netlib }: ReproductionContext,
): PaperFamily {
  if (dataset === "packing") return packing({ count, seed });
  if (dataset === "maxflow") return maxFlow({ count, seed });
  if (dataset === "mincostflow") return minCostFlow({ count, seed });
  const { title, columns } = PUBLISHED[dataset];
  const base = netlib?.[dataset];
  if (!base) throw new InputError(`the data set ${dataset} needs the Netlib LP ${title}`);
  if (base.matrix.columns !== columns) {
    const counts = `${base.matrix.columns} columns, but Netlib's has ${columns}`;
    throw new InputError(`the LP given as ${title} has ${counts}`);
  }
  const session = solvers.full.open();
  try {
    const accept = (lp: Lp): boolean => session.solve(lp).status === "optimal";
    return noise(base, { ...NETLIB_NOISE, count, seed, accept });
  } finally {
    session.dispose();
  }
}

function changesBetween(a: Lp, b: Lp): Changes {
  const limits = ["columnLower", "columnUpper", "rowLower", "rowUpper"] as const;
  return {
    costs: !sameItems(a.cost, b.cost),
    bounds: limits.some((part) => !sameItems(a[part], b[part])),
    matrix: !sameItems(a.matrix.value, b.matrix.value),
  };
}

/** Solves the instances in turn, each from the last one's basis. */
function solveWarm(
  { template, scenarios }: Family,
  solver: Solver,
  algorithm: "dual" | "primal",
): { values: Float64Array; objective: number; ms: number }[] {
  const session = solver.open({ algorithm });
  let last: Lp | undefined;
  try {
    return scenarios.map(({ id, values }) => {
      const lp = instantiate(template, values);
      const changes = last && changesBetween(last, lp);
      last = lp;
      const started = performance.now();
      const result = session.solve(lp, changes);
      const ms = performance.now() - started;
      if (result.status !== "optimal") {
        const cause = result.message ?? result.status;
        throw new LpfoldError(
          `${solver.name} did not solve instance ${id} of ${lp.name}: ${cause}`,
        );
      }
      return { values: result.values.slice(), objective: result.objective, ms };
    });
  } finally {
    session.dispose();
  }
}

export function prepare(cell: ReproductionCell, context: ReproductionContext): Prepared {
  const { solvers } = context;
  const split = cell.training;
  const all = paperFamily({ ...cell, count: split + cell.test }, context);
  const { template, scenarios, origin, redrawn = 0 } = all;
  const solved = solveWarm(all, solvers.full, "dual");
  const primal = solveWarm(
    { template, scenarios: scenarios.slice(split - 1) },
    solvers.full,
    "primal",
  );
  const warmMs = Math.min(
    ...[solved.slice(split), primal.slice(1)].map((run) => meanOf(run, ({ ms }) => ms)),
  );

  const family = { template, scenarios: scenarios.slice(0, split) };
  const optima = solved.slice(0, split).map(({ values }) => values);
  const cases = scenarios.slice(split).map(({ values }, i) => ({
    lp: instantiate(template, values),
    optimum: solved[split + i].objective,
  }));
  const form = removeEqualities(family, { solvers, origin });
  const centre = form.lift(form.origin.map((value, j) => meanOf(optima, (x) => x[j]) - value));
  const mean = scorePoint(cases, form.origin, centre);
  return {
    training: { family, optima },
    cases,
    form,
    baselines: {
      warmMs,
      meanRatio: mean.ratio,
      meanGap: mean.gap,
      meanFeasible: mean.feasible,
      redrawn,
    },
  };
}
