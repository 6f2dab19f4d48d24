import { instantiate } from "@lpfold/core";
import { decodeModel, encodeModel } from "@lpfold/io/model";
import { learn } from "@lpfold/learners";
import { denseSolver } from "@lpfold/solver-dense";
import { loadHighs } from "@lpfold/solver-highs";
import { afterEach, expect, test, vi } from "vitest";
import { isClose } from "../../../../test/support/judge.js";
import {
  movingWindow,
  outages,
  regimes,
  rollingStock,
} from "../../../../test/support/workloads.js";
import { openEngine } from "../index.js";
import { moveModel } from "../load/align-model.js";

const highs = await loadHighs();
const solvers = { full: highs, reduced: denseSolver };
const [PAST, count] = [120, 160];
const pastOf = ({ template, scenarios }) => ({ template, scenarios: scenarios.slice(0, PAST) });

/** Solves the later instances, holds them to HiGHS's answers, and gives the share that pivoted. */
function expectRightAnswers({ template, scenarios }, options) {
  const engine = openEngine(template, { solvers, ...options });
  const reference = highs.open();
  const answers = scenarios.slice(PAST).map(({ values }) => {
    const [answer, expected] = [
      engine.solve(values),
      reference.solve(instantiate(template, values)),
    ];
    expect(answer).toMatchObject({ status: expected.status, proved: true });
    expect(answer.status !== "optimal" || isClose(answer.objective, expected.objective)).toBe(true);
    return answer;
  });
  return answers.filter(({ route }) => route !== "projected").length / answers.length;
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ["a rolling horizon", /shifted/, rollingStock({ count })],
  ["a horizon that rolls by three periods", /shifted/, rollingStock({ count, step: 3 })],
  ["a horizon whose forecasts are revised", /shifted/, rollingStock({ count, revision: 0.05 })],
  ["a window of rows", /shifted/, movingWindow({ count })],
  ["one-off outages", /usual/, outages({ count })],
  ["recurring regimes", /merit|nearest/, regimes({ count })],
])("%s learns its start, which survives the model file", async (_, rule, family) => {
  const learned = await learn(pastOf(family), { solvers, method: "starts" });
  const model = decodeModel(encodeModel(learned));
  expect(model).toEqual(learned);
  expect(model.starts.rule).toMatch(rule);
  expectRightAnswers(family, { model });
});

test("a pool holds the optimal basis of a regime that recurs, in any order of the variables", async () => {
  const family = regimes({ count });
  const model = await learn(pastOf(family), { solvers, method: "starts" });
  const { rowNames, columnNames } = model.structure;
  const reversed = { rowNames: rowNames.toReversed(), columnNames: columnNames.toReversed() };
  const [columns, variables] = [columnNames.length, columnNames.length + rowNames.length];
  const from = Int32Array.from({ length: variables }, (_, v) =>
    v < columns ? columns - 1 - v : variables - 1 - (v - columns),
  );
  expect(expectRightAnswers(family, { model })).toBeLessThan(0.5);
  expect(expectRightAnswers(family, { model: moveModel(model, reversed, from) })).toBeLessThan(0.5);
});

test("with no model, an engine finds the shift as it goes", () => {
  const { template, scenarios } = rollingStock({ count });
  const engine = openEngine(template, { solvers, learn: true });
  for (const { values } of scenarios) engine.solve(values);
  expect(engine.model().starts.rule).toBe("shifted");
});

test("a wrong shift costs only time", async () => {
  const family = rollingStock({ count });
  const model = await learn(pastOf(family), { solvers, method: "starts" });
  const starts = { ...model.starts, shift: model.starts.shift.toReversed() };
  expect(expectRightAnswers(family, { model: { ...model, starts } })).toBe(1);
});

test.each([outages({ count }), regimes({ count })])(
  "the model, the routes and the points do not depend on the clock (%#)",
  async (family) => {
    const run = async () => {
      const model = await learn(pastOf(family), { solvers });
      const answers = [{ model }, { learn: true }].flatMap((options) => {
        const engine = openEngine(family.template, { solvers, ...options });
        return family.scenarios.map(({ values }) => ({ ...engine.solve(values), ms: 0 }));
      });
      return { model: { ...model, training: undefined }, answers };
    };
    const quiet = await run();
    let [now, calls] = [0, 0];
    vi.spyOn(performance, "now").mockImplementation(() => (now += ++calls % 7 === 0 ? 90 : 0.01));
    expect(await run()).toEqual(quiet);
  },
);
