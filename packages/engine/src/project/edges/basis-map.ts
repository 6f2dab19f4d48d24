import { type Basis, BasisStatus } from "@lpfold/core";
import { basisOf, type Checker, factorizeBasis } from "@lpfold/core/internal";
import { type Pivot, Sweep } from "@lpfold/linalg/internal";

/**
 * The linear map from the non-basic variables of a basis to its basic columns, as a sweep on
 * z = (x, s). Going forward, with the basic columns at zero, it fills them in. Transposed, it turns
 * costs on x into reduced costs on the non-basic variables. Its lead steps are the entries of the
 * non-basic columns.
 */
export class BasisMap {
  /** The basis asked for, repaired if it was singular. */
  readonly basis: Basis;
  readonly sweep: Sweep;
  private readonly checker: Checker;
  /** The matrix entries that were factorised, and their values then. */
  private readonly factored: number[] = [];
  private readonly factoredValue: number[] = [];
  /** Step t has the weight `gain[t]` times matrix entry `entry[t]`, for the first steps. */
  private readonly entry: number[] = [];
  private readonly gain: number[] = [];

  constructor(checker: Checker, wanted: Basis) {
    const { columns, unit, variables } = checker;
    const { rows, start, index, value } = checker.lp.matrix;
    const pivots = factorizeBasis(checker, wanted);
    const basis = basisOf(pivots, wanted, columns);
    const steps = { target: [] as number[], source: [] as number[], weight: [] as number[] };
    const step = (target: number, source: number, weight: number): void => {
      steps.target.push(target);
      steps.source.push(source);
      steps.weight.push(weight);
    };

    // Each pivot's column first holds its row's residual s − A·x, divided by the pivot.
    const pivotOfRow = Array.from<Pivot | undefined>({ length: rows });
    for (const pivot of pivots) pivotOfRow[pivot.row] = pivot;
    const scaleOf = ({ column, value: pivot }: Pivot): number => unit[column] / pivot;
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        const pivot = pivotOfRow[index[p]];
        if (!pivot) continue;
        if (basis[j] === BasisStatus.basic) {
          this.factored.push(p);
          this.factoredValue.push(value[p]);
          continue;
        }
        const gain = -scaleOf(pivot) / unit[columns + pivot.row];
        this.entry.push(p);
        this.gain.push(gain);
        step(pivot.column, j, gain * value[p]);
      }
    }
    for (const pivot of pivots) {
      step(pivot.column, columns + pivot.row, scaleOf(pivot) / unit[columns + pivot.row]);
    }
    // Forward substitution with L, then back substitution with U.
    for (const { column, below, belowValues } of pivots) {
      below.forEach((row, t) => {
        const later = pivotOfRow[row];
        if (later) step(later.column, column, (-belowValues[t] * scaleOf(later)) / unit[column]);
      });
    }
    for (const pivot of pivots.toReversed()) {
      pivot.beside.forEach((j, t) => {
        if (basis[j] !== BasisStatus.basic) return;
        step(pivot.column, j, (-pivot.besideValues[t] * scaleOf(pivot)) / unit[j]);
      });
    }

    this.checker = checker;
    this.basis = basis;
    this.sweep = new Sweep(variables, { ...steps, lead: this.entry.length });
  }

  /** Takes other statuses if the same variables are basic, and returns whether they were. */
  adopt(statuses: Basis): boolean {
    const { basis } = this;
    for (let v = 0; v < basis.length; v++) {
      if ((basis[v] === BasisStatus.basic) !== (statuses[v] === BasisStatus.basic)) return false;
    }
    basis.set(statuses);
    return true;
  }

  /** Follows a changed matrix. Returns the rows that it cannot follow: their factors are stale. */
  followMatrix(): number[] {
    const { index, value } = this.checker.lp.matrix;
    const { entry, gain, factored, factoredValue } = this;
    for (let t = 0; t < entry.length; t++) this.sweep.setWeight(t, gain[t] * value[entry[t]]);
    const stale: number[] = [];
    for (let t = 0; t < factored.length; t++) {
      if (value[factored[t]] !== factoredValue[t]) stale.push(index[factored[t]]);
    }
    return stale;
  }
}
