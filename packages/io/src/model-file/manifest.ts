import type { Model, Starts, Structure, Training } from "@lpfold/core";
// The whole of zod would take a third of the start of `lpfold solve`. A bundle can trim this form.
import * as z from "zod/mini";
import en from "zod/v4/locales/en.js";

export const FORMAT = "lpfold-model";
/** Raise it when an older release would misread the file, and keep reading all earlier ones. */
export const VERSION = 2;

export interface EdgeShape {
  readonly kept: number;
  readonly start?: "reference";
}

/** All of a model but its arrays. */
export interface Manifest {
  readonly method: string;
  readonly structure: Structure;
  readonly projection:
    | ({ readonly kind: "edges" } & EdgeShape)
    | { readonly kind: "linear"; readonly k: number }
    | { readonly kind: "hull"; readonly k: number; readonly guard?: EdgeShape }
    | { readonly kind: "none" };
  readonly reducedSolver?: Model["reducedSolver"];
  readonly warmStart: {
    readonly algorithm: Model["warmStart"]["algorithm"];
    readonly basis: boolean;
  };
  /** From version 2. `varying` and `pool` are counts. */
  readonly starts?: Pick<Starts, "rule" | "algorithm" | "work"> & {
    readonly varying: number;
    readonly shift: boolean;
    readonly pool?: number;
  };
  readonly training: Training;
}

const count = z.int().check(z.nonnegative());
const positive = z.int().check(z.minimum(1));
/** JSON has no non-finite numbers, so they are stored as text. */
const measure = z.union([
  z.number(),
  z.pipe(z.enum(["Infinity", "-Infinity", "NaN"]), z.transform(Number)),
]);
const names = z
  .array(z.string())
  .check(z.refine((all) => new Set(all).size === all.length, "a name occurs twice"));

const edges = { kept: count, start: z.optional(z.literal("reference")) };

const schema: z.ZodMiniType<Manifest> = z.object({
  method: z.string(),
  structure: z.object({ rowNames: names, columnNames: names }),
  projection: z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("edges"), ...edges }),
    z.object({ kind: z.literal("linear"), k: count }),
    z.object({
      kind: z.literal("hull"),
      k: positive,
      guard: z.optional(z.object(edges)),
    }),
    z.object({ kind: z.literal("none") }),
  ]),
  reducedSolver: z.optional(z.literal("full")),
  warmStart: z.object({ algorithm: z.enum(["dual", "primal"]), basis: z.boolean() }),
  starts: z.optional(
    z.object({
      rule: z.enum(["last", "usual", "nearest", "merit", "shifted"]),
      algorithm: z.enum(["dual", "primal"]),
      work: z.number().check(z.positive()),
      varying: count,
      shift: z.boolean(),
      pool: z.optional(count),
    }),
  ),
  training: z.object({
    instances: count,
    skipped: count,
    ms: measure,
    warmMs: z.nullable(measure),
    holdOut: z.nullable(
      z.object({
        gaps: z.array(measure),
        handOvers: count,
        ms: measure,
        approximate: z.boolean(),
        candidates: z.optional(positive),
      }),
    ),
    notes: z.array(z.string()),
  }),
});

/** A model without `starts` is written as version 1, whose readers pass over an edges' `start`. */
export function formatManifest(manifest: Manifest): string {
  const version = manifest.starts ? 2 : 1;
  return JSON.stringify({ format: FORMAT, version, ...manifest }, (_, value: unknown) =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value,
  );
}

/** The manifest, or its first fault. */
export function checkManifest(json: unknown): Manifest | string {
  const { data, error } = schema.safeParse(json, { error: en().localeError });
  return data ?? `${error.issues[0].path.join(".")}: ${error.issues[0].message}`;
}
