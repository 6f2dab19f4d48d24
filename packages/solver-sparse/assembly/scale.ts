// Units for the variables, as powers of two, so that scaling rounds nothing.
import { centre } from "../../linalg/assembly/centre";
import { Indices } from "./memory";
import { Io, Size, spend, Var } from "./state";

const GEOMETRIC_PASSES = 2;
/** No unit is further from 1 than 2 to this power. */
const FURTHEST = 200;
const NONE = 1 << 20;

export function exponentOf(value: f64): i32 {
  return <i32>((reinterpret<u64>(value) >> 52) & 2047) - 1023;
}

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>((<u64>(max(-FURTHEST, min(FURTHEST, exponent)) + 1023)) << 52);
}

/** Centres each row's exponents on zero. `least` and `most` are scratch, by row. */
function scaleRows(exponent: Indices, least: Indices, most: Indices): void {
  const columns = Size.columns;
  for (let i = 0; i < Size.rows; i++) {
    least[i] = NONE;
    most[i] = -NONE;
  }
  for (let j = 0, p = 0; j < columns; j++) {
    for (const end = Io.start[j + 1]; p < end; p++) {
      if (Io.value[p] === 0) continue;
      const i = Io.index[p];
      const size = exponentOf(Io.value[p]) + exponent[j];
      least[i] = min(least[i], size);
      most[i] = max(most[i], size);
    }
  }
  for (let i = 0; i < Size.rows; i++) exponent[columns + i] = (least[i] + most[i]) >> 1;
}

/** Centres each column's exponents on zero or, in the last pass, puts its largest there. */
function scaleColumns(exponent: Indices, last: bool): void {
  const columns = Size.columns;
  for (let j = 0, p = 0; j < columns; j++) {
    let least = NONE;
    let most = -NONE;
    for (const end = Io.start[j + 1]; p < end; p++) {
      if (Io.value[p] === 0) continue;
      const size = exponentOf(Io.value[p]) - exponent[columns + Io.index[p]];
      least = min(least, size);
      most = max(most, size);
    }
    exponent[j] = last && least < NONE ? -most : -((least + most) >> 1);
  }
}

/** Geometric scaling, then equilibration of the columns. The arrays are scratch, by variable. */
export function chooseUnits(exponent: Indices, least: Indices, most: Indices): void {
  const columns = Size.columns;
  const isCentred = centre(
    columns,
    Size.rows,
    Io.start,
    Io.index,
    Io.value,
    Var.unit,
    Var.inverseUnit,
  );
  for (let j = 0; j < columns; j++) exponent[j] = isCentred ? exponentOf(Var.unit[j]) : 0;
  for (let pass = 1; pass <= GEOMETRIC_PASSES; pass++) {
    scaleRows(exponent, least, most);
    scaleColumns(exponent, pass === GEOMETRIC_PASSES);
  }
  for (let v = 0; v < Size.variables; v++) {
    Var.unit[v] = powerOfTwo(exponent[v]);
    Var.inverseUnit[v] = powerOfTwo(-exponent[v]);
  }
  spend(4 * GEOMETRIC_PASSES * (Size.entries + Size.variables));
}
