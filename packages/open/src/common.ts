// What the entries for Node and for browsers both export.
export { InputError, LpfoldError, StructureError } from "@lpfold/core";
export type { Lp, LpSpec, Model } from "@lpfold/core";
export type { Status } from "@lpfold/engine";
export type { Named, NewColumn, NewRow } from "@lpfold/engine/editing";
export type { Batch, BatchOptions, Instances } from "./batch.js";
export type { ProblemSource } from "./open.js";
export type { OpenOptions, ParameterTerms } from "./options.js";
export type { Problem } from "./problem.js";
export type { Solution } from "./solution.js";
