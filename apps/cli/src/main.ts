#!/usr/bin/env node
import { BUNDLES, loadBundled } from "./bundle.js";
import { precompile } from "./precompile.js";

// Node takes longer to load the hundreds of modules of `solve` than to solve a year of a small LP,
// so it runs from a bundle of them, as do `pipe` and `learn`. The queue is not in it, and would not
// share its errors.
const words = process.argv.slice(2);
const bundle =
  !words.some((word) => word.startsWith("--redis")) &&
  Object.keys(BUNDLES).find((name) => BUNDLES[name].includes(words[0]));
if (bundle) precompile(words);
const { run } = bundle
  ? (loadBundled(`./${bundle}.cjs`) as typeof import("./run.js"))
  : await import("./run.js");

await run();
