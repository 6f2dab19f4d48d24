// The entries of the movable variables as one flat list, for products with a dense vector by row.
// It is made when first needed. A variable that stops being movable leaves zeros behind.
import { STEP, steps, Steps } from "./factors/steps";
import { clear, indices, Indices, none, Packed, Reals, reals } from "./memory";
import { Matrix, Size, spend, Var, Work } from "./state";

export class Movable {
  static isStale: bool = true;
  /** A step's target is a variable and its source a row. `start` is by variable. */
  static entries: Steps = none<Steps>();
  /** The variables that have steps, some perhaps twice. */
  static variable: Indices = none<Indices>();
  static count: i32 = 0;
  static zeros: i32 = 0;
  static byRow: Reals = none<Reals>();
}

export function reserveMovable(rows: i32, variables: i32): void {
  Movable.entries = steps(variables);
  Movable.variable = indices(variables);
  Movable.byRow = reals(rows);
}

function append(v: i32): void {
  const entries = Movable.entries;
  const end = Matrix.start[v + 1];
  entries.start[v] = entries.count;
  entries.makeRoom(end - Matrix.start[v]);
  for (let p = Matrix.start[v]; p < end; p++) entries.push(v, Matrix.index[p], Matrix.value[p]);
  Movable.variable[Movable.count++] = v;
}

export function noteMovable(v: i32, movable: bool): void {
  if (Movable.isStale) return;
  const entries = Movable.entries;
  const length = Matrix.start[v + 1] - Matrix.start[v];
  if (Movable.count === Size.variables || 4 * Movable.zeros > entries.count) Movable.isStale = true;
  else if (movable) append(v);
  else {
    for (let t = 0; t < length; t++) store<f64>(entries.address(entries.start[v] + t), 0, 8);
    Movable.zeros += length;
  }
}

function rebuild(): void {
  Movable.isStale = false;
  Movable.entries.count = Movable.count = Movable.zeros = 0;
  for (let v = 0; v < Size.variables; v++) if (Var.move[v] !== 0) append(v);
  spend(Size.variables + 8 * Movable.count + 2 * Movable.entries.count);
}

/** Adds the product with a vector by row to `Work.sum`, at the variables that `Movable.variable` lists. */
export function multiplyMovable(byRow: Reals): void {
  if (Movable.isStale) rebuild();
  const entries = Movable.entries;
  const sum = changetype<usize>(Work.sum);
  for (let step = entries.data, end = entries.address(entries.count); step < end; step += STEP) {
    const target = sum + load<u32>(step);
    const term = load<f64>(step, 8) * load<f64>(changetype<usize>(byRow) + load<u32>(step, 4));
    store<f64>(target, load<f64>(target) + term);
  }
  spend(entries.count);
}

export function multiplyPacked(vector: Packed): void {
  const byRow = Movable.byRow;
  const index = vector.index;
  const value = vector.value;
  for (let t = 0, count = vector.count; t < count; t++) byRow[index[t]] = value[t];
  multiplyMovable(byRow);
  clear(byRow, Size.rows);
  spend(vector.count + (Size.rows >> 3));
}
