export { runWarm } from "./baseline.js";
export { isGivenUp } from "./comparison.js";
export { type BaselineRun, type Outcome, raceSimplex, type Simplex } from "./race.js";
export { mean } from "./timing.js";
