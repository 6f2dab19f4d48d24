// Small families whose numbers span many orders of size, with the exact answer of each instance.
import { createLp, createTemplate, instantiate, targetName } from "@lpfold/core";
import { seededRandom } from "@lpfold/core/internal";
import { ofDecimal, solveExactly, toNumber } from "./exact.js";
import { amongSpareRows, tiedToNetwork } from "./hard-surroundings.js";
import { rescaled } from "./units.js";

/** A number as an LP file would give it. */
const written = (value) => Number(value.toPrecision(12));

/** Each makes an LP harder in one way. `random.pick` draws from a list. */
const HARDSHIPS = {
  penalties({ columns, rows }, random) {
    const penalty = 10 ** (3 + random.below(10));
    for (const row of rows) {
      for (const sign of [1, -1]) {
        if (!Number.isFinite(sign > 0 ? row.lower : row.upper) || random.below(4) === 0) continue;
        row.terms[`x${columns.length}`] = sign;
        columns.push({ cost: penalty, lower: 0, upper: Infinity });
      }
    }
  },
  "small costs"({ columns }, random) {
    for (const column of columns) {
      if (random.below(3) === 0) column.cost = written(column.cost / 10 ** (4 + random.below(9)));
    }
  },
  "far bounds"({ columns }, random) {
    const far = 10 ** (7 + random.below(9));
    for (const column of columns) {
      if (column.upper === Infinity || random.below(5) === 0) column.upper = far;
      if (column.lower === -Infinity || random.below(8) === 0) column.lower = -far;
    }
  },
  "cancelling terms"({ columns, rows }, random, orders) {
    const [size, cost] = [10 ** (8 + random.below(8)), random.pick([0, 1, 3])];
    const row = random.pick([...rows, { terms: {} }]);
    // In other units, a limit of more digits would be rounded into another LP.
    const next = orders > 0 ? written(size + 1) : size + 1;
    for (const sign of [1, -1]) {
      row.terms[`x${columns.length}`] = sign;
      columns.push({ cost: sign * cost, lower: size, upper: random.pick([size, size, next]) });
    }
  },
  traces({ columns, rows }, random) {
    const trace = -random.pick([1, 5]) / 10 ** (5 + random.below(7));
    const terms = { [`x${random.below(columns.length)}`]: trace };
    for (const sign of [1, -1]) {
      terms[`x${columns.length}`] = sign;
      columns.push({ cost: 0, lower: 0, upper: random.pick([0, 1000, 1000]) });
    }
    rows.push({ terms, lower: 0, upper: 0 });
  },
  "near ties"({ columns, rows }, random) {
    const nudged = (x) => written(x + random.pick([-1, 0, 1]) / 10 ** (6 + random.below(5)));
    for (const column of columns) if (random.below(2)) column.cost = nudged(column.cost);
    for (const row of rows) row.upper = Math.max(row.lower, nudged(row.upper));
  },
  "repeated rows"({ rows }, random) {
    const row = random.pick(rows);
    rows.push({ ...row, terms: { ...row.terms } });
  },
};

/** These decide an LP in its seventh to eleventh digit. */
const HARSHNESS = {
  hairs({ rows }, random) {
    const row = random.pick(rows);
    if (!Number.isFinite(row.upper)) return;
    const hair =
      (random.pick([-1, 1, 1]) * (Math.abs(row.upper) || 1)) / 10 ** (7 + random.below(5));
    rows.push({ terms: { ...row.terms }, lower: written(row.upper + hair), upper: Infinity });
  },
  "near-parallel rows"({ rows }, random) {
    const row = random.pick(rows);
    const tilt = random.pick([-1, 1]) / 10 ** (7 + random.below(5));
    const terms = Object.entries(row.terms);
    const tilted = random.below(terms.length || 1);
    const copy = terms.map(([name, a], t) => [name, t === tilted ? written(a + a * tilt) : a]);
    rows.push({ ...row, terms: Object.fromEntries(copy) });
  },
  "cancelling objective"({ columns, rows }, random) {
    const named = (list, letter) => list.map((item, t) => ({ ...item, name: letter + t }));
    const lp = createLp({ columns: named(columns, "x"), rows: named(rows, "r") });
    const { objective } = solveExactly(lp, ofDecimal);
    if (!objective) return;
    const cost = -Number(toNumber(objective).toPrecision(4 + random.below(7)));
    if (Math.abs(cost) < 1e12) columns.push({ cost, lower: 1, upper: 1 });
  },
};

/** Whole numbers, which make many ties; decimals; or doubles with all of their digits. */
const NUMBERS = {
  whole: (random) => random.below(9) - 4,
  decimal: (random) => (random.below(41) - 20) / random.pick([10, 10, 100]),
  real: (random) => random.normal(),
};

function easySpec(random, number, tidy) {
  const point = Array.from({ length: 2 + random.below(7) }, () => Math.max(0, number()));
  const slack = (open) => (random.below(open) === 0 ? Infinity : Math.max(0, number()));
  const columns = point.map((x) => ({
    cost: random.below(4) === 0 ? 0 : number(),
    lower: random.below(3) ? 0 : tidy(x - slack(3)),
    upper: tidy(x + slack(3)),
  }));
  const rows = Array.from({ length: 1 + random.below(5) }, () => {
    const entries = point.map(() => random.pick([0, 0, 1, -1, number(), number()]));
    const activity = entries.reduce((sum, a, j) => sum + a * point[j], 0);
    const isEquality = random.below(4) === 0;
    return {
      terms: Object.fromEntries(entries.flatMap((a, j) => (a ? [[`x${j}`, a]] : []))),
      lower: tidy(activity - (isEquality ? 0 : slack(2))),
      upper: tidy(activity + (isEquality ? 0 : slack(2))),
    };
  });
  return { columns, rows };
}

/** The exact answer, unless the LP is infeasible only by the rounding of its rows' limits. */
function solveRounded(lp) {
  const exact = solveExactly(lp);
  if (exact.status !== "infeasible") return exact;
  const eased = (limits, sign) => limits.map((x) => x + sign * 1e-13 * Math.max(1, Math.abs(x)));
  const near = { ...lp, rowLower: eased(lp.rowLower, -1), rowUpper: eased(lp.rowUpper, 1) };
  return solveExactly(near).status === "infeasible" ? exact : { status: "undecided" };
}

/**
 * A seeded family. `draw()` gives an instance with the `exact` answer of its plain form, whose
 * objective is `costUnit` times smaller. One in other units has no `values`. `around` is "spare
 * rows" or "network" for a large LP.
 */
export function hardFamily(seed, { around, isHarsh } = {}) {
  const random = seededRandom(seed);
  random.pick = (list) => list[random.below(list.length)];
  const kind = random.pick(["whole", "whole", "decimal", "decimal", "real"]);
  const number = () => NUMBERS[kind](random);
  const tidy = kind === "real" ? (x) => x : (x) => Math.round(x * 1e6) / 1e6;
  const spec = easySpec(random, number, tidy);
  const orders = random.pick([0, 0, 2, 4, 8]);
  const hardships = Object.keys(HARDSHIPS).filter(() => random.below(3) === 0);
  for (const name of hardships) HARDSHIPS[name](spec, random, orders);
  if (isHarsh) {
    hardships.push(random.pick(Object.keys(HARSHNESS)));
    HARSHNESS[hardships.at(-1)](spec, random);
  }
  const sign = random.pick([1, -1]);
  const plain = createLp({
    sense: sign > 0 ? "min" : "max",
    columns: spec.columns.map((column, j) => ({
      ...column,
      name: `x${j}`,
      cost: sign * column.cost,
    })),
    rows: spec.rows.map((row, i) => ({ ...row, name: `r${i}` })),
  });

  // Powers of two leave real numbers exact. Every limit stays below the 1e20 that means none.
  const unit = (most) => {
    const order = Math.min(most, random.below(2 * orders + 1) - orders);
    return kind === "real" ? 2 ** (3 * order) : 10 ** order;
  };
  const room = (...sizes) =>
    18 - Math.ceil(Math.log10(Math.max(1, ...sizes.map(Math.abs).filter(Number.isFinite))));
  const drawUnits = () => ({
    cost: unit(0),
    column: spec.columns.map(({ cost, lower, upper }) =>
      Math.min(1 / unit(room(lower, upper)), kind === "real" ? 2 ** 18 : 10 ** room(cost)),
    ),
    row: spec.rows.map(() => unit(8)),
  });
  const usualUnits = drawUnits();
  const dress = (lp, units = usualUnits) => {
    const small = rescaled(lp, units);
    if (around === "network") return tiedToNetwork(small, units, seed);
    return around ? amongSpareRows(small) : small;
  };

  const { start, index } = plain.matrix;
  const parts = [
    spec.columns.map((_, column) => ({ kind: "cost", column })),
    spec.columns.map((_, column) => ({ kind: "ub", column })),
    spec.rows.map((_, row) => ({ kind: "rowlb", row })),
    spec.rows.map((_, row) => ({ kind: "rowub", row })),
    spec.columns.map((_, column) => ({ kind: "coef", column, row: index[start[column]] })),
  ];
  parts[4] = parts[4].filter(({ column }) => start[column] < start[column + 1] && seed % 3 === 0);
  const inputs = parts
    .filter(() => random.below(4) > 0)
    .flat()
    .map((target) => ({ name: targetName(target, plain), target }));
  const plainTemplate = createTemplate(plain, inputs);
  const vary = (x, t) => {
    if (random.below(6) > 0 || !Number.isFinite(x) || Math.abs(x) > 100) return x;
    if (x !== 0 && Math.abs(x) < 1e-3) return -x;
    const step = inputs[t].target.kind === "rowlb" ? -Math.abs(number()) / 2 + 0.5 : number();
    const moved = inputs[t].target.kind.endsWith("ub") ? x + Math.abs(step) - 1 : x + step;
    return kind === "real" ? moved : written(Math.round(moved * 1e11) / 1e11);
  };
  const draw = (inOtherUnits = false) => {
    const instance = instantiate(plainTemplate, plainTemplate.defaults.map(vary));
    const units = inOtherUnits ? drawUnits() : usualUnits;
    const lp = dress(instance, units);
    const exact = kind === "real" ? solveRounded(instance) : solveExactly(instance, ofDecimal);
    const values = inOtherUnits ? undefined : createTemplate(lp, inputs).defaults;
    return { lp, values, exact, costUnit: units.cost };
  };
  const name = `${seed} (${[kind, ...hardships, `units of 1e±${orders}`].join(", ")})`;
  return { name, kind, template: createTemplate(dress(plain), inputs), draw };
}
