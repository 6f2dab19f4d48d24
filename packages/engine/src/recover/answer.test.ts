import { createLp, InputError } from "@lpfold/core";
import { denseSolver } from "@lpfold/solver-dense";
import { expect, test, vi } from "vitest";
import { answerOnce, answerWithRetry, deferSolver } from "../answering.js";
import { openEngine } from "../index.js";

const lp = createLp({
  columns: [{ name: "x", cost: 2, upper: 5 }],
  rows: [{ name: "r", terms: { x: 1 }, lower: 1 }],
});

test("bad input is a refusal, and a bug is thrown", () => {
  const engine = openEngine(lp, { solvers: { full: denseSolver } });
  expect(answerOnce(() => engine.solve({ "rhs:q": 1 }))).toEqual({
    status: "error",
    message: expect.stringContaining('no row "q"'),
    fault: expect.any(InputError),
  });
  expect(() => answerOnce(() => engine.solve(null))).toThrow(TypeError);
});

test.each([
  [0, "optimal"],
  [1, "optimal"],
  [2, "error"],
])("after %i aborts the status is %s, and the solver is ready again", async (aborts, status) => {
  let [left, isDown] = [aborts, false];
  const full = { ready: async () => void (isDown = false) };
  const solve = () => {
    isDown ||= left-- > 0;
    return { status: isDown ? "error" : "optimal" };
  };
  expect(await answerWithRetry(solve, { full })).toEqual({ status });
  expect(isDown).toBe(false);
});

test("a deferred solver is loaded once, when first asked, and changes no answer", async () => {
  const load = vi.fn<() => Promise<typeof denseSolver>>(async () => denseSolver);
  const solvers = { full: deferSolver("dense", load) };
  const [late, early] = [solvers, { full: denseSolver }].map((each) =>
    openEngine(lp, { solvers: each }),
  );
  expect(load).not.toHaveBeenCalled();
  for (const need of [2, 9, 3]) {
    const outcome = answerWithRetry(() => late.solve({ "rhs:r": need }), solvers);
    expect(outcome instanceof Promise).toBe(need === 2);
    expect(await outcome).toEqual({ ...early.solve({ "rhs:r": need }), ms: expect.any(Number) });
  }
  expect(load).toHaveBeenCalledTimes(1);
});
