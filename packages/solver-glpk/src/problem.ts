import { type LpData, objectiveAt, type SolverResult } from "@lpfold/core";
import { equilibrate } from "@lpfold/linalg/internal";
import type { GLPK, LP, Result } from "glpk.js/node";

/** How an LP is put to GLPK. */
export interface Form {
  /** Without its presolver GLPK does no scaling, and glpk.js has no call for it. */
  readonly scaled: boolean;
  /** Limits of this size or more are left out. */
  readonly infinity: number;
}

/** An LP as glpk.js takes it, and the way back from its answer. */
export interface Problem {
  readonly lp: LP;
  readonly read: (result: Result["result"]) => SolverResult;
}

type Limits = LP["subjectTo"][number]["bnds"];

/** The type must fit exactly: GLPK aborts or errs on a double bound that is infinite or empty. */
function limitsOf(glpk: GLPK, lb: number, ub: number): Limits {
  if (lb >= ub) return { type: glpk.GLP_FX, lb, ub: lb };
  if (lb === -Infinity) {
    return ub === Infinity ? { type: glpk.GLP_FR, lb: 0, ub: 0 } : { type: glpk.GLP_UP, lb: 0, ub };
  }
  return ub === Infinity ? { type: glpk.GLP_LO, lb, ub: 0 } : { type: glpk.GLP_DB, lb, ub };
}

/** GLPK's tolerance on reduced costs is absolute, so costs that are all small are scaled up. */
function objectiveUnit(costs: Float64Array): number {
  const largest = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
  return largest > 0 && largest < 1 ? 2 ** Math.floor(Math.log2(largest)) : 1;
}

/**
 * Variable v (the columns, then the rows' activities) is measured in `unit[v]`, a power of two, so
 * scaling loses no digit. Names are positions, since GLPK aborts on some of those that users give.
 */
export function problemOf(glpk: GLPK, lp: LpData, { scaled, infinity }: Form): Problem {
  const { rows, columns, start, index, value } = lp.matrix;
  const unit = scaled ? equilibrate(lp.matrix) : new Float64Array(columns + rows).fill(1);
  const limits = (v: number, lower: number, upper: number): Limits =>
    limitsOf(
      glpk,
      lower <= -infinity ? -Infinity : lower / unit[v],
      upper >= infinity ? Infinity : upper / unit[v],
    );
  const costs = lp.cost.map((cost, j) => cost * unit[j]);
  const costUnit = objectiveUnit(costs);
  const names = Array.from(costs, (_, j) => `${j}`);

  const subjectTo = Array.from(lp.rowLower, (lower, i): LP["subjectTo"][number] => ({
    name: `${i}`,
    vars: [],
    bnds: limits(columns + i, lower, lp.rowUpper[i]),
  }));
  names.forEach((name, j) => {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const coef = (value[p] * unit[j]) / unit[columns + index[p]];
      if (coef !== 0) subjectTo[index[p]].vars.push({ name, coef });
    }
  });

  return {
    lp: {
      name: "lp",
      objective: {
        direction: lp.sense === "min" ? glpk.GLP_MIN : glpk.GLP_MAX,
        name: "objective",
        vars: names.map((name, j) => ({ name, coef: costs[j] / costUnit })),
      },
      subjectTo,
      bounds: names.map((name, j) => ({
        name,
        ...limits(j, lp.columnLower[j], lp.columnUpper[j]),
      })),
    },
    read({ vars, dual = {} }) {
      const values = costs.map((_, j) => vars[j] * unit[j]);
      const duals = lp.rowLower.map((_, i) => (dual[i] * costUnit) / unit[columns + i]);
      return { status: "optimal", objective: objectiveAt(lp, values), values, duals };
    },
  };
}
