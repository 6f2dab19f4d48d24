// Stochastic dual dynamic programming for hydro-thermal planning. Each month is one open problem,
// in which cuts on the stored water hold up the cost of the months after it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { open } from "lpfold";
import { madeUpSystem, readSystem } from "./hydro-system.js";
import { isMain, seededRandom } from "./support.js";

async function openMonth({ regions, shortage, links }, month, openLp) {
  const lp = await openLp({ columns: [{ name: "future", cost: 1 }], rows: [] });
  const equal = (name, value) => lp.addRow({ name, terms: {}, lower: value, upper: value });
  const nodes = 1 + Math.max(...links.map(({ to }) => to));
  for (let n = 0; n < nodes; n++) equal(`power_${n}`, regions[n]?.demand[month] ?? 0);
  regions.forEach(({ size, hydro, demand, plants }, r) => {
    const [water, power] = [{ [`water_${r}`]: 1 }, { [`power_${r}`]: 1 }];
    equal(`water_${r}`, 0);
    lp.addColumn([
      { name: `stored_${r}`, upper: size, terms: water },
      { name: `spilled_${r}`, cost: 0.001, terms: water },
      { name: `hydro_${r}`, upper: hydro, terms: { ...water, ...power } },
      ...plants.map((plant, k) => ({ name: `thermal_${r}_${k}`, ...plant, terms: power })),
      ...shortage.map(({ cost, depth }, k) => {
        return { name: `short_${r}_${k}`, cost, upper: depth * demand[month], terms: power };
      }),
    ]);
  });
  for (const { from, to, upper, cost } of links) {
    const terms = { [`power_${from}`]: -1, [`power_${to}`]: 1 };
    lp.addColumn({ name: `send_${from}_${to}`, upper, cost, terms });
  }
  return lp;
}

/**
 * Gives each round's lower bound on the expected cost, and the cost of the path that it sampled.
 * With `keep`, a month holds only that many of its newest cuts.
 */
export async function sddp(system, { rounds, keep = Infinity }, openLp = open) {
  const { regions, inflows } = system;
  const months = await Promise.all(inflows[0].map((_, month) => openMonth(system, month, openLp)));
  const [water, stored] = ["water", "stored"].map((name) => regions.map((_, r) => `${name}_${r}`));
  const solve = (month, levels, year) => {
    const changes = {};
    water.forEach((row, r) => (changes[row] = levels[r] + year[month][r]));
    const answer = months[month].solve(changes);
    if (answer.status !== "optimal") throw new Error(`month ${month + 1} is ${answer.status}`);
    return answer;
  };
  /** A month's mean cost over all years, and its slope in each reservoir's level. */
  const expect = (month, levels) => {
    const mean = { cost: 0, slopes: regions.map(() => 0) };
    for (const year of inflows) {
      const answer = solve(month, levels, year);
      mean.cost += answer.objective / inflows.length;
      water.forEach((row, r) => (mean.slopes[r] += answer.dual(row) / inflows.length));
    }
    return mean;
  };

  const random = seededRandom(1);
  const history = [];
  for (let round = 0; round < rounds; round++) {
    // Forward: follow the present policy through one sampled inflow for each month.
    const path = [regions.map((region) => region.stored)];
    let sampled = 0;
    for (let month = 0; month < months.length; month++) {
      const answer = solve(month, path[month], inflows[Math.floor(random() * inflows.length)]);
      sampled += answer.objective - answer.value("future");
      path.push(stored.map((column) => answer.value(column)));
    }
    // Backward: future ≥ cost + slopes·(stored − levels), at each point of that path.
    for (let month = months.length - 1; month > 0; month--) {
      const { cost, slopes } = expect(month, path[month]);
      const terms = { future: 1, ...Object.fromEntries(stored.map((c, r) => [c, -slopes[r]])) };
      const lower = slopes.reduce((sum, slope, r) => sum - slope * path[month][r], cost);
      months[month - 1].addRow({ name: `cut_${round}`, terms, lower });
      if (round >= keep) months[month - 1].removeRows([`cut_${round - keep}`]);
    }
    history.push({ bound: expect(0, path[0]).cost, sampled });
  }
  for (const lp of months) lp.dispose();
  return history;
}

if (isMain(import.meta.url)) {
  const folder = join(
    process.env.LPFOLD_DATA ?? join(import.meta.dirname, "../../shared/data"),
    "hydro",
  );
  const isReal = existsSync(folder);
  const rounds = Number(process.argv[2] ?? 40);
  const history = await sddp(isReal ? readSystem(folder) : madeUpSystem(), { rounds });
  console.log(isReal ? "The Brazilian system" : "A made-up system");
  history.forEach(({ bound, sampled }, round) => {
    if (round > 0 && (round + 1) % Math.ceil(rounds / 8) !== 0) return;
    console.log(`round ${round + 1}: bound ${bound.toFixed(0)}, sampled ${sampled.toFixed(0)}`);
  });
}
