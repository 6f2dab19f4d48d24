// NumPy's .npy format, version 1.0. Every platform that runs WebAssembly is little-endian.
import { strFromU8, strToU8 } from "fflate";

const TYPES = {
  "<f8": Float64Array,
  "<f4": Float32Array,
  "<i4": Int32Array,
  "|u1": Uint8Array,
} as const;
type Arrays = { "<f8": Float64Array; "<f4": Float32Array; "<i4": Int32Array; "|u1": Uint8Array };
export type NpyType = keyof Arrays;
export type NpyArray<Type extends NpyType> = Arrays[Type];

const MAGIC = "\x93NUMPY\x01\x00";
/** The data starts at a multiple of this. */
const ALIGNMENT = 64;

function header(type: NpyType, shape: readonly number[]): string {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const before = MAGIC.length + 2;
  const length = Math.ceil((before + text.length + 1) / ALIGNMENT) * ALIGNMENT - before;
  return `${MAGIC}${String.fromCharCode(length & 255, length >> 8)}${text.padEnd(length - 1)}\n`;
}

export function encodeNpy<Type extends NpyType>(
  type: Type,
  shape: readonly number[],
  values: NpyArray<Type>,
): Uint8Array {
  const start = strToU8(header(type, shape), true);
  const bytes = new Uint8Array(start.length + values.byteLength);
  bytes.set(start);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start.length);
  return bytes;
}

/** The array, or undefined unless it has just this type and shape. */
export function decodeNpy<Type extends NpyType>(
  type: Type,
  shape: readonly number[],
  bytes: Uint8Array,
): NpyArray<Type> | undefined {
  const start = header(type, shape);
  const size = shape.reduce((product, each) => product * each, TYPES[type].BYTES_PER_ELEMENT);
  if (bytes.length !== start.length + size) return undefined;
  if (strFromU8(bytes.subarray(0, start.length), true) !== start) return undefined;
  return new TYPES[type](new Uint8Array(bytes.subarray(start.length)).buffer) as NpyArray<Type>;
}
