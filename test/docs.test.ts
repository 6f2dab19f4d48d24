// Runs the examples of the manual against the built packages.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const folders = ["packages", "apps"].flatMap((group) =>
  readdirSync(group).map((name) => join(group, name)),
);
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
  ...folders.map((folder) => join(folder, "README.md")).filter((page) => existsSync(page)),
];

function blocksOf(page, language) {
  const fence = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "gms");
  return Array.from(readFileSync(page, "utf8").matchAll(fence), ([, code]) => code);
}

/** An empty project in which every package is installed. */
const project = mkdtempSync(join(tmpdir(), "lpfold-docs-"));
const bin = join(project, "node_modules", ".bin");
mkdirSync(bin, { recursive: true });
mkdirSync(join(project, "node_modules", "@lpfold"));
for (const folder of folders)
  symlinkSync(resolve(folder), join(project, "node_modules", "@lpfold", basename(folder)));
symlinkSync(resolve("apps/cli"), join(project, "node_modules", "lpfold"));
writeFileSync(
  join(bin, "lpfold"),
  `#!/bin/sh\nexec node "${resolve("apps/cli/dist/main.js")}" "$@"\n`,
  { mode: 0o755 },
);
afterAll(() => rmSync(project, { recursive: true }));

function run(command, words, cwd = mkdtempSync(join(project, "example-"))) {
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}`, FORCE_COLOR: "0" };
  const { status, stdout, stderr } = spawnSync(command, words, { cwd, env, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** What the comments of a program say that it prints, but it does not. */
function brokenPromises(code, folder) {
  const output = run(process.execPath, ["--input-type=module", "--eval", code], folder);
  const promised = Array.from(code.matchAll(/console\.log\(.*; \/\/ (.*)$/gm), ([, text]) => text);
  return promised.filter((text) => !output.includes(text));
}

const TUTORIAL = "docs/tutorial.md";
const examples = pages
  .filter((page) => page !== TUTORIAL)
  .flatMap((page) => blocksOf(page, "js").map((code, i) => [page, i + 1, code]));

test.each(examples)("%s: example %i prints what its comments say", (_page, _number, code) => {
  expect(brokenPromises(code)).toEqual([]);
});

test("docs/cli.md: the first example runs", () => {
  expect(run("bash", ["-e", "-c", blocksOf("docs/cli.md", "sh")[0]])).toContain("1,344 optimal");
});

test("the tutorial runs as one program, and then its commands", () => {
  const folder = mkdtempSync(join(project, "tutorial-"));
  expect(brokenPromises(blocksOf(TUTORIAL, "js").join(""), folder)).toEqual([]);
  const commands = blocksOf(TUTORIAL, "sh").join("");
  expect(run("bash", ["-e", "-c", commands], folder)).toContain("0 disagreements");
  const plans = readFileSync(join(folder, "plans.csv"), "utf8");
  expect(plans.match(/^day \d+,optimal,/gm)).toHaveLength(365);
});

test.each(pages)("%s: links within the repository lead somewhere", (page) => {
  const links = Array.from(
    readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g),
    ([, path]) => path,
  );
  expect(links.filter((path) => !existsSync(join(dirname(page), path)))).toEqual([]);
});
