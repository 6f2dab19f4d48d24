// Fails when a package imports from its own layer or a later one, imports something that its
// package.json does not declare, lets a sibling be of another version, or uses Node's modules
// although it must run in a browser.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";

const LAYERS = [
  ["linalg"],
  ["core"],
  ["solver-highs", "solver-glpk", "solver-dense", "solver-sparse", "io", "datasets", "theory"],
  ["engine"],
  ["learners", "open"],
  ["experiments"],
  ["jobs"],
  ["dashboard"],
  ["cli", "bench"],
];
const MAY_USE_NODE = new Set(["io", "open", "jobs", "dashboard", "cli", "bench"]);
const IMPORT = /(?:^(?:import|export|\})[^"\n]*\bfrom |^import |\bimport\(\s*)"([^"]+)"/gm;

const root = resolve(process.argv[2] ?? ".");
const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));

function faultOf(specifier, file, { name, folder, dependencies }) {
  if (specifier.startsWith(".")) {
    const outside = relative(folder, resolve(dirname(file), specifier)).startsWith("..");
    return outside ? "lies outside the package" : undefined;
  }
  if (specifier.startsWith("node:")) {
    return MAY_USE_NODE.has(name) ? undefined : "is not available in a browser";
  }
  const [first, second] = specifier.split("/");
  if (first === "@lpfold" && layerOf(second) >= layerOf(name)) return "runs against the layers";
  const dependency = first.startsWith("@") ? `${first}/${second}` : first;
  return dependency in dependencies ? undefined : "is not declared in package.json";
}

function* faultsIn(name, folder) {
  if (layerOf(name) < 0) yield `${name} has no layer: add it to scripts/check-layers.mjs`;
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const dependencies = { ...manifest.dependencies, ...manifest.peerDependencies };
  for (const [sibling, range] of Object.entries(dependencies)) {
    // Siblings use each other's `internal` subpaths, which hold only within one release.
    const isLoose = range.startsWith("workspace:") && range !== "workspace:*";
    if (isLoose) yield `${name} must depend on ${sibling} as workspace:*, an exact version`;
  }
  for (const entry of readdirSync(join(folder, "src"), { recursive: true })) {
    if (!/(?<!\.test)\.tsx?$/.test(entry)) continue;
    const file = join(folder, "src", entry);
    for (const [, specifier] of readFileSync(file, "utf8").matchAll(IMPORT)) {
      const fault = faultOf(specifier, file, { name, folder, dependencies });
      if (fault) yield `${relative(root, file)}: the import of ${specifier} ${fault}`;
    }
  }
}

const faults = ["packages", "apps"]
  .map((group) => join(root, group))
  .filter((group) => existsSync(group))
  .flatMap((group) => readdirSync(group).flatMap((name) => [...faultsIn(name, join(group, name))]));
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
