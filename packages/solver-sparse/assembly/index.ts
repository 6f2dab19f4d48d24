// A bounded primal and dual revised simplex. See state.ts for the notation.
export { crash, noteHabits, readBasis, shiftBasis, takeBasis } from "./basis";
export { followBounds, followCosts, followEntries, followListed } from "./follow";
export { goHome, saveHome } from "./home";
export { addressOf, loadLp, reserve } from "./load";
export { allowNudges } from "./nudges";
export { isBasic, writeBreaches, writeRates } from "./questions";
export {
  abandon,
  factorWork,
  pivotsDone,
  resume,
  sharpen,
  startWork,
  solve,
  workDone,
} from "./solve";
export { takeWeights } from "./weights";
