import type { HullGuard, HullProjection, LpData, SolverResult } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import type { Subspace } from "./subspace.js";

const NONE = new Float64Array(0);

/** Σ ((cost − center)·scale)² */
export function costDistance(
  cost: Float64Array,
  { center, scale }: Omit<HullGuard, "edges">,
): number {
  let sum = 0;
  for (let j = 0; j < cost.length; j++) {
    const deviation = (cost[j] - center[j]) * scale[j];
    sum += deviation * deviation;
  }
  return sum;
}

/** The columns in which some point differs from the first. */
function differingColumns({ points }: HullProjection, columns: number): number[] {
  const differs = new Uint8Array(columns);
  for (let at = columns; at < points.length; at++) {
    if (points[at] !== points[at % columns]) differs[at % columns] = 1;
  }
  return [...differs.keys()].filter((j) => differs[j]);
}

/** The convex hull of past optima. A linear objective is best at one of them. */
export class HullSubspace implements Subspace {
  work = 0;
  private readonly checker: Checker;
  private readonly source: HullProjection;
  private readonly points: Float64Array[];
  /** Only these columns decide between the points. `table` and `cost` are cut down to them. */
  private readonly deciding: Int32Array;
  private readonly table: Float64Array;
  private readonly cost: Float64Array;

  static bytes({ matrix }: LpData, { points }: HullProjection): number {
    return 8 * points.length + 12 * matrix.columns;
  }

  constructor(checker: Checker, projection: HullProjection) {
    const { arena, columns } = checker;
    const deciding = differingColumns(projection, columns);
    this.checker = checker;
    this.source = projection;
    this.points = Array.from({ length: projection.k }, (_, t) =>
      projection.points.subarray(t * columns, (t + 1) * columns),
    );
    this.deciding = arena.indices(deciding);
    this.cost = arena.reals(deciding.length);
    this.table = arena.reals(projection.k * deciding.length);
    this.points.forEach((point, t) =>
      this.table.set(
        deciding.map((j) => point[j]),
        t * deciding.length,
      ),
    );
  }

  project(): boolean {
    const { guard } = this.source;
    return this.points.length > 0 && (!guard || costDistance(this.checker.lp.cost, guard) <= 1);
  }

  /** The checker works out the objective. */
  solve(): SolverResult {
    const { points, deciding, table, cost } = this;
    const { arena, lp } = this.checker;
    const { gather, leastRow } = arena.kernels;
    const sign = lp.sense === "min" ? 1 : -1;
    gather(cost.length, deciding.byteOffset, lp.cost.byteOffset, cost.byteOffset);
    const best = leastRow(points.length, cost.length, table.byteOffset, cost.byteOffset, sign);
    this.work += 3 * lp.cost.length + 0.3 * table.length;
    return { status: "optimal", objective: NaN, values: points[best], duals: NONE };
  }

  lift(result: SolverResult): void {
    this.checker.values.set(result.values);
  }

  liftPrices(): undefined {
    return undefined;
  }

  basis(): undefined {
    return undefined;
  }

  projection(): HullProjection {
    return this.source;
  }

  dispose(): void {}
}
