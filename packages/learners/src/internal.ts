// Shared between lpfold's own packages, which are released together. Not a public API.
export { instanceMaker, runCold, runWarm } from "./baseline/baseline.js";
export { CoreWatch, cpuMs } from "./baseline/core-watch.js";
export {
  type BaselineRun,
  isGivenUp,
  type Outcome,
  raceSimplex,
  type Simplex,
} from "./baseline/race.js";
export type { HoldBack } from "./forecast.js";
export { learnWith } from "./learn.js";
