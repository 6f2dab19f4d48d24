import type { FixedPoint } from "./fixed-point.js";

/** A sparse column. */
export interface Column {
  readonly index: number[];
  readonly value: bigint[];
}

/** The step `v[place] *= scale`, then `v[index] −= value·v[place]`. */
interface Step extends Column {
  readonly place: number;
  readonly scale: bigint | undefined;
}

/** The inverse of a basis as a product of steps: those of L, those of U, then one for each pivot. */
export class Factors {
  private readonly fixed: FixedPoint;
  private readonly steps: Step[] = [];

  /**
   * `columns[i]` is the basis's column at place i, and its pivot is in row i. `order` lists the
   * places as they are to be eliminated. Throws a `RangeError` if a pivot is zero.
   */
  constructor(fixed: FixedPoint, columns: readonly Column[], order: readonly number[]) {
    this.fixed = fixed;
    const rows = columns.map(() => new Map<number, bigint>());
    const rowsOf = columns.map(({ index }) => index.slice());
    columns.forEach(({ index, value }, j) => index.forEach((i, t) => rows[i].set(j, value[t])));
    const done = new Uint8Array(columns.length);
    const upper: Step[] = [];
    for (const place of order) {
      fixed.requireAllowance();
      const pivotRow = rows[place];
      const scale = fixed.over(fixed.one, fixed.clean(pivotRow.get(place) ?? 0n));
      const below: Step = { place, scale: undefined, index: [], value: [] };
      const above: Step = { place, scale, index: [], value: [] };
      done[place] = 1;
      pivotRow.delete(place);
      for (const i of rowsOf[place]) {
        const row = rows[i];
        const entry = fixed.clean(row.get(place) ?? 0n);
        row.delete(place);
        if (entry === 0n) continue;
        const step = done[i] ? above : below;
        const factor = done[i] ? entry : fixed.times(entry, scale);
        step.index.push(i);
        step.value.push(factor);
        if (done[i]) continue;
        for (const [j, value] of pivotRow) {
          const old = row.get(j);
          if (old === undefined) rowsOf[j].push(i);
          row.set(j, (old ?? 0n) - fixed.times(factor, value));
        }
      }
      if (below.index.length > 0) this.steps.push(below);
      upper.push(above);
    }
    for (const step of upper.toReversed()) this.steps.push(step);
  }

  /** v ← B⁻¹·v */
  solve(v: bigint[]): bigint[] {
    const { fixed } = this;
    for (const { place, scale, index, value } of this.steps) {
      if (v[place] === 0n) continue;
      const x = fixed.clean(scale === undefined ? v[place] : fixed.times(v[place], scale));
      v[place] = x;
      if (x === 0n) continue;
      for (let t = 0; t < index.length; t++) v[index[t]] -= fixed.times(value[t], x);
    }
    return v.map((x) => fixed.clean(x));
  }

  /** v ← B⁻ᵀ·v */
  solveTransposed(v: bigint[]): bigint[] {
    const { fixed, steps } = this;
    for (let s = steps.length - 1; s >= 0; s--) {
      const { place, scale } = steps[s];
      const x = v[place] - dot(fixed, steps[s], v);
      v[place] = x === 0n ? x : fixed.clean(scale === undefined ? x : fixed.times(x, scale));
    }
    return v;
  }

  /** Replaces the column at a place by one that `solve` has turned into `solved`. */
  replace(place: number, solved: readonly bigint[]): void {
    const { fixed } = this;
    const step: Step = { place, scale: fixed.over(fixed.one, solved[place]), index: [], value: [] };
    solved.forEach((value, i) => {
      if (value === 0n || i === place) return;
      step.index.push(i);
      step.value.push(value);
    });
    this.steps.push(step);
  }
}

export function dot(fixed: FixedPoint, { index, value }: Column, v: readonly bigint[]): bigint {
  let sum = 0n;
  for (let t = 0; t < index.length; t++) {
    const x = v[index[t]];
    if (x === 0n) continue;
    sum += value[t] * x;
    fixed.work++;
  }
  return sum === 0n ? sum : sum >> fixed.bits;
}
