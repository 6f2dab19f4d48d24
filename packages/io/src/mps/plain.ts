import type { Lp, RowSide } from "@lpfold/core";
import { Buffer } from "../bytes.js";
import { memoryOf, startReader } from "../kernels.js";
import { parseNumber } from "../number.js";
import type { Limits } from "../options.js";
import { LF } from "../text.js";

/** Below this, starting WebAssembly costs more than it saves. Above, its memory would be large. */
export const PLAIN_BYTES: readonly [number, number] = [2 ** 12, 2 ** 25];
const LAYOUT_WORDS = 17;

/**
 * Reads the lines after ROWS, if they are as programs write them: free MPS with the usual sections
 * in their order, and nothing to warn of or refuse. Undefined for any others, which `Body` reads.
 */
export function readPlainBody(
  bytes: Buffer,
  limits: Limits,
): Omit<Lp, "name" | "sense"> | undefined {
  const reader = startReader();
  const { exports } = reader;
  const text = exports.heapBase();
  const end = text + bytes.length + 1;
  const input = new Uint8Array(memoryOf(reader, end), text);
  input.set(bytes);
  input[bytes.length] = LF;
  const memory = memoryOf(
    reader,
    exports.mpsBytes(end, bytes.length, exports.countLines(text, end)),
  );
  if (!exports.scanMps(text, end)) return undefined;

  const layout = new Int32Array(memory, exports.mpsLayout(), LAYOUT_WORDS);
  const [rows, columns, , oddCount, namesLength, odd, names, constant, cost, ...rest] = layout;
  const [columnLower, columnUpper, rowLower, rowUpper, rowType, start, index, value] = rest;
  const [spans, numbers] = [new Int32Array(memory, odd, 3 * oddCount), new Float64Array(memory)];
  for (let k = 0; k < spans.length; k += 3) {
    const number = parseNumber(bytes, spans[k + 1] - text, spans[k + 2] - text);
    if (Number.isNaN(number)) return undefined;
    numbers[spans[k] / 8] = number + 0;
  }
  if (!exports.buildMps()) return undefined;
  const entries = layout[2];
  if (rows > limits.rows || columns > limits.columns || entries > limits.entries) return undefined;

  const reals = (at: number, length: number): Float64Array =>
    numbers.slice(at / 8, at / 8 + length);
  const all = Buffer.from(memory, names, namesLength).toString().split("\n");
  const rowNames = all.slice(0, rows);
  const isLower = new Uint8Array(memory, rowType, rows);
  return {
    constant: -numbers[constant / 8] || 0,
    columnNames: all.slice(rows, rows + columns),
    rowNames,
    cost: reals(cost, columns),
    columnLower: reals(columnLower, columns),
    columnUpper: reals(columnUpper, columns),
    rowLower: reals(rowLower, rows),
    rowUpper: reals(rowUpper, rows),
    rhsSide: rowNames.map((_, i): RowSide => (isLower[i] === 1 ? "lower" : "upper")),
    matrix: {
      rows,
      columns,
      start: new Int32Array(memory, start, columns + 1).slice(),
      index: new Int32Array(memory, index, entries).slice(),
      value: reals(value, entries),
    },
  };
}
