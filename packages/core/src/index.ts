export type { SparseMatrix } from "@lpfold/linalg";
export { check } from "./check.js";
export type { Verdict } from "./check.js";
export { AssumptionError, InputError, LpfoldError, StructureError } from "./errors.js";
export type { Place } from "./errors.js";
export { familyOf } from "./family.js";
export type { Family, Labels, NamedLp, Scenario } from "./family.js";
export { createLp, objectiveAt } from "./lp.js";
export type { Lp, LpData, LpSpec, RowSide, Sense, Structure } from "./lp.js";
export type {
  BasisPool,
  EdgeProjection,
  HoldOut,
  HullGuard,
  HullProjection,
  LinearProjection,
  Model,
  NoProjection,
  Progress,
  Projection,
  StartRule,
  Starts,
  Training,
} from "./model.js";
export { targetParser } from "./names/names.js";
export type { TargetParser } from "./names/names.js";
export { BasisStatus } from "./solver.js";
export type {
  Basis,
  Changes,
  SessionOptions,
  Solver,
  SolverResult,
  Solvers,
  SolverSession,
  SolverStatus,
} from "./solver.js";
export { alignLp } from "./structure.js";
export { targetName } from "./target.js";
export type { Target } from "./target.js";
export { createTemplate, instantiate } from "./template.js";
export type { Input, Template, Term } from "./template.js";
