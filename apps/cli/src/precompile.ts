// V8 optimises a WebAssembly function only once it is hot, on threads that then take turns with
// the solves. That doubles the time of a small LP's first 500. So the solvers are optimised whole,
// on another core, while this one loads code and reads files. V8 shares compiled code between
// modules of the same bytes, so the packages find it by themselves.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { closeSync, openSync, readFileSync, readSync, statSync } =
  require("node:fs") as typeof import("node:fs");

/** The packages whose SIMD builds lie in the bundle. */
export const PRECOMPILED: readonly string[] = ["linalg", "solver-sparse", "solver-dense"];

/** V8 complains of a flag that it does not know. Versions 11 to 13 have all that lpfold sets. */
export const HAS_TIERING_FLAGS: boolean = /^1[1-3]\./.test(process.versions.v8);

/** More threads than one for each module would crowd out the reading. */
const FLAGS = {
  eager: "--no-wasm-dynamic-tiering --no-wasm-lazy-compilation --wasm-num-compilation-tasks=1",
  usual: "--wasm-dynamic-tiering --wasm-lazy-compilation --wasm-num-compilation-tasks=128",
};

/** The code is shared only while some module of it lives. */
const modules: WebAssembly.Module[] = [];

/** A model file is a zip, whose list of arrays lies within this many bytes of its end. */
const LIST_BYTES = 2048;

/** A guess, made before any reader is loaded. A file that is no good is reported when it is read. */
function holdsEdges(model: string): boolean {
  try {
    const stats = statSync(model);
    if (!stats.isFile()) return false;
    const end = Buffer.alloc(LIST_BYTES);
    const file = openSync(model, "r");
    readSync(file, end, 0, LIST_BYTES, Math.max(0, stats.size - LIST_BYTES));
    closeSync(file);
    return end.includes("kept.npy");
  } catch {
    return false;
  }
}

/** Begins to compile the check and one simplex, if the command's words promise many solves. */
export function precompile(words: readonly string[]): void {
  const parts = words.flatMap((word) => (word.startsWith("--") ? word.split(/=(.*)/s, 2) : word));
  const model = parts.includes("--model") ? parts[parts.indexOf("--model") + 1] : undefined;
  if (words[0] !== "pipe" && model === undefined && !parts.includes("--scenarios")) return;
  const { availableParallelism } = require("node:os") as typeof import("node:os");
  if (!HAS_TIERING_FLAGS || availableParallelism() < 2) return;
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  const simplex = model !== undefined && holdsEdges(model) ? "solver-dense" : "solver-sparse";
  setFlagsFromString(FLAGS.eager);
  try {
    for (const name of ["linalg", simplex]) {
      const bytes = readFileSync(new URL(`bundle/${name}.wasm`, import.meta.url));
      modules.push(new WebAssembly.Module(bytes));
    }
  } catch (error) {
    // A processor without SIMD runs the plain builds.
    if (!(error instanceof WebAssembly.CompileError)) throw error;
  } finally {
    // HiGHS is far too large for this, and the bundle's compiled form needs the usual flags.
    setFlagsFromString(FLAGS.usual);
  }
}
