// Data for sddp.js. A system has
//   regions:  { size, stored, hydro, demand: [month], plants: [{ lower, upper, cost }] }
//   shortage: [{ cost, depth }], each tier a share of demand
//   links:    [{ from, to, upper, cost }]; a node past the regions only passes power on
//   inflows:  [year][month][region]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "./support.js";

/** The Brazilian system, from the files of L. Ding's msppy. Years with gaps are left out. */
export function readSystem(folder) {
  const read = (name) => {
    const [, ...lines] = readFileSync(join(folder, `${name}.csv`), "utf8")
      .trim()
      .split(/\r?\n/);
    return lines.map((line) => line.split(/[,;]/).slice(1).map(Number));
  };
  const [hydro, demand, linkCosts] = ["hydro", "demand", "exchange_cost"].map(read);
  const regions = demand[0].map((_, r) => ({
    size: hydro[r][0],
    stored: hydro[r][1],
    hydro: hydro[2 * demand[0].length + r][0],
    demand: demand.map((month) => month[r]),
    plants: read(`thermal_${r}`).map(([lower, upper, cost]) => ({ lower, upper, cost })),
  }));
  const history = regions.map((_, r) => read(`hist_${r}`));
  return {
    regions,
    shortage: read("deficit").map(([cost, depth]) => ({ cost, depth })),
    links: read("exchange")
      .flatMap((row, from) => row.map((upper, to) => ({ from, to, upper })))
      .filter(({ upper }) => upper > 0)
      .map((link) => ({ ...link, cost: linkCosts[link.from][link.to] })),
    inflows: history[0]
      .map((months, year) => months.map((_, month) => history.map((each) => each[year][month])))
      .filter((year) => year.flat().every(Number.isFinite)),
  };
}

/** Three regions in a row, with a wet and a dry season. */
export function madeUpSystem({ months = 12, years = 20, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const list = (length, make) => Array.from({ length }, (_, k) => make(k));
  const scales = [3000, 1200, 800];
  const season = (month) => 1 + 0.6 * Math.cos((month * Math.PI) / 6);
  return {
    regions: scales.map((scale) => ({
      size: 3 * scale,
      stored: 0.3 * scale,
      hydro: 0.95 * scale,
      demand: list(months, () => scale * (0.95 + 0.1 * random())),
      plants: list(8, (k) => ({ lower: 0, upper: 0.05 * scale, cost: 40 * (k + random()) })),
    })),
    shortage: [
      { cost: 1200, depth: 0.1 },
      { cost: 5000, depth: 0.9 },
    ],
    links: ["01", "10", "12", "21"].map(([a, b]) => ({ from: +a, to: +b, upper: 300, cost: 0.1 })),
    inflows: list(years, () =>
      list(months, (month) => scales.map((scale) => scale * season(month) * (0.1 + random()))),
    ),
  };
}
