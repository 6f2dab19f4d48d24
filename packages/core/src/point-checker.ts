import { Arena, FAULT, REPORT } from "@lpfold/linalg/internal";
import { checkShape, type LpData, type Sense } from "./lp.js";
import { packNumbers, type Slots, slotsOf, viewNumbers } from "./slots.js";
import { type Rigour, rigourOf, TOLERANCE } from "./tolerances.js";

/** A value of this size can lie within its limits, but its sums may overflow. */
const OVERFLOWING = 1e200;

/**
 * Holds one LP whose numbers may be overwritten, and checks points against it without allocating.
 * It treats the LP as `A·x − s = 0` with limits on the variables z = (x, s).
 */
export class PointChecker {
  readonly arena: Arena;
  readonly slots: Slots;
  readonly columns: number;
  readonly variables: number;
  readonly rigour: Rigour;
  /** The LP's slots, followed by one that stays zero. Call `refresh` after writing to them. */
  readonly numbers: Float64Array;
  /** Views of `numbers`. */
  readonly lp: LpData & { sense: Sense; constant: number };
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The natural size of each variable, from the matrix. */
  readonly unit: Float64Array;
  /** z. The caller writes x, and `checkPoint` adds s. */
  readonly point: Float64Array;
  readonly values: Float64Array;
  /** Where the kernels find those arrays. Reading `byteOffset` is slow in a fresh process. */
  readonly at: Readonly<Record<"point" | "lower" | "upper" | "cost" | "unit", number>>;
  /** The variables that the last `checkPoint` or `findSlack` objected to. */
  readonly found: Int32Array;
  /** What the kernels last measured, at the places of `REPORT`. */
  readonly report: Float64Array;
  objective: number = NaN;
  /** The largest breach over max(1, |limit|). */
  violation: number = NaN;
  /** Whether the point keeps every limit but for a residual that hides none of a row's terms. */
  isFirm = false;
  /** From `findSlack`: how far the optimum can be beyond the objective, with rounding counted. */
  gap: number = Infinity;
  /** The largest cost of one unit of a column, and the least that is not zero. */
  costSize = 0;
  leastCost: number = Infinity;
  private readonly inverseUnit: Float64Array;
  private untidied: Float64Array | undefined;

  /** `spareBytes` stay free in the arena, for arrays that share kernels with these. */
  constructor(lp: LpData, spareBytes: number) {
    checkShape(lp);
    const { rows, columns, start, index, value } = lp.matrix;
    const slots = slotsOf(lp);
    const variables = columns + rows;
    const own = 8 * slots.length + 20 * index.length + 144 * variables;
    const arena = new Arena(own + spareBytes);
    this.arena = arena;
    this.slots = slots;
    this.columns = columns;
    this.variables = variables;
    this.rigour = rigourOf(rows, columns);
    this.numbers = packNumbers(lp, slots, arena.reals(slots.length + 1));
    const matrix = {
      rows,
      columns,
      start: arena.indices(start),
      index: arena.indices(index),
      value,
    };
    this.lp = viewNumbers(lp, this.numbers, matrix);
    this.lower = this.numbers.subarray(slots.lower, slots.upper);
    this.upper = this.numbers.subarray(slots.upper, slots.constant);
    this.point = arena.reals(variables);
    this.unit = arena.reals(variables);
    arena.kernels.equilibrate(
      columns,
      rows,
      matrix.start.byteOffset,
      matrix.index.byteOffset,
      this.lp.matrix.value.byteOffset,
      this.unit.byteOffset,
      this.point.byteOffset,
    );
    this.at = {
      point: this.point.byteOffset,
      lower: this.lower.byteOffset,
      upper: this.upper.byteOffset,
      cost: this.lp.cost.byteOffset,
      unit: this.unit.byteOffset,
    };
    this.values = this.point.fill(0).subarray(0, columns);
    this.found = arena.indices(variables);
    this.report = arena.reals(REPORT.length);
    this.inverseUnit = arena.reals(variables);
    arena.kernels.bindLp(
      columns,
      rows,
      matrix.start.byteOffset,
      matrix.index.byteOffset,
      this.lp.matrix.value.byteOffset,
      this.unit.byteOffset,
      this.inverseUnit.byteOffset,
      arena.reals(5 * rows + 2 * index.length + 2).byteOffset,
      this.found.byteOffset,
      this.report.byteOffset,
    );
    const { residual, drift, tie, audible } = this.rigour;
    arena.kernels.bindTolerances(residual, drift, tie, audible, TOLERANCE.loudest, TOLERANCE.input);
    this.refresh();
  }

  /** Takes note of new costs or a new constant. */
  refresh(): void {
    const { lp, at, columns } = this;
    const { maxProduct, minProduct } = this.arena.kernels;
    lp.constant = this.numbers[this.slots.constant];
    this.costSize = maxProduct(columns, at.cost, at.unit);
    this.leastCost = minProduct(columns, at.cost, at.unit);
  }

  /** Must come between writing a solver's new x and checking it. */
  forgetMoves(): void {
    this.report[REPORT.move] = 0;
  }

  /** Overwrites the s of any vector in the arena with A·x. */
  completePoint(z: Float64Array): void {
    const { start, index, value } = this.lp.matrix;
    z.fill(0, this.columns);
    this.arena.kernels.multiply(
      this.columns,
      start.byteOffset,
      index.byteOffset,
      value.byteOffset,
      z.byteOffset,
      z.byteOffset + 8 * this.columns,
    );
  }

  /**
   * Moves each x that is within `slight` of its bounds onto them. Then sets `objective`, `violation`
   * and `isFirm`, and counts the breaches in `found` that are larger.
   */
  checkPoint(slight: number = TOLERANCE.repair, dust: number = 0): number {
    const { report, lp, at } = this;
    const count = this.arena.kernels.measurePoint(
      at.point,
      at.lower,
      at.upper,
      at.cost,
      slight,
      this.rigour.negligible,
      dust,
    );
    this.objective = lp.constant + report[REPORT.objective];
    this.violation = report[REPORT.pointSize] < OVERFLOWING ? report[REPORT.violation] : Infinity;
    const isPlain = report[REPORT.excess] > TOLERANCE.promised * report[REPORT.pointSize];
    if (!this.isFeasible() && !isPlain && this.violation < Infinity) this.letOffRounding();
    this.isFirm = report[REPORT.faults] === 0 && this.isFeasible();
    this.gap = Infinity;
    return count;
  }

  /**
   * `checkPoint`, with each x below that share of the largest tried as zero. A row whose only terms
   * are dust passes no other way.
   */
  checkWithoutDust(share: number): number {
    return this.checkPoint(TOLERANCE.repair, share);
  }

  /** Checks the point again without its dust, and then without its coarse dust if it is not firm. */
  tidyPoint(): void {
    for (const share of [TOLERANCE.dust, TOLERANCE.coarseDust]) {
      this.tryWithoutDust(share);
      if (this.isFirm) return;
    }
  }

  /** Checks the point again without that dust. If it was none, so that rows now break, puts it back. */
  tryWithoutDust(share: number): void {
    const { report, values } = this;
    const before = (this.untidied ??= new Float64Array(values.length));
    const wasFeasible = this.isFeasible();
    const wasBreached = report[REPORT.faults] === FAULT.breached;
    before.set(values);
    this.checkWithoutDust(share);
    const isBreached = report[REPORT.faults] === FAULT.breached;
    if ((this.isFeasible() || !wasFeasible) && (wasBreached || !isBreached)) return;
    values.set(before);
    this.checkPoint();
  }

  /** By variable: the sum of the sizes of a row's terms at z, and zero for a column. */
  rowSizes(z: Float64Array): Float64Array {
    const { columns, start, index, value } = this.lp.matrix;
    const size = new Float64Array(this.variables);
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        size[columns + index[p]] += Math.abs(value[p] * z[j]);
      }
    }
    return size;
  }

  isFeasible(): boolean {
    return this.violation <= TOLERANCE.promised;
  }

  /** Lets rows of huge terms off their rounding, if the point then keeps the promise. */
  private letOffRounding(): void {
    const { at } = this;
    const violation = this.arena.kernels.violationBeyond(
      at.point,
      at.lower,
      at.upper,
      TOLERANCE.rounding,
      TOLERANCE.promised,
    );
    if (violation <= TOLERANCE.promised) this.violation = violation;
  }
}
