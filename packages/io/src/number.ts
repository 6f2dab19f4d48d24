import { Buffer } from "./bytes.js";

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Every power of ten that a double holds exactly. */
const POWERS: Float64Array = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const INFINITY = /^[+-]?inf(inity)?$/i;

/**
 * The number that fills `bytes[start..end)`, correctly rounded, or NaN. The exponent may be
 * Fortran's D, and `inf` and `infinity` count. `point` is the byte of the decimal mark.
 */
export function parseNumber(
  bytes: Buffer,
  start: number,
  end: number,
  point: number = POINT,
): number {
  if (start >= end) return NaN;
  const first = bytes[start];
  let p = first === MINUS || first === PLUS ? start + 1 : start;
  const digitsStart = p;
  let mantissa = 0;
  let pointAt = -1;
  for (; p < end; p++) {
    const digit = bytes[p] - ZERO;
    if (digit >>> 0 < 10) mantissa = mantissa * 10 + digit;
    else if (bytes[p] === point && pointAt < 0) pointAt = p;
    else break;
  }
  if (p - digitsStart === (pointAt < 0 ? 0 : 1)) {
    if (end - start > 9 || !INFINITY.test(bytes.toString("latin1", start, end))) return NaN;
    return first === MINUS ? -Infinity : Infinity;
  }
  const exponent = p < end ? parseExponent(bytes, p, end) : 0;
  if (Number.isNaN(exponent)) return NaN;
  const scale = exponent - (pointAt < 0 ? 0 : p - pointAt - 1);

  // One operation on two exact doubles rounds correctly (Clinger's fast path).
  if (mantissa <= Number.MAX_SAFE_INTEGER && scale > -POWERS.length && scale < POWERS.length) {
    const size = scale < 0 ? mantissa / POWERS[-scale] : mantissa * POWERS[scale];
    return first === MINUS ? 0 - size : size;
  }
  const digits = bytes.toString("latin1", start, p);
  const plain = point === POINT ? digits : digits.replace(",", ".");
  return Number(exponent === 0 ? plain : `${plain}e${exponent}`);
}

function parseExponent(bytes: Buffer, start: number, end: number): number {
  const letter = bytes[start] | 32;
  if ((letter !== 100 && letter !== 101) || start + 1 === end) return NaN;
  const sign = bytes[start + 1];
  let p = sign === MINUS || sign === PLUS ? start + 2 : start + 1;
  if (p === end) return NaN;
  let exponent = 0;
  for (; p < end; p++) {
    const digit = bytes[p] - ZERO;
    if (digit >>> 0 >= 10) return NaN;
    exponent = Math.min(exponent * 10 + digit, 1e9);
  }
  return sign === MINUS ? -exponent : exponent;
}

export function parseNumberText(text: string): number {
  const bytes = Buffer.from(text);
  return parseNumber(bytes, 0, bytes.length);
}
