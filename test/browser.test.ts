import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { instantiate } from "@lpfold/core";
import { dispatch } from "@lpfold/datasets";
import { writeModel } from "@lpfold/io";
import { learn } from "@lpfold/learners";
import { denseSolver } from "@lpfold/solver-dense";
import { loadHighs } from "@lpfold/solver-highs";
import { build, preview } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchChromium, withChromium } from "./support/chromium.js";

const alias = [
  { find: /^@lpfold\/(io)\/(model)$/, replacement: resolve("packages/$1/dist/$2.js") },
  { find: /^@lpfold\/([\w-]+)$/, replacement: resolve("packages/$1/dist/index.js") },
  {
    find: /^highs\/runtime/,
    replacement: resolve("packages/solver-highs/node_modules/highs/build/highs.wasm"),
  },
];

describe.skipIf(!CHROMIUM)(withChromium("the engine, bundled by Vite"), () => {
  test("solves with a stored model", async () => {
    const outDir = mkdtempSync(join(tmpdir(), "lpfold-browser-"));
    onTestFinished(() => rmSync(outDir, { recursive: true }));
    const config = {
      root: "test/browser",
      configFile: false,
      logLevel: "error",
      resolve: { alias },
      build: { outDir },
    };
    await build(config);

    const size = { count: 30, seed: 1, buses: 80 };
    const { template, scenarios } = dispatch(size);
    const solvers = { full: await loadHighs(), reduced: denseSolver };
    const model = await learn(
      { template, scenarios: scenarios.slice(0, 10) },
      { solvers, method: "edges" },
    );
    await writeModel(join(outDir, "grid.lpfold"), model);
    writeFileSync(join(outDir, "grid.json"), JSON.stringify(size));

    const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    const answers = JSON.parse(await page.locator("output").textContent());

    const reference = solvers.full.open();
    expect(answers).toEqual([
      ...scenarios.map(({ values }) => ({
        status: "optimal",
        route: expect.stringMatching(/projected|widened/),
        objective: expect.closeTo(reference.solve(instantiate(template, values)).objective, 4),
      })),
      { status: "infeasible", route: expect.stringMatching(/projected|widened/), objective: null },
    ]);
  });
});
