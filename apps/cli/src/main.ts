#!/usr/bin/env node
import { loadBundled } from "./bundle.js";

// Node takes longer to load the hundreds of modules of `solve` than to solve a year of a small LP,
// so that command runs from a bundle of them. The queue is not in it, and would not share its errors.
const words = process.argv.slice(2);
const isBundled = words[0] === "solve" && !words.some((word) => word.startsWith("--redis"));
const { run } = isBundled
  ? (loadBundled("./run.cjs") as typeof import("./run.js"))
  : await import("./run.js");

await run();
