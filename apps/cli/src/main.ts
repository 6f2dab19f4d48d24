#!/usr/bin/env node
import { loadBundled } from "./bundle.js";
import { precompile } from "./precompile.js";

// Node takes longer to load the hundreds of modules of `solve` than to solve a year of a small LP,
// so it runs from a bundle of them, as does `pipe`. The queue is not in it, and would not share its
// errors.
const words = process.argv.slice(2);
const isBundled =
  ["solve", "pipe"].includes(words[0]) && !words.some((word) => word.startsWith("--redis"));
const solvesMany = words[0] === "pipe" || words.some((word) => word.startsWith("--scenarios"));
if (isBundled && solvesMany) precompile();
const { run } = isBundled
  ? (loadBundled("./run.cjs") as typeof import("./run.js"))
  : await import("./run.js");

await run();
