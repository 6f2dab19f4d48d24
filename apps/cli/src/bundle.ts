// Loads what scripts/bundle-commands.mjs wrote: scripts, each with V8's compiled form. That form
// suits only the Node that built it. Any other compiles the script itself, which takes 20 ms more.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
// An `import` of these would load all that they can offer, such as streams.
const { existsSync, readFileSync } = require("node:fs") as typeof import("node:fs");
const { Script } = require("node:vm") as typeof import("node:vm");

/** A script is one function. */
type Body = (
  exports: object,
  load: (specifier: string) => unknown,
  importModule: (specifier: string) => Promise<unknown>,
  meta: ImportMeta,
) => void;

/** Each bundle's commands. One for all would give each command more to load. */
export const BUNDLES: Readonly<Record<string, readonly string[]>> = {
  run: ["solve", "pipe"],
  learn: ["learn"],
};

/** V8 checks its own version, but not the processor. */
export const COMPILED_SUFFIX: string = `.${process.platform}-${process.arch}.bin`;

const loaded = new Map<string, object>();

/** Runs a script of the bundle, once, and gives its exports. */
export function loadBundled(name: string): object {
  let exports = loaded.get(name);
  if (exports) return exports;
  loaded.set(name, (exports = {}));
  const url = new URL(name, new URL("bundle/", import.meta.url));
  const compiled = new URL(url.href + COMPILED_SUFFIX);
  const script = new Script(readFileSync(url, "latin1"), {
    filename: url.href,
    cachedData: existsSync(compiled) ? readFileSync(compiled) : undefined,
  });
  (script.runInThisContext() as Body)(
    exports,
    (specifier) => (specifier.startsWith("./") ? loadBundled : require)(specifier),
    (specifier) => import(specifier),
    import.meta,
  );
  return exports;
}
