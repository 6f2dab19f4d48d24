// Compares what the tableau says with the matrix itself, to catch accumulated rounding.
import { BASIC, Column, Io, matrixRow, Row, scaledEntry, State, Var, Work } from "./state";

export function valueOf(v: i32): f64 {
  return Var.status[v] === BASIC ? Row.value[Var.position[v]] : Column.value[Var.position[v]];
}

export function priceOf(v: i32): f64 {
  return Var.status[v] === BASIC ? 0 : Column.price[Var.position[v]];
}

/** As `drift`, by rows. A sleeping row has no dual, and its value comes from the matrix. */
function denseDrift(): f64 {
  const columns = Column.count;
  const x = Work.rowValue;
  const price = Work.ratio;
  const priceSize = Work.size;
  let costSize = f64.MIN_NORMAL_VALUE;
  let worst = 0.0;
  for (let j = 0; j < columns; j++) {
    x[j] = valueOf(j);
    priceSize[j] = abs((price[j] = Var.cost[j]));
  }
  for (let row = 0; row < Row.count; row++) {
    const v = Column.room + row;
    if (Var.status[v] === BASIC && Row.asleep[Var.position[v]]) continue;
    const entries = matrixRow(row);
    const dual = priceOf(v);
    let size = 1.0;
    let residual = valueOf(v);
    for (let j = 0; j < columns; j++) {
      size += abs(entries[j] * x[j]);
      residual -= entries[j] * x[j];
    }
    worst = max(worst, abs(residual) / size);
    if (dual === 0) continue;
    costSize = max(costSize, abs(dual));
    for (let j = 0; j < columns; j++) {
      price[j] -= entries[j] * dual;
      priceSize[j] += abs(entries[j] * dual);
    }
  }
  for (let j = 0; j < columns; j++) {
    worst = max(worst, abs(price[j] - priceOf(j)) / (priceSize[j] + costSize));
  }
  return worst;
}

/** The largest residual of s = A·x and of d = c − Aᵀy, each beside the size of its terms. */
export function drift(): f64 {
  if (State.sleepers > 0) return denseDrift();
  const residual = Var.scratch;
  const size = Work.size;
  const duals = Work.ratio;
  let costSize = f64.MIN_NORMAL_VALUE;
  for (let i = 0; i < Row.count; i++) {
    residual[i] = valueOf(Column.room + i);
    size[i] = 1;
    duals[i] = priceOf(Column.room + i);
    costSize = max(costSize, abs(duals[i]));
  }
  let worst = 0.0;
  for (let j = 0; j < Column.count; j++) {
    const x = valueOf(j);
    let price = Var.cost[j];
    let priceSize = abs(price) + costSize;
    for (let p = Io.start[j], end = Io.start[j + 1]; p < end; p++) {
      const i = Io.index[p];
      const a = scaledEntry(p, j);
      residual[i] -= a * x;
      size[i] += abs(a * x);
      price -= a * duals[i];
      priceSize += abs(a * duals[i]);
    }
    worst = max(worst, abs(price - priceOf(j)) / priceSize);
  }
  for (let i = 0; i < Row.count; i++) worst = max(worst, abs(residual[i]) / size[i]);
  return worst;
}
