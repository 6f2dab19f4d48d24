// V8 optimises a WebAssembly function only once it is hot, on threads that then take turns with
// the solves. That doubles the time of a small LP's first 500. So the solvers are optimised whole,
// on another core, while this one loads code and reads files. V8 shares compiled code between
// modules of the same bytes, so the packages find it by themselves.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** The packages whose SIMD builds lie in the bundle, in the order of their use. */
export const PRECOMPILED: readonly string[] = ["linalg", "solver-sparse", "solver-dense"];

/** V8 complains of a flag that it does not know. Versions 11 to 13 have all that lpfold sets. */
export const HAS_TIERING_FLAGS: boolean = /^1[1-3]\./.test(process.versions.v8);

/** The code is shared only while some module of it lives. */
const modules: WebAssembly.Module[] = [];

export function precompile(): void {
  const { availableParallelism } = require("node:os") as typeof import("node:os");
  if (!HAS_TIERING_FLAGS || availableParallelism() < 2) return;
  const { readFileSync } = require("node:fs") as typeof import("node:fs");
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-lazy-compilation");
  try {
    for (const name of PRECOMPILED) {
      const bytes = readFileSync(new URL(`bundle/${name}.wasm`, import.meta.url));
      modules.push(new WebAssembly.Module(bytes));
    }
  } catch (error) {
    // A processor without SIMD runs the plain builds.
    if (!(error instanceof WebAssembly.CompileError)) throw error;
  } finally {
    // HiGHS is far too large for this, and the bundle's compiled form needs the usual flags.
    setFlagsFromString("--wasm-dynamic-tiering --wasm-lazy-compilation");
  }
}
