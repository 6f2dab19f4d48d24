export type { Answer, Instance, Route, Status } from "./answer.js";
export { openEngine } from "./engine.js";
export type { Engine } from "./engine.js";
export type { EngineOptions, SolveOptions } from "./options.js";
export { fitModel } from "./load/align-model.js";
