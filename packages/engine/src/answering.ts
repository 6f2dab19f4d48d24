// What every door answers an instance through: the command, the HTTP route and `open`.
export { answerOnce, answerWithRetry, type Outcome, type Refused } from "./recover/answer.js";
export { deferSolver } from "./recover/deferred.js";
