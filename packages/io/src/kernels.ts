import { type Loaded, PAGE_BYTES, startWasm } from "@lpfold/linalg/internal";
import * as built from "./generated/wasm.js";

/** The exports of assembly/index.ts, which describes each. */
interface Kernels {
  heapBase(): number;
  readLine(
    line: number,
    slots: number,
    width: number,
    delimiter: number,
    mark: number,
    out: number,
    spans: number,
  ): number;
  countLines(from: number, to: number): number;
  mpsLayout(): number;
  mpsBytes(free: number, textBytes: number, lines: number): number;
  scanMps(from: number, to: number): number;
  buildMps(): number;
}

export type Reader = Loaded<Kernels>;

/** The readers in WebAssembly, which need no warming up, with a memory of their own. */
export function startReader(): Reader {
  return startWasm(built, 1);
}

/** The memory, grown to this size if need be. Growing ends all earlier views of it. */
export function memoryOf({ memory }: Reader, bytes: number): ArrayBuffer {
  const lacking = bytes - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
  return memory.buffer;
}
