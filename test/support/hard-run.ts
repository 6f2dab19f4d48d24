// Runs hard families through an engine in each of its modes, and compares with their exact answers.
import { check, LpfoldError } from "@lpfold/core";
import { openEngine } from "@lpfold/engine";
import { learn } from "@lpfold/learners";
import { solveExactly, toNumber } from "./exact.js";
import { hardFamily } from "./hard-family.js";
import { faultsOfRay } from "./judge.js";

/** Doubles hold a decimal optimum to this share. */
const LAST_DIGITS = 1e-15;
/** An optimum of zero has no relative error. This is the absolute one, for costs near 1. */
const NEAR_ZERO = 1e-12;

function faultsOfValue(lp, { objective, bound }, isOptimal, optimum, costUnit) {
  const sign = lp.sense === "min" ? 1 : -1;
  const isZero = objective === 0 || optimum === 0 || Math.abs(optimum) < NEAR_ZERO * costUnit;
  const allowed = Math.max(1e-6 * Math.abs(optimum), isZero ? NEAR_ZERO * costUnit : 0);
  return [
    isOptimal && !(Math.abs(objective - optimum) <= allowed) && `objective ${objective}`,
    bound !== null &&
      sign * (bound - optimum) > LAST_DIGITS * Math.abs(optimum) &&
      `bound ${bound}`,
  ].flatMap((fault) => (fault ? [`${fault} for ${optimum}`] : []));
}

/** What `feasible` promises, with the rounding of these sums to spare. */
function faultsOfPoint(lp, values) {
  const { start, index, value } = lp.matrix;
  const rows = Array.from(lp.rowLower, () => [0, 0]);
  values.forEach((x, j) => {
    for (let p = start[j]; p < start[j + 1]; p++) {
      rows[index[p]][0] += value[p] * x;
      rows[index[p]][1] += Math.abs(value[p] * x);
    }
  });
  const lower = [...lp.columnLower, ...lp.rowLower];
  const upper = [...lp.columnUpper, ...lp.rowUpper];
  return [...Array.from(values, (x) => [x, 0]), ...rows].flatMap(([z, size], v) => {
    const limit = Math.min(Math.max(z, lower[v]), upper[v]);
    const allowed = 1e-6 * Math.max(1, Math.abs(limit)) + 1.1e-13 * size;
    return Math.abs(z - limit) <= allowed ? [] : [`variable ${v} is beyond ${limit}`];
  });
}

function faultsOf({ lp, exact, costUnit }, answer, isChecked, leeway) {
  const { status } = answer;
  const breaches = answer.values ? faultsOfPoint(lp, answer.values) : [];
  if (breaches.length > 0 || exact.status === "undecided") return breaches;
  // An LP that is infeasible by less than 1e-6 has feasible points.
  if (leeway && status === "feasible" && exact.status === "infeasible") return [];
  if (status === "feasible" ? exact.status === "infeasible" : status !== exact.status) {
    return [`${status}, not ${exact.status}`];
  }
  if (exact.status !== "optimal") return answer.ray ? faultsOfRay(lp, answer) : [];
  const optimum = toNumber(exact.objective) * costUnit;
  const faults = faultsOfValue(lp, answer, status === "optimal", optimum, costUnit);
  // A bound may hold for the doubles alone, where their last digit matters.
  if (faults.length === 1 && faults[0].startsWith("bound")) {
    const { objective } = solveExactly(lp);
    if (objective) return faultsOfValue(lp, answer, false, toNumber(objective), costUnit);
  }
  if (!isChecked || !answer.duals) return faults;
  const verdict = check(lp, answer.values, answer.duals);
  const ofCheck = faultsOfValue(lp, verdict, verdict.optimal, optimum, costUnit);
  return [...faults, ...ofCheck.map((fault) => `check gives ${fault}`)];
}

/** The methods that assume something of a family may refuse it. */
function learnOrRefuse(family, solvers, method) {
  return learn(family, { solvers, method }).catch((error) => {
    if (!(error instanceof LpfoldError) || method === "edges" || method === "auto") throw error;
  });
}

/**
 * One long sequence on one engine for each mode: `warm`, `learn`, or a model's method. `leeway` holds
 * a `gap` or `approximate`. Adds to `tally` and gives the faults.
 */
export async function runHardFamily(seed, solvers, { length, modes, leeway, ...kind }, tally) {
  const { name, template, draw } = hardFamily(seed, kind);
  const instances = Array.from({ length }, (_, i) => draw(i % 4 === 3));
  const past = instances
    .filter(({ exact, values }) => values && exact.status === "optimal")
    .slice(0, 5);
  const scenarios = past.map(({ values }, i) => ({ id: `${i}`, values }));
  const faults = [];
  for (const mode of modes) {
    const hasModel = mode !== "warm" && mode !== "learn";
    if (hasModel && past.length === 0) continue;
    const model = hasModel
      ? await learnOrRefuse({ template, scenarios }, solvers, mode)
      : undefined;
    if (hasModel && !model) continue;
    const engine = openEngine(template, { solvers, model, learn: mode === "learn", ...leeway });
    instances.forEach((instance, i) => {
      const answer = engine.solve(instance.values ?? instance.lp, {
        explain: i % 10 === 0,
      });
      const isProved = answer.proved && (answer.status !== "feasible" || leeway);
      for (const key of ["solves", isProved ? answer.status : "unproved"]) {
        tally[key] = (tally[key] ?? 0) + 1;
      }
      for (const fault of faultsOf(instance, answer, i % 25 === 0, leeway)) {
        faults.push(`family ${name}, ${mode}, instance ${i}, ${answer.route}: ${fault}`);
      }
    });
    engine.dispose();
  }
  return faults;
}
