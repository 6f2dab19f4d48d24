// Shared between lpfold's own packages, which are released together. Not a public API.
export { summaryOf } from "./answer.js";
export { solveRescaled } from "./hand-over/rescale.js";
export { alignModel } from "./load/align-model.js";
export { costDistance } from "./project/hull-subspace.js";
export { settingsOf } from "./options.js";
export { NOTHING_LEARNED, type Plan } from "./route/plan.js";
export { Router } from "./route/router.js";
export { checkWork, handOverWork, passWork } from "./route/work.js";
export { StatusSets } from "./widen/status-sets.js";
