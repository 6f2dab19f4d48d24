// Shared between lpfold's own packages, which are released together. Not a public API.
export { instanceMaker, runCold, runWarm } from "./baseline/baseline.js";
export {
  type BaselineRun,
  isGivenUp,
  type Outcome,
  raceSimplex,
  type Simplex,
} from "./baseline/race.js";
