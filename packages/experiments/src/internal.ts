export {
  type BaselineRun,
  isGivenUp,
  type Outcome,
  raceSimplex,
  runWarm,
  type Simplex,
} from "@lpfold/learners/internal";
export { mean } from "./timing.js";
