import * as built from "./generated/wasm.js";
import type { Kernels } from "./kernels.js";
import { type Binaries, PAGE_BYTES, startWasm } from "./wasm.js";

/** Arrays start on a cache line. */
const ALIGNMENT = 64;
/** Starting a module costs as much as a small solve, so a few small ones are kept for reuse. */
const MOST_SPARES = 4;
const MOST_SPARE_PAGES = 256;

/** A running module whose heap is all zeros. */
interface Space {
  readonly binaries: Binaries;
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
}

const spares: Space[] = [];

function takeSpace(pages: number, binaries: Binaries): Space {
  const spare = spares.findLastIndex(
    (each) => each.binaries === binaries && each.buffer.byteLength >= pages * PAGE_BYTES,
  );
  if (spare >= 0) return spares.splice(spare, 1)[0];
  // The headroom lets it serve an LP that grows.
  const roomy = Math.max(pages, Math.min(2 * pages, MOST_SPARE_PAGES));
  const { exports, memory } = startWasm<Kernels>(binaries, roomy);
  return { binaries, kernels: { ...exports }, buffer: memory.buffer };
}

/**
 * Typed arrays in WebAssembly memory, with the kernels that work on them. The memory never grows,
 * so the arrays stay valid; pages that are never touched cost nothing.
 */
export class Arena {
  readonly kernels: Kernels;
  private readonly space: Space;
  private used: number;

  /** Room for `bytes` of arrays, with a page to spare for their alignment. */
  constructor(bytes: number, binaries: Binaries = built) {
    this.space = takeSpace(Math.ceil(bytes / PAGE_BYTES) + 1, binaries);
    this.kernels = this.space.kernels;
    this.used = this.kernels.heapBase();
  }

  /** Lets a later arena have the memory. Call it once; no array of this one may be used after it. */
  release(): void {
    const { buffer } = this.space;
    if (buffer.byteLength > MOST_SPARE_PAGES * PAGE_BYTES) return;
    new Uint8Array(buffer).fill(0, this.kernels.heapBase(), this.used);
    if (spares.push(this.space) > MOST_SPARES) spares.shift();
  }

  /** Zeros of the given length, or a copy of the given numbers. */
  reals(content: number | ArrayLike<number>): Float64Array {
    return this.take(Float64Array, content);
  }

  singles(content: number | ArrayLike<number>): Float32Array {
    return this.take(Float32Array, content);
  }

  indices(content: number | ArrayLike<number>): Int32Array {
    return this.take(Int32Array, content);
  }

  private take<T extends Float64Array | Float32Array | Int32Array>(
    Type: new (buffer: ArrayBuffer, offset: number, length: number) => T,
    content: number | ArrayLike<number>,
  ): T {
    const offset = Math.ceil(this.used / ALIGNMENT) * ALIGNMENT;
    const array = new Type(
      this.space.buffer,
      offset,
      typeof content === "number" ? content : content.length,
    );
    if (typeof content !== "number") array.set(content);
    this.used = offset + array.byteLength;
    return array;
  }
}
