// Small made-up families of the kinds that need a learned start.
import { createLp, createTemplate, targetParser } from "@lpfold/core";
import { seededRandom } from "@lpfold/core/internal";
import { dispatch } from "@lpfold/datasets";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function familyOver(lp, names, count, valuesOf) {
  const parse = targetParser(lp);
  const inputs = names.map((name) => ({ name, target: parse(name) }));
  const template = createTemplate(lp, inputs);
  const scenario = (i) => ({
    id: `${i}`,
    values: Float64Array.from(valuesOf(i, template.defaults)),
  });
  return { template, scenarios: times(count, scenario) };
}

/** Names that say nothing of a variable's place in time. */
function opaqueNames(random) {
  const known = new Map();
  return (...parts) => {
    const key = parts.join();
    if (!known.has(key)) known.set(key, `v${random.below(1e9).toString(36)}`);
    return known.get(key);
  };
}

/** A stock that is planned `horizon` periods ahead, `step` periods later each time. */
export function rollingStock({ count, horizon = 60, step = 1, revision = 0 }) {
  const random = seededRandom(1);
  const name = opaqueNames(random);
  const series = times(count * step + horizon, () => [
    2 + 3 * random.uniform(),
    4 * random.uniform(),
  ]);
  const lp = createLp({
    columns: times(horizon, (t) => [
      { name: name("make", t), upper: 5 },
      { name: name("buy", t), cost: 9 },
      { name: name("hold", t), cost: 0.2, upper: 6 },
    ]).flat(),
    rows: times(horizon, (t) => ({
      name: name("need", t),
      terms: {
        [name("make", t)]: 1,
        [name("buy", t)]: 1,
        [name("hold", t)]: -1,
        ...(t > 0 && { [name("hold", t - 1)]: 1 }),
      },
      lower: 1,
      upper: 1,
    })),
  });
  const names = times(horizon, (t) => [`cost:${name("make", t)}`, `rhs:${name("need", t)}`]).flat();
  const revised = (value) => value * (1 + revision * (random.uniform() - 0.5));
  return familyOver(lp, names, count, (i) =>
    series
      .slice(i * step, i * step + horizon)
      .flat()
      .map(revised),
  );
}

/** The least worst loss of a portfolio over a window of days, whose rows move up by one each time. */
export function movingWindow({ count, days = 40, assets = 6 }) {
  const random = seededRandom(2);
  const returns = times(count + days, () => times(assets, () => random.normal()));
  const lp = createLp({
    columns: [
      ...times(assets, (a) => ({ name: `a${a}` })),
      { name: "level", cost: 1, lower: -Infinity },
      ...times(days, (d) => ({ name: `over${d}`, cost: 4 / days })),
    ],
    rows: [
      {
        name: "all",
        terms: Object.fromEntries(times(assets, (a) => [`a${a}`, 1])),
        lower: 1,
        upper: 1,
      },
      ...times(days, (d) => ({ name: `d${d}`, terms: { level: 1, [`over${d}`]: 1 }, lower: 0 })),
    ],
  });
  const names = times(days, (d) => times(assets, (a) => `coef:d${d}:a${a}`)).flat();
  return familyOver(lp, names, count, (i) => returns.slice(i, i + days).flat());
}

/** A grid with about two of its plants shut, others each time. */
export function outages({ count, buses = 150 }) {
  const lp = dispatch({ count: 1, seed: 1, buses }).template.base;
  const random = seededRandom(3);
  const plants = lp.columnNames.filter((_, j) => lp.cost[j] > 0 && lp.columnUpper[j] < Infinity);
  return familyOver(
    lp,
    plants.map((name) => `ub:${name}`),
    count,
    (_, defaults) => defaults.map((value) => (random.below(plants.length) < 2 ? 0 : value)),
  );
}

/** Shipments whose demands jump between a few regimes, in no order. */
export function regimes({ count, size = 24, kinds = 5 }) {
  const random = seededRandom(4);
  const route = (s, d) => `ship${s}_${d}`;
  const lp = createLp({
    columns: times(size, (s) =>
      times(size, (d) => ({ name: route(s, d), cost: 1 + random.uniform() })),
    ).flat(),
    rows: [
      ...times(size, (s) => ({
        name: `supply${s}`,
        terms: Object.fromEntries(times(size, (d) => [route(s, d), 1])),
        upper: 10,
      })),
      ...times(size, (d) => ({
        name: `demand${d}`,
        terms: Object.fromEntries(times(size, (s) => [route(s, d), 1])),
        lower: 1,
      })),
    ],
  });
  const demands = times(kinds, () => times(size, () => 30 * random.uniform() ** 3));
  const draw = () =>
    demands[random.below(kinds)].map((each) => each * (1 + 0.01 * random.uniform()));
  return familyOver(
    lp,
    times(size, (d) => `rhs:demand${d}`),
    count,
    draw,
  );
}
