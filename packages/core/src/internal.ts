// Shared between lpfold's own packages, which are released together. Not a public API.
export { requireWhole } from "./errors.js";
export { basisOf, factorizeBasis, statusesAt } from "./basis-repair.js";
export { screen } from "./check.js";
export { Checker, type Prices } from "./checker.js";
export { solvePrecisely } from "./precise/solve.js";
export { checkShape, indexNames, rhsSideOf } from "./lp.js";
export { NameIndex, suggestName } from "./names/name-index.js";
export { hasTargetPrefix, Names, type Setting, valueOfTarget } from "./names/names.js";
export { type Random, seededRandom } from "./random.js";
export {
  applySlotMap,
  followerOfTarget,
  type SlotMap,
  slotMapOf,
  slotOfTarget,
} from "./slot-map.js";
export { packNumbers, type Slots, slotsFor, slotsOf, targetOfSlot, viewNumbers } from "./slots.js";
export { invert, matchStructure, pick } from "./structure.js";
export { type BasisReader, findDoubt } from "./suspects.js";
export { targetsOf } from "./template.js";
export {
  ALL_CHANGES,
  extendBasis,
  hasCrossedBounds,
  pivotWork,
  restingStatus,
  resultWithoutOptimum,
  solveWithoutColumns,
} from "./solver-support.js";
export { INFINITE, relativeGap, TOLERANCE } from "./tolerances.js";
