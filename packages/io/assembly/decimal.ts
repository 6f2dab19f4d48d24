const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
]);
/** The largest power of ten that a double holds exactly. */
const MOST_DECIMALS = 22;
/** Far more than the relative error of the correction below, which is two roundings. */
const SLACK: f64 = 1e-12;

/** The upper 26 bits, by Veltkamp's split. */
function upperHalf(x: f64): f64 {
  const scaled = x * 134217729.0;
  return scaled - (scaled - x);
}

/** digits / 10^decimals, correctly rounded, or NaN where that takes more than this. */
export function decimalValue(digits: i64, decimals: i32): f64 {
  if (<u32>decimals > <u32>MOST_DECIMALS) return NaN;
  const power = load<f64>(POWERS + ((<usize>decimals) << 3));
  const high = <f64>digits;
  const q = high / power;
  // One operation on two exact doubles rounds correctly (Clinger's fast path).
  if (digits <= (<i64>1) << 53) return q;

  // q·power = product + error exactly (Dekker), which gives what the division left over.
  const q1 = upperHalf(q);
  const p1 = upperHalf(power);
  const product = q * power;
  const error = q1 * p1 - product + q1 * (power - p1) + (q - q1) * p1 + (q - q1) * (power - p1);
  const correction = (high - product - error + <f64>(digits - <i64>high)) / power;
  const value = q + correction * (1 + SLACK);
  return value === q + correction * (1 - SLACK) ? value : NaN;
}
