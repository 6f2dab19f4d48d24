// Shared between lpfold's own packages, which are released together. Not a public API.
export { MOST_LISTED, type Position, Simplex } from "./simplex.js";
