// A checker for tests. It shares no code with the product, and works on dense copies.

export function denseRows({ matrix }) {
  const rows = Array.from({ length: matrix.rows }, () => new Map());
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      rows[matrix.index[p]].set(j, matrix.value[p]);
    }
  }
  return rows;
}

function breach(value, lower, upper) {
  if (value < lower) return (lower - value) / Math.max(1, Math.abs(lower));
  if (value > upper) return (value - upper) / Math.max(1, Math.abs(upper));
  return Number.isNaN(value) ? Infinity : 0;
}

/** The largest relative breach of the LP's rows and bounds. */
export function violationOf(lp, x, rows = denseRows(lp)) {
  let worst = 0;
  x.forEach((value, j) => {
    worst = Math.max(worst, breach(value, lp.columnLower[j], lp.columnUpper[j]));
  });
  rows.forEach((row, i) => {
    let activity = 0;
    for (const [j, a] of row) activity += a * x[j];
    worst = Math.max(worst, breach(activity, lp.rowLower[i], lp.rowUpper[i]));
  });
  return worst;
}

export function objectiveOf(lp, x) {
  return x.reduce((sum, value, j) => sum + value * lp.cost[j], lp.constant);
}

/**
 * The Lagrangian bound of the duals. A price that points to a missing limit makes it infinite,
 * unless that price is rounding; then the point's own value stands in for the limit.
 */
function dualBoundOf(lp, x, y, rows = denseRows(lp)) {
  const sign = lp.sense === "min" ? 1 : -1;
  const reduced = Array.from(lp.cost);
  const size = reduced.map(Math.abs);
  const term = (price, lower, upper, value, scale) => {
    const limit = sign * price > 0 ? lower : upper;
    if (Number.isFinite(limit)) return price * limit;
    return Math.abs(price) <= 1e-6 * (1 + scale) ? price * value : -sign * Infinity;
  };
  let bound = lp.constant;
  rows.forEach((row, i) => {
    let activity = 0;
    for (const [j, a] of row) {
      reduced[j] -= a * y[i];
      size[j] += Math.abs(a * y[i]);
      activity += a * x[j];
    }
    bound += term(y[i], lp.rowLower[i], lp.rowUpper[i], activity, 0);
  });
  reduced.forEach((price, j) => {
    bound += term(price, lp.columnLower[j], lp.columnUpper[j], x[j], size[j]);
  });
  return bound;
}

export function isClose(actual, expected, tolerance = 1e-6) {
  return Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
}

/** What is wrong with an answer that claims to be optimal; empty if nothing. */
export function faultsOfOptimum(lp, { objective, values, duals, bound }) {
  const rows = denseRows(lp);
  const violation = violationOf(lp, values, rows);
  const dualBound = dualBoundOf(lp, values, duals, rows);
  return [
    violation > 1e-6 && `violation ${violation}`,
    !isClose(objectiveOf(lp, values), objective, 1e-9) &&
      `objective ${objective} is not the point's`,
    !isClose(dualBound, objective) && `the duals prove ${dualBound}, not ${objective}`,
    !isClose(bound, objective) && `bound ${bound} is far from ${objective}`,
  ].filter(Boolean);
}

/** What is wrong with the ray of an infeasible or unbounded answer, beyond its own rounding. */
export function faultsOfRay(lp, { status, ray, conflict }) {
  const rows = denseRows(lp);
  const lower = [...lp.columnLower, ...lp.rowLower];
  const upper = [...lp.columnUpper, ...lp.rowUpper];
  const sumOf = (terms) => {
    const sum = terms.reduce((a, b) => a + b, 0);
    const size = terms.reduce((a, b) => a + Math.abs(b), 0);
    return { sum: Math.abs(sum) <= 1e-11 * size && size < Infinity ? 0 : sum, raw: sum, size };
  };
  if (status === "unbounded") {
    const moves = [...ray, ...rows.map((row) => sumOf([...row].map(([j, a]) => a * ray[j])).sum)];
    const gain = sumOf(Array.from(ray, (r, j) => (lp.sense === "min" ? -1 : 1) * r * lp.cost[j]));
    const isStopped = moves.some(
      (move, v) => move && Number.isFinite((move > 0 ? upper : lower)[v]),
    );
    return [
      isStopped && "the ray meets a limit",
      !(gain.raw > -1e-15 * gain.size) && "the ray gains nothing",
    ].filter(Boolean);
  }
  if (lower.some((low, v) => low > upper[v])) return conflict.length > 0 ? [] : ["no conflict"];
  const rates = [
    ...Array.from(lp.cost, (_, j) => sumOf(rows.map((row, i) => -(row.get(j) ?? 0) * ray[i])).sum),
    ...ray,
  ];
  const least = sumOf(rates.map((rate, v) => rate && rate * (rate > 0 ? lower : upper)[v]));
  return least.raw > -1e-14 * least.size && least.raw > -Infinity ? [] : ["the ray proves nothing"];
}
