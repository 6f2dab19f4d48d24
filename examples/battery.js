// A battery that trades power in a closed loop. Every hour it plans two days ahead on a price
// forecast, carries out the plan's first hour, and plans again from the charge that this left.
import { open } from "lpfold";

const HORIZON = 48;
const HOURS = Number(process.argv[2] ?? 8760);
const [CAPACITY, POWER, EFFICIENCY] = [40, 10, 0.92];

/** Made-up prices, with two peaks a day and slower swings. */
const price = (hour) =>
  60 + 25 * Math.sin((hour * Math.PI) / 6) + 15 * Math.sin(hour / 17) + 8 * Math.sin(hour * 1.7);

const steps = [...Array(HORIZON).keys()];
const lp = await open({
  sense: "max",
  columns: steps.flatMap((t) => [
    { name: `buy_${t}`, upper: POWER },
    { name: `sell_${t}`, upper: POWER },
    { name: `charge_${t}`, upper: CAPACITY },
  ]),
  rows: steps.map((t) => ({
    name: `store_${t}`,
    terms: {
      [`charge_${t}`]: 1,
      [`buy_${t}`]: -EFFICIENCY,
      [`sell_${t}`]: 1 / EFFICIENCY,
      ...(t > 0 && { [`charge_${t - 1}`]: -1 }),
    },
    lower: 0,
    upper: 0,
  })),
});

const costs = steps.map((t) => [`cost:buy_${t}`, `cost:sell_${t}`]);
const changes = new Map();
let [charge, profit, ms] = [0, 0, 0];
for (let hour = 0; hour < HOURS; hour++) {
  changes.set("rhs:store_0", charge);
  costs.forEach(([buy, sell], t) => changes.set(buy, -price(hour + t)).set(sell, price(hour + t)));
  const plan = lp.solve(changes);
  if (plan.status !== "optimal") throw new Error(`hour ${hour} is ${plan.status}`);
  profit += price(hour) * (plan.value("sell_0") - plan.value("buy_0"));
  charge = plan.value("charge_0");
  ms += plan.ms;
}
lp.dispose();
console.log(`${HOURS} hours, profit ${profit.toFixed(2)}, ${(ms / HOURS).toFixed(3)} ms a plan`);
