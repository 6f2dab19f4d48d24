import { InputError } from "@lpfold/core";
import { loadHighs } from "@lpfold/solver-highs";
import { expect, test } from "vitest";
import { faultsOfOptimum, isClose } from "../../../test/support/judge.js";
import { open } from "../src/index.js";
import { change, lpOf, Mirror, SHIFT } from "./mirror.js";

const highs = await loadHighs();
/** LPFOLD_SEEDS raises the number of sequences for a longer hunt. */
const SEEDS = Number(process.env.LPFOLD_SEEDS ?? 40);
const STEPS = 100;

function faultsOf(lp, answer) {
  const session = highs.open({ careful: true });
  const { status, objective } = session.solve(lp);
  session.dispose();
  if (answer.status !== status) return [`${answer.status}, not ${status}`];
  if (status !== "optimal") return [];
  const byName = {
    ...answer,
    values: lp.columnNames.map((name) => answer.value(name)),
    duals: lp.rowNames.map((name) => answer.dual(name)),
  };
  const differs = !isClose(answer.objective, objective);
  return [...faultsOfOptimum(lp, byName), ...(differs ? [`not ${objective}`] : [])];
}

/** Each begins well and ends badly. */
function refusals(problem, mirror) {
  const [row, column] = [{ name: "new", terms: {} }, { name: "new" }];
  return [
    () => problem.set({ ...mirror.changes(), "cost:none": 1 }),
    () => problem.set({ ...mirror.changes(), "constant:": NaN }),
    () => problem.solve({ ...mirror.changes(), "constant:": 1e30 }),
    () => problem.addRow([row, { name: "bad", terms: { none: 1 } }]),
    () => problem.addRow([row, row]),
    () => problem.addColumn([column, { name: "bad", cost: Infinity }]),
    () => problem.removeRows([...mirror.some("rows", 2), "none"]),
    () => problem.removeColumns([...mirror.some("columns", 2), "none"]),
  ];
}

function edit(problem, mirror) {
  const several = (make) => Array.from({ length: 1 + mirror.random.below(3) }, make);
  mirror.pick([
    () => problem.addRow(mirror.addRow()),
    () => problem.addRow(several(() => mirror.addRow())),
    () => problem.addColumn(mirror.addColumn()),
    () => problem.addColumn(several(() => mirror.addColumn())),
    () => problem.removeRows(mirror.remove("rows")),
    () => problem.removeColumns(mirror.remove("columns")),
    () => expect(mirror.pick(refusals(problem, mirror))).toThrow(InputError),
    () => {
      const changes = mirror.changes();
      for (const [name, value] of Object.entries(changes)) change(mirror.state, name, value);
      problem.set(changes);
    },
  ])();
}

/** Every answer is judged at the end, after all later changes. */
async function runSequence(seed, seen) {
  const mirror = new Mirror(seed);
  using problem = await open(lpOf(mirror.state), { parameters: { shift: SHIFT } });
  const answers = [];
  for (let step = 0; step < STEPS; step++) {
    // Stretches without edits let the problem learn what it must then carry over.
    if (step % 30 >= 10 && mirror.random.below(2) === 0) {
      edit(problem, mirror);
      continue;
    }
    const changes = step % 4 === 0 ? {} : mirror.changes();
    const state = structuredClone(mirror.state);
    for (const [name, value] of Object.entries(changes)) change(state, name, value);
    answers.push({ when: `step ${step}`, lp: lpOf(state), answer: problem.solve(changes) });
  }
  const last = lpOf(mirror.state);
  expect([problem.columnNames, problem.rowNames]).toEqual([last.columnNames, last.rowNames]);
  const model = problem.model() && (await problem.modelBytes());
  const crossed = last.rowLower.some((lower, i) => lower > last.rowUpper[i]);
  using reopened = await open(crossed ? problem.toLp() : problem.toMps(), { model });
  answers.push({ when: "reopened", lp: last, answer: reopened.solve() });
  return answers.flatMap(({ when, lp, answer }) => {
    seen[answer.status]++;
    if (answer.route !== "full") seen.fast++;
    return faultsOf(lp, answer).map((fault) => `seed ${seed}, ${when}: ${fault}`);
  });
}

test("after any changes, additions and removals, each answer equals a fresh solve's", async () => {
  const seen = { optimal: 0, infeasible: 0, unbounded: 0, fast: 0 };
  const faults = [];
  for (let seed = 0; seed < SEEDS; seed++) faults.push(...(await runSequence(seed, seen)));
  expect(faults).toEqual([]);
  expect(Math.min(seen.infeasible, seen.unbounded)).toBeGreaterThan(SEEDS / 2);
  expect(Math.min(seen.optimal, seen.fast)).toBeGreaterThan(20 * SEEDS);
});
