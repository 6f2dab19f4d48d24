// What the two stages of a factorisation share: the part that is still active, and the next slot.
import { indices, Indices, none } from "../memory";
import { Matrix } from "../state";
import { Lu } from "./factors";
import { STEP, write } from "./steps";

export class Active {
  /** The basic variables that have no pivot yet, and perhaps some that have. */
  static list: Indices = none<Indices>();
  static listed: i32 = 0;
  /** By variable: its entries in rows without a pivot, or less than one if it is not active. */
  static columnCount: Indices = none<Indices>();
  static rowCount: Indices = none<Indices>();
  static queue: Indices = none<Indices>();
  static slots: i32 = 0;
}

export function reserveActive(rows: i32, variables: i32): void {
  Active.list = indices(variables + 1);
  Active.columnCount = indices(variables);
  Active.rowCount = indices(rows);
  Active.queue = indices(variables + 1);
}

/**
 * Gives a pivot the next slot, and U the column's own entries in the rows of slots below `before`.
 * The caller adds the rest of the slot's steps. Those of L name rows until the end.
 */
export function takePivot(row: i32, v: i32, pivot: f64, before: i32): i32 {
  const lu = Lu.now;
  const slotOfRow = lu.slotOfRow;
  const upper = lu.upper;
  const index = Matrix.index;
  const value = Matrix.value;
  const slot = Active.slots++;
  const inverse = 1 / pivot;
  const first = Matrix.start[v];
  const end = Matrix.start[v + 1];
  lu.lower.start[slot] = lu.lower.count;
  upper.start[slot] = upper.count;
  upper.makeRoom(end - first);
  let step = upper.address(upper.count);
  for (let p = first; p < end; p++) {
    const target = slotOfRow[index[p]];
    write(step, target, slot, value[p] * inverse);
    step += STEP * <usize>(<u32>target < <u32>before);
  }
  upper.count = <i32>((step - upper.data) / STEP);
  slotOfRow[row] = slot;
  lu.row[slot] = row;
  lu.variable[slot] = v;
  lu.slotOfVariable[v] = slot;
  lu.inversePivot[slot] = inverse;
  Active.columnCount[v] = -1;
  return slot;
}
