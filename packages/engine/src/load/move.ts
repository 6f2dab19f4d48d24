import {
  type Basis,
  type BasisPool,
  BasisStatus,
  type EdgeProjection,
  type Projection,
  type Starts,
} from "@lpfold/core";
import { moveCode } from "../start/varying.js";

/**
 * Carries what was learned over to other rows and columns. A new column rests at its limit, and a
 * new row is basic. A basis that has lost variables may be singular, which a factorisation repairs.
 */
export class Move {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly columns: number;
  private readonly oldColumns: number;

  /** `from` gives each variable's old number, or -1 for a new one. */
  constructor(from: Int32Array, columns: number, oldColumns: number, oldRows: number) {
    this.from = from;
    this.to = new Int32Array(oldColumns + oldRows).fill(-1);
    this.columns = columns;
    this.oldColumns = oldColumns;
    for (let v = 0; v < from.length; v++) if (from[v] >= 0) this.to[from[v]] = v;
  }

  /** The statuses as they were, however many are basic. */
  statuses(basis: Basis): Basis {
    const { from, columns } = this;
    const moved = new Uint8Array(from.length).fill(BasisStatus.basic, columns);
    for (let v = 0; v < from.length; v++) if (from[v] >= 0) moved[v] = basis[from[v]];
    return moved;
  }

  basis(basis: Basis): Basis {
    return withBasics(this.statuses(basis), this.columns);
  }

  /** Vectors by column, one after another. */
  vectors(vectors: Float64Array, count = 1): Float64Array {
    const { from, columns, oldColumns } = this;
    const moved = new Float64Array(count * columns);
    for (let k = 0; k < count; k++) {
      for (let j = 0; j < columns; j++) {
        if (from[j] >= 0) moved[k * columns + j] = vectors[k * oldColumns + from[j]];
      }
    }
    return moved;
  }

  edges({ basis, kept, ...rest }: EdgeProjection): EdgeProjection {
    const left = kept.map((v) => this.to[v]).filter((v) => v >= 0);
    return { ...rest, basis: this.basis(basis), kept: left.sort() };
  }

  projection(projection: Projection): Projection {
    switch (projection.kind) {
      case "edges":
        return this.edges(projection);
      case "linear": {
        const directions = this.vectors(projection.directions, projection.k);
        return { ...projection, origin: this.vectors(projection.origin), directions };
      }
      case "hull": {
        const { points, k, guard } = projection;
        const moved = guard && {
          center: this.vectors(guard.center),
          scale: this.vectors(guard.scale),
          edges: this.edges(guard.edges),
        };
        return { ...projection, points: this.vectors(points, k), guard: moved };
      }
      default:
        return projection;
    }
  }

  shift(old: Int32Array): Int32Array {
    const { from, to } = this;
    return from.map((was, v) => (was >= 0 && to[old[was]] >= 0 ? to[old[was]] : v));
  }

  starts({ varying, usual, shift, pool, ...way }: Starts): Starts {
    const { from, to } = this;
    const codes = varying.map((code) => moveCode(code, to));
    const stays = (_: number, place: number): boolean => codes[place % codes.length] >= 0;
    const movePool = ({ bases, origin, table, offsets }: BasisPool): BasisPool => {
      const moved = new Uint8Array(offsets.length * from.length);
      offsets.forEach((_, k) =>
        moved.set(this.statuses(bases.subarray(k * to.length)), k * from.length),
      );
      return { bases: moved, origin: origin.filter(stays), table: table.filter(stays), offsets };
    };
    return {
      ...way,
      varying: codes.filter(stays),
      usual: usual.filter(stays),
      ...(shift && { shift: this.shift(shift) }),
      ...(pool && { pool: movePool(pool) }),
    };
  }
}

/** Gives a basis one basic variable for each row again, by resting columns or freeing rows. */
function withBasics(basis: Basis, columns: number): Basis {
  let excess = columns - basis.length;
  for (let v = 0; v < basis.length; v++) if (basis[v] === BasisStatus.basic) excess++;
  for (let v = excess > 0 ? columns - 1 : basis.length - 1; excess !== 0; v--) {
    if ((basis[v] === BasisStatus.basic) !== excess > 0) continue;
    basis[v] = excess > 0 ? BasisStatus.lower : BasisStatus.basic;
    excess -= Math.sign(excess);
  }
  return basis;
}
