/** Bits after the point: this many, and more for each binary order between the LP's numbers and 1. */
const LEAST_BITS = 256;
const BITS_PER_ORDER = 6;
/** More orders would overflow `toNumber`. Numbers below 1e-137 then count as zero. */
const MOST_ORDERS = 110;
/** A decimal of this many digits that lies within `NEAR` of a number is what its author wrote. */
const WRITTEN_DIGITS = 12;
const NEAR = 2 ** -50;
/** `seemComputed` looks at one number in each of so many stretches. */
const SAMPLE = 32;

const powersOfTen: bigint[] = [];
const view = new DataView(new ArrayBuffer(8));

/** Whether a number is whole or has at most 40 significant bits, so that nothing rounded it. */
export function isExact(value: number): boolean {
  view.setFloat64(0, value);
  return Number.isSafeInteger(value) || (view.getUint32(4) & 0x1fff) === 0;
}

/** The short decimal that a number stands for, such as "3.00000000000e-1" for 0.1 + 0.2. */
function writtenAs(value: number): string | undefined {
  const text = value.toExponential(WRITTEN_DIGITS - 1);
  return Math.abs(Number(text) - value) <= NEAR * Math.abs(value) ? text : undefined;
}

/** Whether most of a sample of the inexact numbers are no short decimals. */
export function seemComputed(numbers: Float64Array): boolean {
  const step = Math.ceil(numbers.length / SAMPLE);
  let lead = 0;
  for (let first = 0; first < numbers.length; first += step) {
    const end = Math.min(numbers.length, first + step);
    let t = first;
    while (t < end && (!Number.isFinite(numbers[t]) || isExact(numbers[t]))) t++;
    if (t < end) lead += writtenAs(numbers[t]) ? -1 : 1;
  }
  return lead > 0;
}

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/**
 * Numbers as big integers with a fixed binary point. Half of the bits guard against rounding: a
 * result below 2^(−bits/2) is zero. Unlike fractions, these do not grow with the size of the LP.
 */
export class FixedPoint {
  readonly bits: bigint;
  readonly one: bigint;
  /** Far above what counts as zero, and far below any product of two of the LP's numbers. */
  readonly nudge: bigint;
  /** How many products were formed. */
  work = 0;
  private readonly isOver: (work: number) => boolean;
  private readonly noise: bigint;
  private readonly minusNoise: bigint;
  private readonly dropped: bigint;
  private readonly scale: number;
  private readonly written = new Map<number, string>();
  private readonly known = new Map<number, bigint>();

  /** With enough bits for these numbers. */
  constructor(numbers: Float64Array, isOver: (work: number) => boolean) {
    this.isOver = isOver;
    const inexact = [...new Set(numbers)].filter((x) => Number.isFinite(x) && !isExact(x));
    for (const number of inexact) {
      const text = writtenAs(number);
      if (text) this.written.set(number, text);
    }
    // Among numbers that were mostly computed, a short one was rounded like the rest.
    if (2 * this.written.size < inexact.length) this.written.clear();
    let extreme = 1;
    for (const number of numbers) {
      const size = Math.abs(number);
      if (size > 0 && size < Infinity) extreme = Math.max(extreme, size, 1 / size);
    }
    const bits = LEAST_BITS + BITS_PER_ORDER * Math.min(MOST_ORDERS, Math.ceil(Math.log2(extreme)));
    this.bits = BigInt(bits);
    this.one = 1n << this.bits;
    this.noise = 1n << (this.bits / 2n);
    this.minusNoise = -this.noise;
    this.nudge = 1n << ((this.bits * 11n) / 16n);
    this.dropped = this.bits / 4n;
    this.scale = 2 ** (Number(this.dropped) - bits);
  }

  /** Throws a `RangeError` once the work or the time has run out. */
  requireAllowance(): void {
    if (this.isOver(this.work)) throw new RangeError("the precise simplex ran out of work or time");
  }

  /** Whether a number of the LP is neither exact nor read as a decimal, so that it carries rounding. */
  isComputed(value: number): boolean {
    return !isExact(value) && !this.written.has(value);
  }

  /** A finite number of the LP, as its author meant it. */
  of(value: number): bigint {
    if (value === 0) return 0n;
    let fixed = this.known.get(value);
    if (fixed === undefined) {
      const text = this.written.get(value);
      fixed = text ? this.ofDecimal(text) : this.ofBinary(value);
      this.known.set(value, fixed);
    }
    return fixed;
  }

  toNumber(value: bigint): number {
    return value === 0n ? 0 : Number(value >> this.dropped) * this.scale;
  }

  times(a: bigint, b: bigint): bigint {
    this.work++;
    return (a * b) >> this.bits;
  }

  over(a: bigint, b: bigint): bigint {
    this.work++;
    return (a << this.bits) / b;
  }

  /** Zero for what cancellation left behind. */
  clean(value: bigint): bigint {
    return value < this.noise && value > this.minusNoise ? 0n : value;
  }

  private ofBinary(value: number): bigint {
    const exponent = Math.max(-1000, Math.floor(Math.log2(Math.abs(value))) - 54);
    return BigInt(Math.round(value * 2 ** -exponent)) << (this.bits + BigInt(exponent));
  }

  private ofDecimal(text: string): bigint {
    const [digits, exponent] = text.split("e");
    const whole = BigInt(digits.replace(".", "")) << this.bits;
    const power = Number(exponent) - WRITTEN_DIGITS + 1;
    const factor = (powersOfTen[Math.abs(power)] ??= 10n ** BigInt(Math.abs(power)));
    return power < 0 ? whole / factor : whole * factor;
  }
}
