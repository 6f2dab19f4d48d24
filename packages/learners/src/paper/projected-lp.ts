import {
  InputError,
  type LinearProjection,
  type LpData,
  type Solver,
  type SolverSession,
  type SolverStatus,
  type SparseMatrix,
} from "@lpfold/core";
import { TOLERANCE } from "@lpfold/core/internal";
import { multiplyTransposed } from "@lpfold/linalg";
import { dot, norm, rowLengths } from "@lpfold/linalg/dense";
import { join, limitsOf, variablesAt } from "./limits.js";
import { PAPER } from "./tolerances.js";

/** The solution of a projected LP. Its numbers have meaning only when the status is `optimal`. */
export interface ProjectedSolution {
  readonly status: SolverStatus;
  /** u(P, π): how much better the objective is than at the origin, for either sense. */
  readonly value: number;
  /** The weight of each of P's columns. */
  readonly y: Float64Array;
  /** origin + P·y */
  readonly values: Float64Array;
  /** c − Aᵀ·λ for the LP as a maximisation, with its bounds among the rows of A. */
  readonly reducedCosts: Float64Array;
  /** The solver's time alone, in milliseconds. */
  readonly solveMs: number;
}

/** The non-zero entries of these columns. */
export function denseMatrix(rows: number, columns: readonly Float64Array[]): SparseMatrix {
  const start = new Int32Array(columns.length + 1);
  const index = new Int32Array(rows * columns.length);
  const value = new Float64Array(index.length);
  let count = 0;
  columns.forEach((column, j) => {
    for (let i = 0; i < rows; i++) {
      if (column[i] === 0) continue;
      index[count] = i;
      value[count++] = column[i];
    }
    start[j + 1] = count;
  });
  const entries = { index: index.subarray(0, count), value: value.subarray(0, count) };
  return { rows, columns: columns.length, start, ...entries };
}

/** The columns of P, as views. */
export function columnsOf({ k, origin, directions }: LinearProjection): Float64Array[] {
  const n = origin.length;
  return Array.from({ length: k }, (_, t) => directions.subarray(t * n, (t + 1) * n));
}

export function projectionOf(
  origin: Float64Array,
  columns: readonly Float64Array[],
): LinearProjection {
  const directions = new Float64Array(origin.length * columns.length);
  columns.forEach((column, t) => directions.set(column, t * origin.length));
  return { kind: "linear", k: columns.length, origin: origin.slice(), directions };
}

/** The projected LP with unit columns of P and unit rows, and the way back to the user's. */
interface Reduction {
  readonly lp: LpData;
  readonly columnLengths: readonly number[];
  /** For each row: the variable that it limits, and the length that it was divided by. */
  readonly kept: readonly number[];
  readonly lengths: Float64Array;
}

/** Undefined if a row that vanishes in the subspace is breached at the origin. */
function reduce(
  lp: LpData,
  origin: Float64Array,
  columns: readonly Float64Array[],
): Reduction | undefined {
  const { lower, upper } = limitsOf(lp);
  const sizes = join(new Float64Array(origin.length).fill(1), rowLengths(lp.matrix));
  const columnLengths = columns.map((column) => norm(column) || 1);
  const squares = new Float64Array(sizes.length);
  const images = columns.map((column, t) => {
    const z = variablesAt(lp, column);
    for (let v = 0; v < z.length; v++) {
      const entry = z[v] / columnLengths[t];
      z[v] = Math.abs(entry) > PAPER.rounding * sizes[v] ? entry : 0;
      squares[v] += z[v] * z[v];
    }
    return z;
  });

  const atOrigin = variablesAt(lp, origin);
  const kept: number[] = [];
  for (let v = 0; v < sizes.length; v++) {
    const nearest = Math.min(Math.max(atOrigin[v], lower[v]), upper[v]);
    const holds =
      Math.abs(nearest - atOrigin[v]) <= TOLERANCE.promised * Math.max(1, Math.abs(nearest));
    // An origin that is feasible but for rounding counts as on the limit, so that y = 0 is feasible.
    if (holds) atOrigin[v] = nearest;
    if (Math.sqrt(squares[v]) <= PAPER.vanishes * sizes[v]) {
      if (!holds) return undefined;
    } else if (lower[v] > -Infinity || upper[v] < Infinity) kept.push(v);
  }

  const lengths = new Float64Array(kept.length).map((_, i) => Math.sqrt(squares[kept[i]]));
  const toRows = (z: Float64Array): Float64Array => {
    // In place, which is safe because kept[i] ≥ i.
    for (let i = 0; i < kept.length; i++) z[i] = z[kept[i]] / lengths[i];
    return z.subarray(0, kept.length);
  };
  const sign = lp.sense === "max" ? 1 : -1;
  const reduced: LpData = {
    sense: "max",
    constant: 0,
    cost: Float64Array.from(
      columns,
      (column, t) => (sign * dot(lp.cost, column)) / columnLengths[t],
    ),
    columnLower: new Float64Array(columns.length).fill(-Infinity),
    columnUpper: new Float64Array(columns.length).fill(Infinity),
    rowLower: toRows(lower.map((limit, v) => limit - atOrigin[v])),
    rowUpper: toRows(upper.map((limit, v) => limit - atOrigin[v])),
    matrix: denseMatrix(kept.length, images.map(toRows)),
  };
  return { lp: reduced, columnLengths, kept, lengths };
}

/** Solves the projected LP afresh: a basis for another P is no use, and may be singular. */
export function solveProjected(
  lp: LpData,
  origin: Float64Array,
  columns: readonly Float64Array[],
  session: SolverSession,
): ProjectedSolution {
  const n = origin.length;
  const y = new Float64Array(columns.length);
  const blank = { value: NaN, y, values: origin.slice(), reducedCosts: new Float64Array(n) };
  const reduction = reduce(lp, origin, columns);
  if (!reduction) return { ...blank, status: "infeasible", solveMs: 0 };
  const { columnLengths, kept, lengths } = reduction;
  // A solver's dual tolerance is absolute, so the costs get unit length too.
  const costLength = norm(reduction.lp.cost) || 1;
  const cost = reduction.lp.cost.map((entry) => entry / costLength);
  session.setBasis();
  const started = performance.now();
  const result = session.solve({ ...reduction.lp, cost });
  const solveMs = performance.now() - started;
  if (result.status !== "optimal") return { ...blank, status: result.status, solveMs };

  const { values } = blank;
  columns.forEach((column, t) => {
    y[t] = result.values[t] / columnLengths[t];
    for (let j = 0; j < n; j++) values[j] += y[t] * column[j];
  });
  const lambda = new Float64Array(n + lp.matrix.rows);
  kept.forEach((v, i) => {
    lambda[v] = (costLength * result.duals[i]) / lengths[i];
  });
  const sign = lp.sense === "max" ? 1 : -1;
  const reducedCosts = multiplyTransposed(lp.matrix, lambda.subarray(n)).map(
    (sum, j) => sign * lp.cost[j] - sum - lambda[j],
  );
  const value = dot(reduction.lp.cost, result.values);
  return { status: "optimal", value, y, values, reducedCosts, solveMs };
}

/**
 * The paper's u(P, π) = max { c·P·y : A·P·y ≤ b }, for any LP, measured from the projection's origin.
 * The answer is the solver's word: pass its `values` to `check`. To solve many LPs, give a session.
 */
export function projectedValue(
  lp: LpData,
  projection: LinearProjection,
  solver: Solver | SolverSession,
): ProjectedSolution {
  const { k, origin, directions } = projection;
  const n = lp.matrix.columns;
  if (origin.length !== n || directions.length !== n * k) {
    throw new InputError(
      `for ${n} columns, a projection needs an origin of ${n} values and ${n} × ${k} directions`,
    );
  }
  const session = "open" in solver ? solver.open() : solver;
  try {
    return solveProjected(lp, origin, columnsOf(projection), session);
  } finally {
    if (session !== solver) session.dispose();
  }
}

/**
 * ∇u(P, π) = c·yᵀ − Aᵀ·λ·yᵀ, laid out like `directions`. It is the derivative where the active rows
 * are independent, and for an LP with equalities only along changes of P that keep them.
 */
export function projectedGradient({ y, reducedCosts }: ProjectedSolution): Float64Array {
  const n = reducedCosts.length;
  return new Float64Array(n * y.length).map((_, p) => reducedCosts[p % n] * y[Math.floor(p / n)]);
}
