// B = L·U·D after permutation, with unit triangles L and U and the pivots in D.
//
// An update is Forrest and Tomlin's, in a form that only appends: the leaving slot is marked dead,
// and the entering variable gets a new one, with a row operation and a column of U. So all updates
// can be taken back at no cost.
import { bits, Bits, indices, Indices, none, reals, Reals, take } from "../memory";
import { setBit, steps, Steps } from "./steps";

/** A multiple of 64, so that the updates' slots fill whole words of a bit set. */
export const MOST_UPDATES = 192;

@unmanaged
export class Factors {
  lower: Steps;
  lowerByRow: Steps;
  upper: Steps;
  upperByRow: Steps;
  /** Update k has its row operation at `start[2k]` and its column at `start[2k + 1]`. */
  appended: Steps;
  updates: i32;
  /** By update: the slot that it killed. */
  killed: Indices;
  dead: Bits;
  /** By slot. */
  row: Indices;
  variable: Indices;
  inversePivot: Reals;
  slotOfRow: Indices;
  slotOfVariable: Indices;
  /** The first slot with a step in L. */
  firstLower: i32;
  /** The work of making them, and what their updates have added to solves since. */
  cost: i32;
  overhead: i32;
}

export class Lu {
  /** The factors in use. */
  static now: Factors = none<Factors>();
  /** Where a factorisation writes. The home basis keeps the other set. */
  static spare: Factors = none<Factors>();
  /** The slot of the first update. */
  static firstUpdate: i32 = 0;
  static noneDead: Bits = none<Bits>();
  static ones: Reals = none<Reals>();
}

export function slotsFor(rows: i32): i32 {
  return rows + 64 + MOST_UPDATES;
}

export function factors(rows: i32, variables: i32): Factors {
  const made = changetype<Factors>(take(offsetof<Factors>()));
  const slots = slotsFor(rows);
  made.lower = steps(rows);
  made.lowerByRow = steps(rows);
  made.upper = steps(rows);
  made.upperByRow = steps(rows);
  made.appended = steps(2 * MOST_UPDATES);
  made.killed = indices(MOST_UPDATES);
  made.dead = bits(slots);
  made.row = indices(rows);
  made.variable = indices(slots);
  made.inversePivot = reals(slots);
  made.slotOfRow = indices(rows);
  made.slotOfVariable = indices(variables);
  return made;
}

export function reserveFactors(rows: i32, variables: i32): void {
  Lu.now = Lu.spare = factors(rows, variables);
  Lu.noneDead = bits(slotsFor(rows));
  Lu.ones = reals(rows);
  for (let i = 0; i < rows; i++) Lu.ones[i] = 1;
}

/** Records an update whose steps have been appended. */
export function replaceSlot(leaving: i32, entering: i32, inversePivot: f64): void {
  const lu = Lu.now;
  const slot = Lu.firstUpdate + lu.updates;
  const old = lu.slotOfVariable[leaving];
  setBit(lu.dead, old);
  lu.killed[lu.updates++] = old;
  lu.variable[slot] = entering;
  lu.slotOfVariable[entering] = slot;
  lu.inversePivot[slot] = inversePivot;
}

/** Takes back every update. */
export function rewind(lu: Factors): void {
  for (let k = lu.updates - 1; k >= 0; k--) {
    const slot = lu.killed[k];
    lu.dead[slot >> 6] = 0;
    lu.slotOfVariable[lu.variable[slot]] = slot;
  }
  lu.updates = lu.overhead = lu.appended.count = 0;
}

/** Whether the updates have by now cost the solves as much as new factors would. */
export function isWorn(): bool {
  const lu = Lu.now;
  return lu.updates === MOST_UPDATES || lu.overhead > 2 * lu.cost;
}
