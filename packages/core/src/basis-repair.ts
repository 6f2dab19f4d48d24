import { fromTriplets } from "@lpfold/linalg";
import { factorize, type Pivot } from "@lpfold/linalg/internal";
import type { Checker, Prices } from "./checker.js";
import { type Basis, BasisStatus } from "./solver.js";
import { TOLERANCE } from "./tolerances.js";

/** Factorises the scaled matrix of the basic columns in the non-basic rows. */
export function factorizeBasis({ lp, columns, unit }: Checker, basis: Basis): Pivot[] {
  const { rows, start, index, value } = lp.matrix;
  const entries = { row: [] as number[], column: [] as number[], value: [] as number[] };
  for (let j = 0; j < columns; j++) {
    if (basis[j] !== BasisStatus.basic) continue;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const row = columns + index[p];
      if (basis[row] === BasisStatus.basic) continue;
      entries.row.push(index[p]);
      entries.column.push(j);
      entries.value.push((value[p] * unit[j]) / unit[row]);
    }
  }
  return factorize(fromTriplets(rows, columns, entries));
}

/** The nearest true basis: columns with no pivot leave, and rows with no pivot enter. */
export function basisOf(pivots: readonly Pivot[], wanted: Basis, columns: number): Basis {
  const basis = wanted.map((status, v) => {
    if (v >= columns) return BasisStatus.basic;
    return status === BasisStatus.basic ? BasisStatus.lower : status;
  });
  for (const { row, column } of pivots) {
    basis[column] = BasisStatus.basic;
    basis[columns + row] = wanted[columns + row];
  }
  return basis;
}

/**
 * The statuses of the point that the checker holds, for solvers that give no basis. With prices,
 * a column on a bound that has no price is taken for a degenerate basic one.
 */
export function statusesAt(
  { point, lower, upper, unit, columns }: Checker,
  prices?: Prices,
): Basis {
  return Uint8Array.from(point, (z, v) => {
    if (prices?.all[v] === 0 && (v >= columns || z === 0)) return BasisStatus.basic;
    const near = TOLERANCE.repair * Math.max(unit[v], Math.abs(z));
    if (Math.min(z - lower[v], upper[v] - z) > near) return BasisStatus.basic;
    return z - lower[v] <= upper[v] - z ? BasisStatus.lower : BasisStatus.upper;
  });
}
