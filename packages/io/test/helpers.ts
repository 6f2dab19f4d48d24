import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Lp, Model } from "@lpfold/core";
import { onTestFinished } from "vitest";
import {
  type Instance,
  openSource,
  parseLp,
  type ParseOptions,
  type SourceOptions,
} from "../src/index.js";

export const fixtures = fileURLToPath(new URL("fixtures", import.meta.url));

/** A folder with these files, which goes when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "lpfold-io-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = "") => join(folder, name);
}

/** The LP by name, whatever its order: columns as [cost, lower, upper], rows as [lower, terms, upper]. */
export function byName(lp: Lp) {
  const { start, index, value } = lp.matrix;
  const terms = lp.rowNames.map((): [string, number][] => []);
  lp.columnNames.forEach((name, j) => {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (value[p] !== 0) terms[index[p]].push([name, value[p]]);
    }
  });
  return {
    sense: lp.sense,
    constant: lp.constant + 0,
    columns: Object.fromEntries(
      lp.columnNames.map((name, j) => [
        name,
        [lp.cost[j] + 0, lp.columnLower[j] + 0, lp.columnUpper[j] + 0],
      ]),
    ),
    rows: Object.fromEntries(
      lp.rowNames.map((name, i) => [
        name,
        [lp.rowLower[i] + 0, Object.fromEntries(terms[i]), lp.rowUpper[i] + 0],
      ]),
    ),
  };
}

export function read(text: string | Uint8Array, options: ParseOptions = {}) {
  const warnings: string[] = [];
  const lp = parseLp(text, { ...options, onWarning: (message) => warnings.push(message) });
  return { ...byName(lp), lp, warnings };
}

export async function drain(options: SourceOptions) {
  const warnings: string[] = [];
  const source = await openSource({ ...options, onWarning: (message) => warnings.push(message) });
  const instances: Instance[] = [];
  for await (const batch of source) instances.push(...batch);
  return { source, instances, warnings };
}

export const BLEND = `Minimize
 cost: 2 oats + 3 rye
Subject To
 need: oats + rye >= 4
 cap: oats <= 1.5
End
`;

const common = {
  structure: { rowNames: ["need", "__proto__"], columnNames: ["oats", "Größe", "x[1,2]"] },
  warmStart: { algorithm: "dual", basis: Uint8Array.of(1, 1, 0, 0, 2) },
  mean: Float64Array.of(1.5, 2.5, 0.1),
  training: {
    instances: 12,
    skipped: 1,
    ms: 3.25,
    warmMs: 0.5,
    holdOut: { gaps: [0, 1e-9, Infinity, NaN], handOvers: 1, ms: 0.01, approximate: false },
    notes: ["Infinity"],
  },
} as const;

/** What the files in fixtures/models hold. Those files are never written again. */
export const MODELS: Record<string, Model> = {
  edges: {
    ...common,
    method: "edges",
    projection: {
      kind: "edges",
      basis: Uint8Array.of(1, 3, 0, 1, 2),
      kept: Int32Array.of(0, 2, 4),
    },
  },
  linear: {
    ...common,
    method: "pca",
    projection: {
      kind: "linear",
      k: 2,
      origin: Float64Array.of(1, 2, 3),
      directions: Float64Array.of(0.6, 0.8, 0, 0, 0, -1),
    },
  },
  hull: {
    ...common,
    method: "hull",
    projection: { kind: "hull", k: 2, points: Float64Array.of(1, 2, 3, 4, 5, 6) },
  },
  "guarded-hull": {
    ...common,
    method: "hull",
    projection: {
      kind: "hull",
      k: 1,
      points: Float64Array.of(1, 2, 3),
      guard: {
        center: Float64Array.of(2, 3, 0),
        scale: Float64Array.of(0.5, 4, 0),
        edges: { kind: "edges", basis: Uint8Array.of(1, 3, 0, 1, 2), kept: Int32Array.of(1) },
      },
    },
    training: {
      ...common.training,
      holdOut: { gaps: [0.5], handOvers: 0, ms: 1, approximate: true, candidates: 9 },
    },
  },
  none: {
    ...common,
    method: "auto",
    projection: { kind: "none" },
    warmStart: { algorithm: "primal", basis: null },
    training: { ...common.training, warmMs: null, holdOut: null },
  },
};

/** Each instance of a table: its id, its labels, and its error or the inputs that it changes. */
export async function readTable(content: string | Uint8Array, options = {}, lp = BLEND) {
  const path = folderWith({ "base.lp": lp, table: content });
  const found = await drain({ paths: [path("base.lp")], scenarios: path("table"), ...options });
  const { inputs, defaults } = found.source.template;
  const rows = found.instances.map(({ id, labels, error, values }) => {
    const changed = inputs.flatMap(({ name }, k) =>
      values && values[k] !== defaults[k] ? [[name, values[k]]] : [],
    );
    return { id, ...labels, ...(error ? { error: error.message } : Object.fromEntries(changed)) };
  });
  return { ...found, rows };
}
