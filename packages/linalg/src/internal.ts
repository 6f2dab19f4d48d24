// Shared between lpfold's own packages, which are released together. Not a public API.
export {
  entryColumns,
  findEntry,
  sameItems,
  samePattern,
  valuesInPattern,
  withPlaces,
} from "./sparse.js";
export { Arena } from "./arena.js";
export { equilibrate } from "./equilibrate.js";
export { FAULT, type Kernels, NOTE, REPORT } from "./kernels.js";
export { factorize, type Pivot } from "./lu.js";
export { type Steps, Sweep } from "./sweep.js";
export { type Binaries, type Loaded, PAGE_BYTES, startWasm } from "./wasm.js";
