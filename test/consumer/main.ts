// A user's program. scripts/check-packages.mjs type-checks and runs it against the packed packages.
import { check, instantiate, type Model, type Solvers } from "@lpfold/core";
import { dispatch } from "@lpfold/datasets";
import { type Answer, openEngine } from "@lpfold/engine";
import { evaluate } from "@lpfold/experiments";
import { decodeModel, encodeModel } from "@lpfold/io";
import { learn } from "@lpfold/learners";
import { denseSolver } from "@lpfold/solver-dense";
import { loadGlpk } from "@lpfold/solver-glpk";
import { loadHighs } from "@lpfold/solver-highs";
import { holdOutGuarantees } from "@lpfold/theory";
import { open, type Solution } from "lpfold";

const solvers: Solvers = { full: await loadHighs(), reduced: denseSolver };
const family = dispatch({ count: 40, seed: 1, buses: 50 });
const model: Model = decodeModel(encodeModel(await learn(family, { solvers })));
const { values } = family.scenarios[7];
const answer: Answer = openEngine(family.template, { solvers, model }).solve(values);
const report = await evaluate(family, model, { solvers, baseline: await loadGlpk() });

const lp = instantiate(family.template, values);
const proved = answer.values && answer.duals && check(lp, answer.values, answer.duals).optimal;
const { instances } = holdOutGuarantees(model.training.holdOut ?? { gaps: [0], handOvers: 0 });
using problem = await open({ columns: [{ name: "x", cost: 1 }], rows: [] });
problem.addRow({ name: "need", terms: { x: 1 }, lower: 1 });
const solution: Solution = problem.solve({ need: 3 });
const x = solution.value("x");
console.log(JSON.stringify({ proved, x, disagreements: report.disagreements, instances }));
