// WebAssembly kernels. An array argument is the address of its first item; nothing is allocated.
// Each kernel gives bit-identical results with and without SIMD.
export { measureErrors } from "./check/exact-errors";
export { weighDrowned } from "./check/excuses";
export { measurePoint } from "./check/point";
export { dropAimless, findSlack, price } from "./check/prices";
export { isPositive, trimMultipliers } from "./check/ray";
export { violationBeyond } from "./check/rows";
export { bindLp, bindTolerances } from "./check/state";
export { findHiddenBreaches, findSuspects } from "./check/suspects";
export { equilibrate } from "./equilibrate";
export { affineMap, copyRuns, scatterChanges } from "./loading";
export { combineLines } from "./scores";
export {
  addRows,
  dotRows,
  keepLiveSteps,
  markLive,
  multiply,
  sweep,
  sweepBack,
} from "./sparse";
export {
  axpy,
  dot,
  dropSmall,
  extrapolate,
  fingerprint,
  gather,
  gatherDifference,
  leastRow,
  maxProduct,
  minProduct,
} from "./vector";
// Exported only so that they are compiled on their own, where their loops keep all in registers.
export { addColumns } from "./check/point";
export { priceColumns } from "./check/prices";
export { scatterBlock } from "./loading";

export function heapBase(): usize {
  return __heap_base;
}
