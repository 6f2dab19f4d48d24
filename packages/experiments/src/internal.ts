export { instanceMaker, runWarm } from "./baseline.js";
export { type BaselineRun, type Outcome, raceSimplex, type Simplex } from "./race.js";
export { mean } from "./timing.js";
