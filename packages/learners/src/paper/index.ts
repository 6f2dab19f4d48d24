export { learnColRand } from "./colrand.js";
export type { FormOptions } from "./common-form.js";
export { type InequalityForm, removeEqualities } from "./inequality-form.js";
export { learnPca, type PcaOptions } from "./pca.js";
export { projectOntoPolyhedron } from "./polyhedron.js";
export { projectedGradient, type ProjectedSolution, projectedValue } from "./projected-lp.js";
export { learnSga, type SgaOptions } from "./sga.js";
export type { PaperOptions, SolvedFamily } from "./training.js";
