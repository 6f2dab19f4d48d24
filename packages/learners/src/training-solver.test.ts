import { dispatch } from "@lpfold/datasets";
import { denseSolver } from "@lpfold/solver-dense";
import { loadHighs } from "@lpfold/solver-highs";
import { expect, test } from "vitest";
import { learn, openTrainingSolver } from "./index.js";

const solvers = { full: await loadHighs(), reduced: denseSolver };

test("a training set that three solvers share gives the model of one", async () => {
  const family = dispatch({ count: 200, seed: 1, buses: 100 });
  async function* spread(plan, instances) {
    const hands = [0, 1, 2].map(() => openTrainingSolver(structuredClone(plan), solvers));
    for (let run = 0; 20 * run < instances.length; run++) {
      const hand = hands[run % 3];
      for (const instance of instances.slice(20 * run, 20 * run + 20)) await hand.add(instance);
      yield structuredClone(hand.take());
    }
    for (const hand of hands) hand.dispose();
  }
  const alone = await learn(family, { solvers, method: "edges" });
  const shared = await learn(family, { solvers, method: "edges", spread });
  expect(shared.projection.kept).toEqual(alone.projection.kept);
  expect(Math.max(...shared.mean.map((x, j) => Math.abs(x - alone.mean[j])))).toBeLessThan(1e-6);
  expect(shared.training).toMatchObject({ skipped: 0, holdOut: { gaps: Array(40).fill(0) } });
});
