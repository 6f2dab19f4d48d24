// What `import { open } from "lpfold"` brings with it, in a project that has the built package.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build, preview } from "vite";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchChromium, withChromium } from "./support/chromium.js";

const HEAVY = /glpk\.js\/|solver-glpk|redis|bullmq|hono|react|piscina|commander|dashboard|\/jobs\//;
const PROGRAM = `import { open } from "lpfold";
const text = "min\\n 2 oats + 3 müsli\\nst\\n need: oats + müsli ≥ 4\\nbounds\\n oats <= 1.5\\nend";
const lp = await open(text);
lp.solve();
lp.addRow({ name: "cut", terms: { oats: 1 }, upper: 1 });
const again = await open(lp.toMps(), { model: await lp.modelBytes() });
console.log(again.solve({ need: 6 }).value("müsli"), "tons");`;

const root = mkdtempSync(join(tmpdir(), "lpfold-weight-"));
afterAll(() => rmSync(root, { recursive: true }));
mkdirSync(join(root, "node_modules"));
symlinkSync(resolve("apps/cli"), join(root, "node_modules", "lpfold"));
writeFileSync(join(root, "main.mjs"), PROGRAM);
writeFileSync(join(root, "index.html"), '<script type="module" src="./main.mjs"></script>');

test("in Node it loads no server, Redis or GLPK code", () => {
  const log = join(root, "loaded.txt");
  writeFileSync(
    join(root, "hooks.mjs"),
    `import { appendFileSync } from "node:fs";
    export const load = (url, context, next) => {
      appendFileSync(${JSON.stringify(log)}, url + "\\n");
      return next(url, context);
    };`,
  );
  const start = `(await import("node:module")).register("./hooks.mjs", import.meta.url);
    await import("./main.mjs");`;
  const words = ["--input-type=module", "--eval", start];
  expect(execFileSync(process.execPath, words, { cwd: root }).toString()).toBe("5 tons\n");
  const loaded = readFileSync(log, "utf8").split("\n");
  expect(loaded.filter((url) => url.includes("highs.mjs"))).toHaveLength(1);
  expect(loaded.filter((url) => HEAVY.test(url) || /^node:(https?|net|tls)/.test(url))).toEqual([]);
});

const config = { root, configFile: false, logLevel: "error" };
const { output } = await build(config);

test("bundled by Vite, it holds no server, Redis, GLPK or Node code", () => {
  const modules = output.flatMap(({ moduleIds = [] }) => moduleIds);
  expect(modules.filter((id) => id.endsWith("open/dist/browser.js"))).toHaveLength(1);
  expect(modules.filter((id) => HEAVY.test(id))).toEqual([]);
  const ours = modules.filter((id) => /\/(packages|apps)\/[^/]+\/dist\//.test(id));
  expect(ours.filter((id) => /["']node:/.test(readFileSync(id, "utf8")))).toEqual([]);
});

describe.skipIf(!CHROMIUM)(withChromium("that bundle"), () => {
  test("reads, grows, saves and solves", async () => {
    const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const printed = new Promise((done, fail) => {
      page.on("pageerror", fail);
      page.on("console", (message) => message.type() === "log" && done(message.text()));
    });
    await page.goto(server.resolvedUrls.local[0]);
    expect(await printed).toBe("5 tons");
  });
});
