// Runs examples/ against the built package.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { createLp } from "@lpfold/core";
import { loadHighs } from "@lpfold/solver-highs";
import { describe, expect, test } from "vitest";
import { cutStock } from "../examples/cutting-stock.js";
import { madeUpSystem, readSystem } from "../examples/hydro-system.js";
import { sddp } from "../examples/sddp.js";
import { DATA, withData } from "./support/data.js";

const highs = await loadHighs();

function optimumOf(spec) {
  const session = highs.open();
  const { objective } = session.solve(createLp(spec));
  session.dispose();
  return objective;
}

function run(name, argument, data = "no such folder") {
  const env = { ...process.env, LPFOLD_DATA: data };
  return execFileSync(process.execPath, [`examples/${name}.js`, argument], { env }).toString();
}

test("the battery earns what it does with every plan solved by HiGHS", () => {
  // The figure is that of the same loop with `learn: false`.
  expect(run("battery", "200")).toMatch(/^200 hours, profit 19507\.10, /);
});

test("column generation reaches the optimum over all patterns", async () => {
  expect(run("cutting-stock", "10")).toMatch(/^At least [\d.]+ rolls/);
  const orders = [45, 36, 31, 14, 23].map((width, i) => ({
    name: `o${i}`,
    width,
    count: 97 + 50 * i,
  }));
  const patternsOf = (room, i) =>
    i === orders.length
      ? [[]]
      : Array.from({ length: 1 + Math.floor(room / orders[i].width) }, (_, count) =>
          patternsOf(room - count * orders[i].width, i + 1).map((rest) => [count, ...rest]),
        ).flat();
  const patterns = patternsOf(100, 0);
  const optimum = optimumOf({
    columns: patterns.map((_, k) => ({ name: `p${k}`, cost: 1 })),
    rows: orders.map(({ name, count }, i) => ({
      name,
      terms: Object.fromEntries(patterns.map((each, k) => [`p${k}`, each[i]])),
      lower: count,
    })),
  });
  expect((await cutStock({ roll: 100, orders })).rolls).toBeCloseTo(optimum, 6);
});

/** One LP for the whole tree of inflows. */
function wholeTree({ regions, shortage, links, inflows }) {
  const spec = { columns: [], rows: [] };
  const column = (cost, upper) => {
    const name = `x${spec.columns.length}`;
    spec.columns.push({ name, cost, upper });
    return name;
  };
  const equal = (value, terms) =>
    spec.rows.push({ name: `r${spec.rows.length}`, terms, lower: value, upper: value });
  const branch = (month, chance, before) => {
    for (const year of month < inflows[0].length ? inflows : []) {
      const flows = links.map(({ cost, upper }) => column(chance * cost, upper));
      const after = regions.map((region, r) => {
        const [stored, hydro] = [column(0, region.size), column(0, region.hydro)];
        const water = { [stored]: 1, [hydro]: 1, [column(chance * 0.001)]: 1 };
        if (before) water[before[r]] = -1;
        equal(year[month][r] + (before ? 0 : region.stored), water);
        const demand = region.demand[month];
        const power = { [hydro]: 1 };
        for (const { cost, upper } of region.plants) power[column(chance * cost, upper)] = 1;
        for (const { cost, depth } of shortage) power[column(chance * cost, depth * demand)] = 1;
        links.forEach(({ from, to }, k) => (power[flows[k]] = (to === r) - (from === r)));
        equal(demand, power);
        return stored;
      });
      branch(month + 1, chance / inflows.length, after);
    }
  };
  branch(0, 1 / inflows.length);
  return spec;
}

test("SDDP's bound reaches the optimum of the whole tree of inflows", async () => {
  expect(run("sddp", "2")).toMatch(/^A made-up system\nround 1: bound \d+/);
  const system = madeUpSystem({ months: 4, years: 2 });
  const optimum = optimumOf(wholeTree(system));
  const bounds = (await sddp(system, { rounds: 120 })).map(({ bound }) => bound / optimum);
  expect(bounds[0]).toBeLessThan(0.99);
  expect(bounds.at(-1)).toBeCloseTo(1, 5);
  const forgetful = await sddp(system, { rounds: 10, keep: 3 });
  expect(Math.max(...forgetful.map(({ bound }) => bound / optimum))).toBeLessThan(1 + 1e-6);
});

describe.skipIf(!DATA)(withData("the Brazilian system"), () => {
  test("is read whole, and taken when it is there", () => {
    const { regions, inflows } = readSystem(join(DATA, "hydro"));
    expect([regions.flatMap(({ plants }) => plants).length, inflows.length]).toEqual([95, 82]);
    expect(run("sddp", "1", DATA)).toMatch(/^The Brazilian system\nround 1: bound \d+/);
  });
});
