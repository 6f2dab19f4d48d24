import { expect, test } from "vitest";
import { feedLp, workspace } from "./cli.js";

const { json, lpfold, save } = workspace();

test("--fit-model carries a model over to an edited LP", async () => {
  save("feed.lp", feedLp(4));
  // Maize at 2.5 comes, and the cap on oats gives way to a cap on both.
  const edited = feedLp(4).replace("3 rye", "3 rye + 2.5 maize").replace("+ rye", "+ rye + maize");
  save("edited.lp", edited.replace("cap: oats <= 1.5", "both: oats + maize <= 3"));
  await lpfold("solve feed.lp --save-model feed.lpfold");

  const refused = await lpfold("solve edited.lp --model feed.lpfold");
  expect(refused.stderr).toContain("add --fit-model");
  const fitted = await json(
    "solve edited.lp --model feed.lpfold --fit-model --save-model e.lpfold",
  );
  const again = await json("solve edited.lp --model e.lpfold");
  for (const { records } of [fitted, again]) {
    expect(records).toMatchObject([{ status: "optimal", objective: 9 }]);
  }
});
