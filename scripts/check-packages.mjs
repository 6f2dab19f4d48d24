// Tries the built packages as users get them: packed, and installed outside the checkout.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { pnpm, quietly, root } from "./pnpm.mjs";
import { published } from "./published.mjs";

const scratch = mkdtempSync(join(tmpdir(), "lpfold-packages-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const tarballs = join(scratch, "tarballs");

function tarballOf({ name, version }) {
  return join(tarballs, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`);
}

/** A package's tarball, and those of the packages of ours that it depends on. */
function tarballsFor(name) {
  const { manifest } = published.find((each) => each.manifest.name === name);
  const ours = Object.keys(manifest.dependencies ?? {}).filter((each) =>
    each.startsWith("@lpfold/"),
  );
  return [tarballOf(manifest), ...ours.flatMap(tarballsFor)];
}

function installInto(name, specifiers) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  quietly("npm", ["install", ...new Set(specifiers)], folder);
  return folder;
}

async function tryDashboard(command, folder) {
  const server = spawn(command, ["dashboard", "--dir", "work", "--port", "0"], { cwd: folder });
  try {
    const signal = AbortSignal.timeout(60_000);
    const [line] = await once(createInterface(server.stdout), "line", { signal });
    const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(line);
    const page = await (await fetch(address)).text();
    const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], address));
    assert.match(script.headers.get("content-type"), /javascript/);
  } finally {
    server.kill();
    await once(server, "exit");
  }
}

async function tryCommandLine(folder, ...solveFlags) {
  const command = join(folder, "node_modules", ".bin", "lpfold");
  const lpfold = (...words) => quietly(command, words, folder);
  const source = [
    "g/base.mps",
    "--scenarios",
    "g/scenarios.csv.gz",
    "--parameters",
    "g/parameters.csv",
  ];
  lpfold("generate", "dispatch", "--count", "60", "--buses", "50", "--out", "g");
  lpfold("learn", ...source, "--range", "1:40", "--out", "m.lpfold");
  const lines = lpfold("solve", ...source, "--model", "m.lpfold", "--json", ...solveFlags);
  const statuses = lines
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).status);
  assert.deepEqual(statuses, Array(60).fill("optimal"));
  await tryDashboard(command, folder);
}

const steps = {
  "publint is clean"() {
    for (const { folder, manifest } of published) {
      pnpm("--dir", folder, "pack", "--pack-destination", tarballs);
      pnpm("exec", "publint", "run", tarballOf(manifest), "--strict");
    }
  },

  "each library installs and loads on its own"() {
    for (const { name } of published
      .map(({ manifest }) => manifest)
      .filter(({ exports }) => exports)) {
      const folder = installInto(name.replace("/", "-"), tarballsFor(name));
      writeFileSync(join(folder, "load.js"), `import "${name}";`);
      quietly("node", ["load.js"], folder);
      if (!/\/(core|engine|learners|open)$/.test(name)) continue;
      const heavy = readdirSync(join(folder, "node_modules")).filter((each) =>
        /glpk|redis|bullmq|hono|react/.test(each),
      );
      assert.deepEqual(heavy, [], `${name} pulls in more than it needs`);
    }
  },

  async "the tarballs give a command line, a dashboard and typed libraries"() {
    const folder = installInto(
      "all",
      published.map(({ manifest }) => tarballOf(manifest)),
    );
    await tryCommandLine(folder, "--solver", "glpk");
    cpSync(join(root, "test", "consumer", "main.ts"), join(folder, "main.ts"));
    const compilerOptions = { strict: true, target: "es2023", module: "nodenext", types: [] };
    writeFileSync(
      join(folder, "tsconfig.json"),
      JSON.stringify({ compilerOptions, files: ["main.ts"] }),
    );
    pnpm("exec", "tsc", "-p", folder);
    const result = JSON.parse(quietly("node", ["main.js"], folder));
    assert.deepEqual(result, { proved: true, x: 3, disagreements: 0, instances: 8 });
  },

  async "the committed repository installs through git"() {
    const folder = installInto("git", [`lpfold@git+${pathToFileURL(root).href}`]);
    const program = `import { open } from "lpfold";
      console.log((await open("max\\n x\\nst\\n x <= 3\\nend")).solve().objective);`;
    writeFileSync(join(folder, "main.js"), program);
    assert.equal(quietly("node", ["main.js"], folder).trim(), "3");
    await tryCommandLine(folder, "--threads", "2");
  },
};

for (const [name, step] of Object.entries(steps)) {
  await step();
  console.log(`ok: ${name}`);
}
