import {
  BasisStatus,
  type Model,
  type Projection,
  type StartRule,
  type Starts,
} from "@lpfold/core";
import { type Guarantees, holdOutGuarantees } from "@lpfold/theory";
import { finiteOrNull } from "./finite.js";
import { mean } from "./timing.js";

/** A column whose movement is below this share of the largest moves by rounding alone. */
const STILL = 1e-9;

/** A row or a column, by name. */
export interface Variable {
  readonly kind: "row" | "column";
  readonly name: string;
}

/** What a model keeps and what to expect of it, as plain JSON. */
export interface ModelReport {
  readonly method: string;
  /** The kind of the model's projection. */
  readonly kind: Projection["kind"];
  /** The size of the whole LP. */
  readonly rows: number;
  readonly columns: number;
  /** The size of the reduced LP, or null if every instance is solved whole. */
  readonly subspace: { readonly rows: number; readonly columns: number } | null;
  /** For edges, the non-basic variables that may move. Otherwise the columns that do. */
  readonly moving: readonly Variable[];
  /** For edges, the basic variables whose limits are kept. A linear projection keeps every row. */
  readonly enforced: readonly Variable[];
  /** Where the sparse simplex starts, and among how many past bases it chooses. */
  readonly start?: {
    readonly rule: StartRule;
    readonly pool: number;
    readonly description: string;
  };
  readonly training: {
    readonly instances: number;
    readonly skipped: number;
    readonly heldOut: number;
    readonly ms: number;
  };
  /** As measured on the held-out instances, on the machine that learned. */
  readonly expected: {
    readonly speedup: number;
    readonly ms: number;
    readonly warmMs: number;
    /** Null if some instance got no answer. */
    readonly meanGap: number | null;
    readonly approximate: boolean;
  } | null;
  /** From the held-out instances, or null if there were none. */
  readonly guarantees: Guarantees | null;
  readonly notes: readonly string[];
}

/** The columns in which some of the vectors differs from `from`, those that differ most first. */
function movingColumns(vectors: Float64Array, from: Float64Array): number[] {
  const reach = new Float64Array(from.length);
  vectors.forEach((value, p) => {
    const j = p % from.length;
    reach[j] = Math.max(reach[j], Math.abs(value - from[j]));
  });
  const order = Array.from(reach.keys()).sort((a, b) => reach[b] - reach[a]);
  return order.filter((j) => reach[j] > STILL * reach[order[0]]);
}

function subspaceOf(model: Model): Pick<ModelReport, "subspace" | "moving" | "enforced"> {
  const { projection } = model;
  const { rowNames, columnNames } = model.structure;
  const columns = columnNames.length;
  const named = (v: number): Variable =>
    v < columns
      ? { kind: "column", name: columnNames[v] }
      : { kind: "row", name: rowNames[v - columns] };
  if (projection.kind === "none") return { subspace: null, moving: [], enforced: [] };
  if (projection.kind === "edges") {
    const kept = Array.from(projection.kept);
    const isBasic = (v: number): boolean => projection.basis[v] === BasisStatus.basic;
    const moving = kept.filter((v) => !isBasic(v)).map(named);
    const enforced = kept.filter(isBasic).map(named);
    return { subspace: { rows: enforced.length, columns: moving.length }, moving, enforced };
  }
  const [rows, moving] =
    projection.kind === "hull"
      ? [0, movingColumns(projection.points, projection.points.subarray(0, columns))]
      : [rowNames.length, movingColumns(projection.directions, new Float64Array(columns))];
  return { subspace: { rows, columns: projection.k }, moving: moving.map(named), enforced: [] };
}

function startOf({ rule, pool: bases }: Starts): ModelReport["start"] {
  const pool = bases?.offsets.length ?? 0;
  // Grouping digits loads the locale data, which takes longer than a hundred small solves.
  const past = `${pool < 1000 ? pool : pool.toLocaleString("en-US")} past bases`;
  const description = {
    last: "the last optimal basis",
    usual: "the optimal basis of the usual instance",
    nearest: `of ${past}, the one whose instance is nearest`,
    merit: `of ${past}, the one that promises the best objective`,
    shifted: "the last optimal basis, moved on by one step of the horizon",
  }[rule];
  return { rule, pool, description };
}

/** Says what a model keeps, and what its held-out instances promise. */
export function inspectModel(model: Model): ModelReport {
  const { instances, skipped, ms, warmMs, holdOut, notes } = model.training;
  const { starts } = model;
  const heldOut = holdOut?.gaps.length ?? 0;
  const measured = heldOut > 0 ? holdOut : null;
  return {
    method: model.method,
    kind: model.projection.kind,
    rows: model.structure.rowNames.length,
    columns: model.structure.columnNames.length,
    ...subspaceOf(model),
    ...(starts && { start: startOf(starts) }),
    training: { instances, skipped, heldOut, ms },
    expected:
      measured && warmMs !== null
        ? {
            speedup: warmMs / measured.ms,
            ms: measured.ms,
            warmMs,
            meanGap: finiteOrNull(mean(measured.gaps)),
            approximate: measured.approximate,
          }
        : null,
    guarantees: measured && {
      ...holdOutGuarantees(measured, { candidates: measured.candidates }),
      proved: !measured.approximate && measured.gaps.every((gap) => gap === 0),
    },
    notes,
  };
}
