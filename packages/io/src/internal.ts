// Shared between lpfold's own packages, which are released together. Not a public API.
export { writeMps } from "./mps/write.js";
export { parseLp, readLp } from "./read-lp.js";
export { readParameters } from "./table/parameters.js";
