const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
]);
/** The largest power of ten that a double holds exactly. */
const MOST_DECIMALS = 22;
/** Far more than the relative error of the correction below, which is two roundings. */
const SLACK: f64 = 1e-12;

/** A number of this size or more counts as infinite. */
export const INFINITE: f64 = 1e20;
/** Below this, one more digit still fits 63 bits. */
const MOST_DIGITS: i64 = 900_000_000_000_000_000;
const PLUS: u32 = 43;
const MINUS: u32 = 45;
const ZERO: u32 = 48;
const LETTER_E: u32 = 101;

/** Where `readDecimal` stopped. */
export let decimalEnd: usize = 0;

/** The upper 26 bits, by Veltkamp's split. */
function upperHalf(x: f64): f64 {
  const scaled = x * 134217729.0;
  return scaled - (scaled - x);
}

/** digits / 10^decimals, correctly rounded, or NaN where that takes more than this. */
function decimalValue(digits: i64, decimals: i32): f64 {
  if (abs(decimals) > MOST_DECIMALS) return NaN;
  const power = load<f64>(POWERS + ((<usize>abs(decimals)) << 3));
  const high = <f64>digits;
  const isExact = digits <= (<i64>1) << 53;
  if (decimals < 0) return isExact ? high * power : NaN;
  const q = high / power;
  // One operation on two exact doubles rounds correctly (Clinger's fast path).
  if (isExact) return q;

  // q·power = product + error exactly (Dekker), which gives what the division left over.
  const q1 = upperHalf(q);
  const p1 = upperHalf(power);
  const product = q * power;
  const error = q1 * p1 - product + q1 * (power - p1) + (q - q1) * p1 + (q - q1) * (power - p1);
  const correction = (high - product - error + <f64>(digits - <i64>high)) / power;
  const value = q + correction * (1 + SLACK);
  return value === q + correction * (1 - SLACK) ? value : NaN;
}

/** The number at `p`, or NaN. It counts only if the caller finds that its text ends at `decimalEnd`. */
export function readDecimal(p: usize, mark: u32): f64 {
  const negative = <u32>load<u8>(p) === MINUS;
  p += <usize>negative;
  const first = p;
  let digits: i64 = 0;
  let decimals = 0;
  let byte = <u32>load<u8>(p);
  for (; byte - ZERO < 10 && digits < MOST_DIGITS; byte = load<u8>(++p)) {
    digits = digits * 10 + <i64>(byte - ZERO);
  }
  let hasDigits = p > first;
  if (byte === mark) {
    const point = ++p;
    for (byte = load<u8>(p); byte - ZERO < 10 && digits < MOST_DIGITS; byte = load<u8>(++p)) {
      digits = digits * 10 + <i64>(byte - ZERO);
    }
    decimals = <i32>(p - point);
    hasDigits = hasDigits || decimals > 0;
  }
  if ((byte | 32) === LETTER_E) {
    const sign = <u32>load<u8>(++p);
    if (sign === MINUS || sign === PLUS) p++;
    const start = p;
    let exponent = 0;
    for (byte = load<u8>(p); byte - ZERO < 10 && exponent < 1000; byte = load<u8>(++p)) {
      exponent = exponent * 10 + <i32>(byte - ZERO);
    }
    decimals += sign === MINUS ? exponent : -exponent;
    hasDigits = hasDigits && p > start;
  }
  decimalEnd = p;
  if (!hasDigits) return NaN;
  const value = inline.always(decimalValue(digits, decimals));
  // Adding zero turns -0 into 0.
  return select<f64>(-value, value, negative) + 0.0;
}
