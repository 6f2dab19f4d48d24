// Writes a report of each public entry point to api/, from the built declarations. With --check it
// fails instead if a report is out of date.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { root } from "./pnpm.mjs";
import { published } from "./published.mjs";

const NOT_PUBLIC = new Set(["./internal", "./dense", "./editing", "./portable"]);
const checking = process.argv.includes("--check");
const scratch = mkdtempSync(join(tmpdir(), "lpfold-api-"));

function report(folder, subpath, types) {
  const name = [basename(folder), ...subpath.split("/").slice(1)].join("-");
  const compilerOptions = { target: "es2023", module: "nodenext", skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: join(folder, types),
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(root, "api"),
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
    },
  });
  const { apiReportChanged } = Extractor.invoke(config, {
    localBuild: !checking,
    messageCallback: (message) => {
      message.handled = true;
    },
  });
  if (!checking || !apiReportChanged) return;
  console.error(`api/${name}.api.md is out of date. If the change is meant, run: pnpm api`);
  process.exitCode = 1;
}

for (const { folder, manifest } of published) {
  for (const [subpath, { types }] of Object.entries(manifest.exports ?? {})) {
    if (types && !NOT_PUBLIC.has(subpath)) report(folder, subpath, types);
  }
}
rmSync(scratch, { recursive: true });
