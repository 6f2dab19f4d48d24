// For @lpfold/open, which is released with this package. Not a public API.
export type { NewColumn, NewRow } from "./edit/additions.js";
export { type Finder, type Finders, numberAt } from "./edit/finder.js";
export { type EditableEngine, openEditable } from "./engine.js";
export type { Named } from "./load/vet.js";
