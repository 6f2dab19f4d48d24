// Bundles the commands that must start quickly into apps/cli/dist/bundle, in the form that
// src/bundle.ts loads. Run it in apps/cli, after tsc. Threads do not use the bundle.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { rolldown } from "rolldown";
import { BUNDLES, COMPILED_SUFFIX } from "../apps/cli/dist/bundle.js";
import { PRECOMPILED } from "../apps/cli/dist/precompile.js";

const [DIST, OUT] = [resolve("dist"), resolve("dist/bundle")];
/** These find files of their own at run time, or are not ours to ship, or are never reached. */
const LEFT_OUT = ["highs", "piscina", "@lpfold/solver-glpk", "@lpfold/jobs/queue"];

function packageOf(folder) {
  const file = join(folder, "package.json");
  const manifest = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
  return manifest.version ? { ...manifest, folder } : packageOf(dirname(folder));
}

/** A module's `import.meta.url` stays that of its own file, by which it finds its neighbours. */
function keepUrl(code, file) {
  if (!code.includes("import.meta.url") || file.startsWith("\0")) return null;
  const { folder, name } = packageOf(dirname(file));
  const path = relative(join(folder, "dist"), file).replaceAll(sep, "/");
  const home = file.startsWith(DIST) ? "meta.url" : `meta.resolve("${name}")`;
  return code.replaceAll("import.meta.url", `new URL("${path}", ${home}).href`);
}

/** A script in ASCII is read with no decoding, and takes half the memory. */
const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Compiles every function now, where V8 would wait for its first call. */
function compile(source, filename) {
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename });
  // The result is used only under the flags that it was stored under.
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

function noticeOf(home) {
  const { name, version, license, folder } = packageOf(home);
  const texts = readdirSync(folder)
    .filter((file) => /^licen[sc]e/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8"));
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

async function generate([name, commands]) {
  const bundle = await rolldown({
    input: join(DIST, "run.js"),
    platform: "node",
    external: [...LEFT_OUT, new RegExp(`^\\./commands/(?!(${commands.join("|")})\\.js)`)],
    plugins: [{ name: "keep-url", transform: keepUrl }],
  });
  const { output } = await bundle.generate({
    format: "cjs",
    entryFileNames: `${name}.cjs`,
    chunkFileNames: "[name]-[hash].cjs",
    comments: false,
  });
  return output;
}

const output = (await Promise.all(Object.entries(BUNDLES).map(generate))).flat();
rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT);
for (const { fileName, code } of output) {
  const body = code
    .replace(/(?<![\w.])import\(/g, "importModule(")
    .replace(/[\x80-\uffff]/g, escaped);
  const source = `(function (exports, require, importModule, meta) { "use strict";\n${body}\n})`;
  writeFileSync(join(OUT, fileName), source);
  writeFileSync(join(OUT, fileName + COMPILED_SUFFIX), compile(source, fileName));
}
for (const name of PRECOMPILED) {
  const { simd } = await import(`../packages/${name}/dist/generated/wasm.js`);
  writeFileSync(join(OUT, `${name}.wasm`), Buffer.from(simd, "base64"));
}
const libraries = output
  .flatMap(({ moduleIds }) => moduleIds)
  .filter((file) => file.includes("node_modules"))
  .map((file) => packageOf(dirname(file)).folder);
writeFileSync(join(OUT, "LICENSES.txt"), [...new Set(libraries)].map(noticeOf).join("\n\n"));
