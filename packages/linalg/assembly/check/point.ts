// Tests a point, or a direction, against the limits.
import { from, larger, pair, Reals, setPair } from "../arrays";
import { maxProduct } from "../vector";
import { crosses, Findings, isSlight, noteBreach } from "./findings";
import { judgeRows } from "./rows";
import {
  Doubtful,
  FAULTS,
  Lp,
  MOVE,
  OBJECTIVE,
  OBJECTIVE_ERROR,
  POINT_SIZE,
  ROUNDOFF,
  VIOLATION,
} from "./state";

/** How many entries are sampled, and the work of visiting a column, in entries. */
const SAMPLE = 32;
const COLUMN_WORK = 2;

/** Dust below this share of the largest that is dropped is not noted as a move. */
const FAINT: f64 = 5e-3;

/** Masks a pair into its first number and the size of its second. */
const SIGN_OF_FIRST = memory.data<i64>([-1, i64.MAX_VALUE], 16);

/** Column j's `given` value, or zero for dust, on the nearer bound if it is slightly outside. */
function mend(j: i32, given: f64, lower: f64, upper: f64, slight: f64, floor: f64): f64 {
  const size = abs(given) * Lp.inverseUnit[j];
  const x = size < floor ? 0 : given;
  const move = max(lower - given, given - upper) * Lp.inverseUnit[j];
  if (move > Lp.report[MOVE] && size > FAINT * floor) {
    Lp.report[MOVE] = move;
    Doubtful.movedColumn = j;
  }
  if (x >= lower && x <= upper) return x;
  const limit = x < lower ? lower : upper;
  const crossed = crosses(lower, upper);
  if (!crossed && isFinite(limit) && isSlight(j, abs(x - limit), limit, slight)) return limit;
  noteBreach(j, x, lower, upper, slight);
  return x;
}

/** Zeroes the columns below `floor` units and mends them. Reports the objective and the point's size. */
function measureColumns(
  x: Reals,
  lower: Reals,
  upper: Reals,
  cost: Reals,
  slight: f64,
  floor: f64,
): void {
  const columns = Lp.columns;
  const inverseUnit = Lp.inverseUnit;
  // Each is summed in two interleaved parts. A sum's error is bounded by its partial sums.
  let even = 0.0;
  let odd = 0.0;
  let evenSizes = 0.0;
  let oddSizes = 0.0;
  let largest = 0.0;
  let j = 0;
  if (ASC_FEATURE_SIMD) {
    const floors = f64x2.splat(floor);
    const faints = f64x2.splat(FAINT * floor);
    let sums = f64x2.splat(0);
    let sizes = sums;
    let most = sums;
    for (; j + 2 <= columns; j += 2) {
      const given = pair(x, j);
      let size = f64x2.mul(f64x2.abs(given), pair(inverseUnit, j));
      const isDust = f64x2.lt(size, floors);
      const isNoted = f64x2.gt(size, faints);
      let both = v128.andnot(given, isDust);
      size = v128.andnot(size, isDust);
      const inside = v128.andnot(
        v128.and(f64x2.ge(both, pair(lower, j)), f64x2.le(both, pair(upper, j))),
        v128.and(isDust, isNoted),
      );
      if (i64x2.bitmask(inside) === 3) setPair(x, j, both);
      else {
        for (let t = j; t < j + 2; t++) x[t] = mend(t, x[t], lower[t], upper[t], slight, floor);
        both = pair(x, j);
        size = f64x2.mul(f64x2.abs(both), pair(inverseUnit, j));
      }
      const worth = f64x2.mul(pair(cost, j), both);
      sums = f64x2.add(sums, worth);
      sizes = f64x2.add(sizes, f64x2.add(f64x2.abs(worth), f64x2.abs(sums)));
      most = f64x2.pmax(most, size);
    }
    even = f64x2.extract_lane(sums, 0);
    odd = f64x2.extract_lane(sums, 1);
    evenSizes = f64x2.extract_lane(sizes, 0);
    oddSizes = f64x2.extract_lane(sizes, 1);
    largest = larger(most);
  }
  for (; j < columns; j++) {
    x[j] = mend(j, x[j], lower[j], upper[j], slight, floor);
    const worth = cost[j] * x[j];
    if ((j & 1) === 0) evenSizes += abs(worth) + abs((even += worth));
    else oddSizes += abs(worth) + abs((odd += worth));
    if (abs(x[j]) * inverseUnit[j] > largest) largest = abs(x[j]) * inverseUnit[j];
  }
  Lp.report[OBJECTIVE] = even + odd;
  Lp.report[OBJECTIVE_ERROR] = ROUNDOFF * (evenSizes + oddSizes + abs(even + odd));
  Lp.report[POINT_SIZE] = largest;
}

/** Whether, by a sample of the entries, skipping the columns at zero would save too little. */
function isMostlyUsed(x: Reals): bool {
  const entries = Lp.start[Lp.columns];
  const step = entries / SAMPLE + 1;
  let used = 0;
  for (let p = 0; p < entries; p += step) used += <i32>(x[Lp.columnOf[p]] !== 0);
  return <i64>used * (entries + <i64>COLUMN_WORK * Lp.columns) > <i64>SAMPLE * entries;
}

/** As `addColumns`, but with no loop for each column, and so no branch that is hard to predict. */
export function addEntries(x: Reals): void {
  const column = Lp.columnOf;
  const index = Lp.index;
  const value = Lp.value;
  const sums = changetype<usize>(Lp.sums);
  const signOfFirst = v128.load(SIGN_OF_FIRST);
  for (let p = 0, end = Lp.start[Lp.columns]; p < end; p++) {
    const at = sums + ((<usize>index[p]) << 4);
    const both = v128.load64_splat(changetype<usize>(from(x, column[p])));
    const term = f64x2.mul(v128.load64_splat(changetype<usize>(from(value, p))), both);
    v128.store(at, f64x2.add(v128.load(at), v128.and(term, signOfFirst)));
  }
}

/** Adds up `Lp.sums`. */
export function addColumns(x: Reals): void {
  const start = Lp.start;
  const index = Lp.index;
  const value = Lp.value;
  const sums = changetype<usize>(Lp.sums);
  memory.fill(sums, 0, (<usize>Lp.rows) << 4);
  if (ASC_FEATURE_SIMD && isMostlyUsed(x)) return addEntries(x);
  for (let j = 0, columns = Lp.columns; j < columns; j++) {
    const xj = x[j];
    if (xj === 0) continue;
    let p = start[j];
    const end = start[j + 1];
    if (ASC_FEATURE_SIMD) {
      const both = f64x2.splat(xj);
      const signOfFirst = v128.load(SIGN_OF_FIRST);
      for (; p < end; p++) {
        const at = sums + ((<usize>index[p]) << 4);
        const term = f64x2.mul(v128.load64_splat(changetype<usize>(from(value, p))), both);
        v128.store(at, f64x2.add(v128.load(at), v128.and(term, signOfFirst)));
      }
    }
    for (; p < end; p++) {
      const sum = changetype<Reals>(sums + ((<usize>index[p]) << 4));
      sum[0] += value[p] * xj;
      sum[1] += abs(value[p] * xj);
    }
  }
}

/**
 * Moves each x that is slightly outside its bounds onto them, fills in s, and reports the point.
 * Lists the variables whose breach is more than slight, and returns their count. A row's doubt of
 * up to `negligible` units drowns nothing. First, each x below `dust` times the largest is zeroed.
 */
export function measurePoint(
  z: Reals,
  lower: Reals,
  upper: Reals,
  cost: Reals,
  slight: f64,
  negligible: f64,
  dust: f64,
): i32 {
  Findings.listed = Findings.faults = 0;
  Findings.violation = 0;
  Lp.countedError = Lp.rowError;
  const floor = dust > 0 ? dust * maxProduct(Lp.columns, z, Lp.inverseUnit) : 0;
  measureColumns(z, lower, upper, cost, slight, floor);
  addColumns(z);
  judgeRows(z, lower, upper, cost, slight, negligible);
  Lp.report[VIOLATION] = Findings.violation;
  Lp.report[FAULTS] = <f64>Findings.faults;
  return Findings.listed;
}
