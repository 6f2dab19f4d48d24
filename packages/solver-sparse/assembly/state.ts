// The scaled LP is: minimise cost·z with [A −I]·z = 0 and lower ≤ z ≤ upper, for z = (x, s).
// Column j is variable j, and row i is variable columns + i. Nearly everything is by variable, so
// that it keeps its meaning from one basis to the next.
import { Bytes, Indices, none, Packed, Reals } from "./memory";

export * from "../../linalg/assembly/codes";

/** A phase has lost the feasibility that it keeps, and the other must restore it. */
export const INTERRUPTED = 5;
/** Some variable has bounds that no number meets. */
export const CROSSED = 6;

export class Size {
  static rows: i32 = 0;
  static columns: i32 = 0;
  static variables: i32 = 0;
  /** Of A alone. */
  static entries: i32 = 0;
}

/** How many places `Io` has room for. */
export const LISTED = 256;

/** The LP as the caller writes it, unscaled, and the results that it reads. */
export class Io {
  static start: Indices = none<Indices>();
  static index: Indices = none<Indices>();
  static value: Reals = none<Reals>();
  static cost: Reals = none<Reals>();
  static lower: Reals = none<Reals>();
  static upper: Reals = none<Reals>();
  static basis: Bytes = none<Bytes>();
  /** For `shiftBasis`: the variable whose status each one takes. */
  static shift: Indices = none<Indices>();
  /** Values by column, then duals by row. */
  static result: Reals = none<Reals>();
  /** By column if the LP is unbounded, and by row if it is infeasible. */
  static ray: Reals = none<Reals>();
  /** For `followListed`: a count and so many places, and the new number of each place. */
  static places: Indices = none<Indices>();
  static numbers: Reals = none<Reals>();
}

/** [A −I], scaled, by columns and by rows. A row lists the variables that can move first. */
export class Matrix {
  static start: Indices = none<Indices>();
  static index: Indices = none<Indices>();
  static value: Reals = none<Reals>();
  /** By entry: what scaling multiplies it by, its variable, and its place among the rows. */
  static gain: Reals = none<Reals>();
  static variable: Indices = none<Indices>();
  static place: Indices = none<Indices>();
  static rowStart: Indices = none<Indices>();
  /** Where each row's movable variables end. */
  static rowSplit: Indices = none<Indices>();
  static movableEntries: i32 = 0;
  static rowVariable: Indices = none<Indices>();
  static rowValue: Reals = none<Reals>();
  static rowEntry: Indices = none<Indices>();
}

export class Var {
  /** A power of two: the caller's value is `unit` times the scaled one. */
  static unit: Reals = none<Reals>();
  static inverseUnit: Reals = none<Reals>();
  static cost: Reals = none<Reals>();
  /** What the dual phase has added to the cost. */
  static shift: Reals = none<Reals>();
  static lower: Reals = none<Reals>();
  static upper: Reals = none<Reals>();
  static status: Bytes = none<Bytes>();
  /** Which way it may leave its rest: 1 up, −1 down, NaN either way, and 0 if basic or fixed. */
  static move: Reals = none<Reals>();
  static value: Reals = none<Reals>();
  /** The reduced cost of a movable variable. */
  static price: Reals = none<Reals>();
  /** Squared steepest-edge norms: of its row of B⁻¹ when basic, and of its edge when not. */
  static rowWeight: Reals = none<Reals>();
  static edgeWeight: Reals = none<Reals>();
  /** The share of recent optimal bases in which it was basic. */
  static habit: Reals = none<Reals>();
}

export class Work {
  /** By row: the duals, unless `State.pricesStale`. */
  static dual: Reals = none<Reals>();
  /** By row: the leaving variable's row of B⁻¹. */
  static inverseRow: Packed = none<Packed>();
  /** By movable variable: that row times [A −I]. */
  static pivotRow: Packed = none<Packed>();
  /** By basic variable: B⁻¹ times the entering column. */
  static column: Packed = none<Packed>();
  static other: Packed = none<Packed>();
  /** By row: what nudges have added to its sum. */
  static offset: Reals = none<Reals>();
  /** By variable, and zero between uses. */
  static sum: Reals = none<Reals>();
}

export class State {
  /** 1 to minimise and −1 to maximise. */
  static sign: f64 = 1;
  /** Typical sizes, which the tolerances follow. */
  static costSize: f64 = 1;
  static boundSize: f64 = 1;
  /** 1, or less after a result was sharpened. */
  static sharpness: f64 = 1;
  static primalTolerance: f64 = 0;
  static dualTolerance: f64 = 0;
  static factorsStale: bool = true;
  /** The factors are those of other entries, but the values and prices are right without them. */
  static factorsOwed: bool = false;
  static valuesStale: bool = true;
  static pricesStale: bool = true;
  /** Whether they are still those of the home basis, but for the variables in its journal. */
  static valuesAreHome: bool = false;
  static pricesAreHome: bool = false;
  /** Whether a pivot has changed the weights since they were reset. */
  static rowsAreWeighed: bool = true;
  static edgesAreWeighed: bool = true;
  /** How often values and prices were updated since they were computed afresh. */
  static valueUpdates: i32 = 0;
  static priceUpdates: i32 = 0;
  /** A primal step has left the basic values slightly off. */
  static valuesOwed: bool = false;
  /** Whether `Work.offset` is in use, and how many more nudges this solve may make. */
  static isNudged: bool = false;
  static nudgesLeft: i32 = 0;
  /** How many costs are shifted. */
  static costsShifted: i32 = 0;
  static boundsShifted: bool = false;
  /** How many variables have bounds that no number meets. */
  static crossed: i32 = 0;
  /** Counted work, in units of about a nanosecond on a present-day processor. */
  static work: i64 = 0;
  static workLimit: i64 = 0;
  static pivots: i64 = 0;
  /** The count of pivots from which weights are updated as steepest edges. */
  static steepestFrom: i64 = 0;
  /** Whether the basis is a guess that no solve has seen. */
  static isCold: bool = false;
  /** How many bases the habits have seen. */
  static habits: i32 = 0;
  static seed: u32 = 1;
}

/** A number between 1 and 2, from a fixed sequence. */
export function jitter(): f64 {
  State.seed = State.seed * 1664525 + 1013904223;
  return 1 + <f64>(State.seed >> 8) / 16777216;
}

export function spend(work: i32): void {
  State.work += work;
}
