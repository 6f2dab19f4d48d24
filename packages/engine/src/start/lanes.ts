import { type Basis, BasisStatus } from "@lpfold/core";
import type { Move } from "../load/move.js";

/** From this length on, a view and a bulk copy beat a loop. */
const LONG = 24;

function copy(source: Uint8Array, from: number, out: Uint8Array, to: number, length: number): void {
  if (length >= LONG) out.set(source.subarray(from, from + length), to);
  else for (let k = 0; k < length; k++) out[to + k] = source[from + k];
}

/**
 * Where each variable's status lies in stored bases. A variable keeps its lane when rows and columns
 * come and go, so those bases need no rewriting. In one that is older than the variable, a column
 * rests and a row is basic.
 */
export class Lanes {
  /** Those of removed variables included. */
  count: number;
  /** Undefined while each variable's lane is its number. */
  private lane: Int32Array | undefined;
  /** The first variable of each stretch whose lanes follow one another, and then their count. */
  private breaks: number[] = [];
  /** The statuses in a basis that is older than every variable. */
  private blank: Basis = new Uint8Array(0);
  private unpacked: Basis = new Uint8Array(0);

  constructor(variables: number) {
    this.count = variables;
  }

  pack(basis: Basis): Uint8Array {
    const { lane, breaks } = this;
    if (!lane) return basis.slice();
    const packed = new Uint8Array(this.count);
    for (let k = 1; k < breaks.length; k++) {
      copy(basis, breaks[k - 1], packed, lane[breaks[k - 1]], breaks[k] - breaks[k - 1]);
    }
    return packed;
  }

  /** The next call may overwrite the result. */
  unpack(packed: Uint8Array): Basis {
    const { lane, breaks, unpacked } = this;
    if (!lane) return packed;
    unpacked.set(this.blank);
    for (let k = 1; k < breaks.length; k++) {
      const [v, first] = [breaks[k - 1], lane[breaks[k - 1]]];
      copy(packed, first, unpacked, v, Math.min(breaks[k] - v, packed.length - first));
    }
    return unpacked;
  }

  follow({ from, columns }: Move): void {
    const before = this.lane;
    const breaks: number[] = [];
    const lane = new Int32Array(from.length);
    for (let v = 0; v < from.length; v++) {
      lane[v] = from[v] < 0 ? this.count++ : before ? before[from[v]] : from[v];
      if (v === 0 || lane[v] !== lane[v - 1] + 1) breaks.push(v);
    }
    breaks.push(from.length);
    this.breaks = breaks;
    this.lane = lane;
    this.blank = new Uint8Array(from.length).fill(BasisStatus.basic, columns);
    this.unpacked = new Uint8Array(from.length);
  }
}
