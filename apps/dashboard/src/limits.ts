/** What the server takes on at most. docs/dashboard.md and docs/http.md list these. */
export const LIMITS = {
  /** Runs go one at a time, so that they do not disturb each other's timings. */
  waitingRuns: 8,
  formBytes: 2 ** 16,
  uploadBytes: 2 ** 27,
  uploadFiles: 10_000,
  uploadsAtOnce: 2,
  solveBytes: 2 ** 24,
  batchInstances: 10_000,
  /** Values, duals, reduced costs and limits in one reply. */
  replyNumbers: 5_000_000,
  /** After this long, the rest of a batch gets the status `limit`. */
  batchSeconds: 60,
  instanceSeconds: 10,
  /** Calls that wait for one thread, and the bytes of their bodies. */
  waitingCalls: 256,
  waitingBytes: 2 ** 27,
  engines: 8,
  /** What one run's answers take on disk. */
  answerBytes: 2 ** 33,
  downloadsAtOnce: 2,
  /** How far below the folder the search for families and models goes, and how wide. */
  depth: 3,
  folders: 2000,
} as const;
