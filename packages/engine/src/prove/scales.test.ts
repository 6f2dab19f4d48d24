// Large LPs whose numbers are of awkward sizes. Work is counted, so no test here reads a clock.
import { createLp, familyOf, instantiate } from "@lpfold/core";
import { seededRandom } from "@lpfold/core/internal";
import { dispatch } from "@lpfold/datasets";
import { learn } from "@lpfold/learners";
import { denseSolver } from "@lpfold/solver-dense";
import { loadHighs } from "@lpfold/solver-highs";
import { expect, test } from "vitest";
import { tiedToNetwork, withPenalties } from "../../../../test/support/hard-surroundings.js";
import { rescaled } from "../../../../test/support/units.js";
import { openEngine } from "../index.js";

const highs = await loadHighs();
const solvers = { full: highs, reduced: denseSolver };
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const sum = (numbers) => numbers.reduce((a, b) => a + b);

const { template, scenarios } = dispatch({ count: 20, seed: 3, buses: 300 });
const grids = scenarios.map(({ values }) => instantiate(template, values));

/** The optima on one engine, and the work of all instances after the first. */
function solveAll(lps) {
  const engine = openEngine(lps[0], { solvers, learn: true });
  const solved = lps.map((lp) => ({ ...engine.solve(lp), work: engine.router.work }));
  expect(solved.filter(({ status }) => status !== "optimal")).toEqual([]);
  return {
    optima: solved.map(({ objective }) => objective),
    work: sum(solved.slice(1).map(({ work }) => work)),
  };
}

function expectOptima(optima, lps) {
  const session = highs.open();
  const shares = lps.map((lp, i) => optima[i] / session.solve(lp).objective);
  expect(shares).toEqual(lps.map(() => expect.closeTo(1, 6)));
}

function inUnits(drawUnit) {
  const [column, row] = [grids[0].cost, grids[0].rowLower].map((each) =>
    Array.from(each, drawUnit),
  );
  return (lp) => rescaled(lp, { cost: 1, column, row });
}

const random = seededRandom(1);

test.each([
  ["units from 1e-8 to 1e8", inUnits(() => 10 ** (random.below(17) - 8))],
  [
    "rows in units of 1e-9",
    (lp) =>
      rescaled(lp, { cost: 1, column: [...lp.cost].fill(1), row: [...lp.rowLower].fill(1e9) }),
  ],
  ["a penalty of 1e9 on every row", (lp) => withPenalties(lp, 1e9)],
])("a grid with %s has the same optima, for little more work", (_, change) => {
  const { optima, work } = solveAll(grids.map(change));
  expectOptima(optima, grids);
  expect(work).toBeLessThan(4 * solveAll(grids).work);
});

/** Sources that supply exactly what the sinks take, but for the rounding of those sums, unless `round` makes them whole. */
function transports(round) {
  const draw = seededRandom(2);
  const [sources, sinks] = [8, 120];
  const arc = (s, t) => `x${s}_${t}`;
  const termsOf = (names) => Object.fromEntries(names.map((name) => [name, 1]));
  const lp = createLp({
    columns: times(sources * sinks, (j) => ({
      name: arc(j % sources, Math.floor(j / sources)),
      cost: 1 + draw.uniform(),
    })),
    rows: [
      ...times(sources, (s) => ({ name: `s${s}`, terms: termsOf(times(sinks, (t) => arc(s, t))) })),
      ...times(sinks, (t) => ({ name: `t${t}`, terms: termsOf(times(sources, (s) => arc(s, t))) })),
    ],
  });
  return times(30, () => {
    const demands = times(sinks, (t) => round(10 ** (9 - (t % 4)) * (1 + 0.1 * draw.uniform())));
    const supplies = times(sources - 1, (s) => round(sum(demands) * 10 ** -(1 + (s % 4))));
    const limits = Float64Array.from([sum(demands) - sum(supplies), ...supplies, ...demands]);
    return { ...lp, rowLower: limits, rowUpper: limits.slice() };
  });
}

test("a network that only rounding unbalances takes little more work than one in whole numbers", () => {
  const { optima, work } = solveAll(transports((load) => load));
  const whole = transports(Math.round);
  expectOptima(optima, whole);
  expect(work).toBeLessThan(4 * solveAll(whole).work);
});

test.each([1e-9, 1e-10, 1e-11])(
  "a need that passes its bounds by %d is no noise of a network",
  (hair) => {
    const units = { column: [1, 1], row: [1] };
    const needing = (need, seed) => {
      const columns = [3, 2].map((upper, j) => ({ name: `x${j}`, cost: 1 + j, upper }));
      const rows = [
        { name: "spare", terms: { x0: 1 } },
        { name: "need", terms: { x0: 1, x1: 1 }, lower: need },
      ];
      return tiedToNetwork(createLp({ columns, rows }), units, seed);
    };
    for (let seed = 0; seed < 4; seed++) {
      const engine = openEngine(needing(4, seed), { solvers, learn: true });
      const statuses = [4, 5 + hair, 5, 5 - hair].map(
        (need) => engine.solve(needing(need, seed)).status,
      );
      expect(statuses).toEqual(["optimal", "infeasible", "optimal", "optimal"]);
    }
  },
);

test("a value that looks like dust stays in an approximate answer", async () => {
  const lp = createLp({
    columns: [
      { name: "huge", cost: 1, lower: 1e12, upper: 2e12 },
      { name: "small", cost: 1 },
    ],
    rows: [
      { name: "sum", terms: { huge: 1, small: 1 }, upper: 1e12 + 1 },
      { name: "need", terms: { small: 1 }, lower: 1 },
    ],
  });
  const model = await learn(familyOf([{ id: "a", lp }]), { solvers, method: "edges" });
  const { values } = openEngine(lp, { solvers, model, approximate: true }).solve();
  expect([...values]).toEqual([1e12, 1]);
});
