// An exact LP solver for tests: a dense simplex on fractions. It shares no code with the product.

function gcd(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** A fraction [numerator, denominator] in its lowest terms, with a positive denominator. */
function fraction(n, d) {
  if (d === 1n) return [n, d];
  const g = d < 0n ? -gcd(n, d) : gcd(n, d);
  return [n / g, d / g];
}

const ZERO = [0n, 1n];
const ONE = [1n, 1n];
export const plus = ([a, b], [c, d]) =>
  b === d ? fraction(a + c, b) : fraction(a * d + c * b, b * d);
export const negated = ([a, b]) => [-a, b];
export const minus = (x, y) => plus(x, negated(y));
export const times = ([a, b], [c, d]) => (a === 0n || c === 0n ? ZERO : fraction(a * c, b * d));
const over = ([a, b], [c, d]) => fraction(a * d, b * c);
export const compare = ([a, b], [c, d]) => Math.sign(Number(a * d - c * b));
const signOf = ([a]) => (a > 0n ? 1 : a < 0n ? -1 : 0);

export function toNumber([n, d]) {
  const shift = Math.max(0, 4 * (d.toString(16).length - n.toString(16).length) + 80);
  return Number((n << BigInt(shift)) / d) / 2 ** shift;
}

/** The exact value of a double. */
export function ofDouble(value) {
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return [BigInt(value), denominator];
}

/** The shortest decimal that gives a double, which is what an LP file says. */
export function ofDecimal(value) {
  const [digits, exponent] = value.toExponential().split("e");
  const power = Number(exponent) - (digits.split(".")[1] ?? "").length;
  const whole = BigInt(digits.replace(".", ""));
  return power < 0 ? fraction(whole, 10n ** BigInt(-power)) : [whole * 10n ** BigInt(power), 1n];
}

/**
 * Solves the LP whose numbers are those that `read` makes of the doubles. Gives its `status`, and
 * for an optimum its `objective` as a fraction. Bland's rule; phase one minimises the total breach.
 */
export function solveExactly(lp, read = ofDouble) {
  const { rows, columns, start, index, value } = lp.matrix;
  const limits = (...parts) =>
    parts.flatMap((part) => Array.from(part, (x) => (Number.isFinite(x) ? read(x) : null)));
  const lower = limits(lp.columnLower, lp.rowLower);
  const upper = limits(lp.columnUpper, lp.rowUpper);
  if (lower.some((low, v) => low && upper[v] && compare(low, upper[v]) > 0)) {
    return { status: "infeasible" };
  }
  const cost = lower.map((_, v) => (v < columns ? read(lp.cost[v]) : ZERO));
  const sense = lp.sense === "min" ? ONE : negated(ONE);

  // basic[i] = Σ tableau[i][k]·resting[k]
  const basic = Array.from({ length: rows }, (_, i) => columns + i);
  const resting = Array.from({ length: columns }, (_, j) => j);
  const tableau = basic.map(() => resting.map(() => ZERO));
  const z = lower.map((low, v) => (v < columns ? (low ?? upper[v] ?? ZERO) : ZERO));
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const entry = (tableau[index[p]][j] = read(value[p]));
      z[columns + index[p]] = plus(z[columns + index[p]], times(entry, z[j]));
    }
  }
  const breachOf = (v) =>
    lower[v] && compare(z[v], lower[v]) < 0 ? -1 : upper[v] && compare(z[v], upper[v]) > 0 ? 1 : 0;

  for (;;) {
    const breaches = basic.map(breachOf);
    const isFeasible = breaches.every((breach) => breach === 0);
    const weights = basic.map((v, i) =>
      isFeasible ? times(sense, cost[v]) : [BigInt(breaches[i]), 1n],
    );
    const directionOf = (k) => {
      const v = resting[k];
      const own = isFeasible ? times(sense, cost[v]) : ZERO;
      const price = weights.reduce((sum, w, i) => plus(sum, times(w, tableau[i][k])), own);
      const stop = signOf(price) < 0 ? upper[v] : lower[v];
      return stop && compare(stop, z[v]) === 0 ? 0 : -signOf(price);
    };
    const k = [...resting.keys()].sort((a, b) => resting[a] - resting[b]).find(directionOf);
    if (k === undefined) {
      if (!isFeasible) return { status: "infeasible" };
      const objective = cost.reduce((sum, c, v) => plus(sum, times(c, z[v])), read(lp.constant));
      return { status: "optimal", objective };
    }

    const direction = directionOf(k);
    const entering = resting[k];
    const own = direction > 0 ? upper[entering] : lower[entering];
    let stop = own && { step: minus(own, z[entering]), row: -1, variable: entering };
    basic.forEach((variable, row) => {
      const rate = direction * signOf(tableau[row][k]);
      if (rate === 0 || rate === breaches[row]) return;
      const limit = (rate > 0 === (breaches[row] === 0) ? upper : lower)[variable];
      if (!limit) return;
      const step = over(minus(limit, z[variable]), tableau[row][k]);
      const order = stop ? direction * compare(step, stop.step) || variable - stop.variable : -1;
      if (order < 0) stop = { step, row, variable };
    });
    if (!stop) return { status: "unbounded" };
    z[entering] = plus(z[entering], stop.step);
    basic.forEach((v, i) => (z[v] = plus(z[v], times(tableau[i][k], stop.step))));
    if (stop.row < 0) continue;

    const pivot = tableau[stop.row][k];
    const solved = tableau[stop.row].map((a, t) => over(t === k ? ONE : negated(a), pivot));
    tableau.forEach((line, i) => {
      const factor = line[k];
      if (i === stop.row || signOf(factor) === 0) return;
      line[k] = ZERO;
      solved.forEach((a, t) => signOf(a) && (line[t] = plus(line[t], times(factor, a))));
    });
    tableau[stop.row] = solved;
    [basic[stop.row], resting[k]] = [entering, stop.variable];
  }
}
