/** Whether a learner's answers are always proved optimal. Such a one has no k. */
export const isExactMethod = (method: string): boolean =>
  method === "auto" || method === "edges" || method === "starts";
