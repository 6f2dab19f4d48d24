// Column generation for cutting stock. The master LP chooses how many rolls to cut in each known
// pattern. Its duals price the widths, and a knapsack finds the pattern that is worth most at them.
import { open } from "lpfold";
import { isMain, seededRandom } from "./support.js";

/** The most valuable way to cut one roll: how many pieces of each order, by the order's name. */
function bestPattern(roll, orders, prices) {
  const worth = new Float64Array(roll + 1);
  const last = new Int32Array(roll + 1).fill(-1);
  orders.forEach(({ width }, i) => {
    for (let length = width; length <= roll; length++) {
      if (worth[length - width] + prices[i] <= worth[length]) continue;
      worth[length] = worth[length - width] + prices[i];
      last[length] = i;
    }
  });
  const pieces = {};
  for (let length = roll; last[length] >= 0; length -= orders[last[length]].width) {
    const { name } = orders[last[length]];
    pieces[name] = (pieces[name] ?? 0) + 1;
  }
  return { pieces, worth: worth[roll] };
}

/** The fewest rolls, in fractions, and the patterns that they are cut in. */
export async function cutStock({ roll, orders }, openLp = open) {
  const master = await openLp({
    columns: [],
    rows: orders.map(({ name, count }) => ({ name, terms: {}, lower: count })),
  });
  const patterns = orders.map(({ name, width }) => ({ [name]: Math.floor(roll / width) }));
  master.addColumn(patterns.map((terms, k) => ({ name: `pattern_${k}`, cost: 1, terms })));
  for (;;) {
    const answer = master.solve();
    const prices = orders.map(({ name }) => answer.dual(name));
    const { pieces, worth } = bestPattern(roll, orders, prices);
    if (worth <= 1 + 1e-6) {
      master.dispose();
      const cuts = patterns.map((each, k) => ({ pieces: each, rolls: answer.values[k] }));
      return { rolls: answer.objective, cuts };
    }
    master.addColumn({ name: `pattern_${patterns.length}`, cost: 1, terms: pieces });
    patterns.push(pieces);
  }
}

export function madeUpOrders(count, seed = 1) {
  const random = seededRandom(seed);
  const orders = Array.from({ length: count }, (_, i) => ({
    name: `order_${i}`,
    width: 500 + Math.floor(4000 * random()),
    count: 10 + Math.floor(190 * random()),
  }));
  return { roll: 10_000, orders };
}

if (isMain(import.meta.url)) {
  const { rolls, cuts } = await cutStock(madeUpOrders(Number(process.argv[2] ?? 50)));
  const used = cuts.filter((cut) => cut.rolls > 1e-9);
  const roundedUp = used.reduce((sum, cut) => sum + Math.ceil(cut.rolls - 1e-9), 0);
  console.log(`At least ${rolls.toFixed(2)} rolls, in ${used.length} of ${cuts.length} patterns`);
  console.log(`Rounding each pattern up takes ${roundedUp}`);
}
