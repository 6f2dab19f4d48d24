// The stored form of a run. Users keep these files, so version 1 may gain optional fields but
// never lose or change one. It is spelled out here, so that the compiler notices a report that
// drifts away from it.
import { z } from "zod";

/** JSON writes a number that is not finite as null. */
const measure = z.number().nullable();
const list = <Item extends z.ZodType>(item: Item): z.ZodReadonly<z.ZodArray<Item>> =>
  z.array(item).readonly();
const timing = { meanMs: measure, p99Ms: measure, solves: z.number() };
const gaps = { meanGap: measure, maxGap: measure };
const variable = z.object({ kind: z.string(), name: z.string() });

/** In the order of the CSV's columns, so a new field comes last. */
const comparison = z.object({
  id: z.string(),
  status: z.string(),
  route: z.string(),
  objective: measure,
  optimum: measure,
  gap: measure,
  violation: measure,
  ms: measure,
  warmMs: measure,
  proved: z.boolean().optional(),
  baselineStatus: z.string().optional(),
});

const evaluation = z.object({
  instances: z.number(),
  baseline: z.string(),
  model: z.object({
    method: z.string(),
    ...timing,
    ...gaps,
    routes: z.object({ projected: z.number(), widened: z.number(), full: z.number() }),
    statuses: z.record(z.string(), z.number()),
    exact: z.boolean().optional(),
    unproved: z.number().optional(),
    maxViolation: measure,
  }),
  warm: z.object({ ...timing, algorithm: z.string(), givenUp: z.number().optional() }),
  cold: z.object(timing),
  meanSolution: z.object({ ...gaps, feasibleShare: z.number() }),
  speedup: measure,
  breakEven: measure,
  disagreements: z.number(),
  provedDisagreements: z.number().optional(),
  comparisons: list(comparison),
});

const subspace = z.object({
  method: z.string(),
  kind: z.string(),
  rows: z.number(),
  columns: z.number(),
  subspace: z.object({ rows: z.number(), columns: z.number() }).nullable(),
  moving: list(variable),
  enforced: list(variable),
  start: z.object({ rule: z.string(), pool: z.number(), description: z.string() }).optional(),
  training: z.object({
    instances: z.number(),
    skipped: z.number(),
    heldOut: z.number(),
    ms: z.number(),
  }),
  notes: list(z.string()),
});

const sweepPoint = z.object({
  method: z.string(),
  k: z.number(),
  training: z.number(),
  trainMs: z.number(),
  trainGap: measure,
  testGap: measure,
  ms: z.number(),
  warmMs: z.number(),
  fullShare: z.number(),
});

const sweep = z.object({
  /** The m of the paper's bounds: the finite limits of all rows and columns. */
  inequalities: z.number(),
  columns: z.number(),
  meanSolutionGap: measure,
  /** Each method at each k, on the whole training set. */
  points: list(sweepPoint),
  /** One method at one k, on training sets of growing size. */
  curve: list(sweepPoint),
  notes: list(z.string()),
});

/** A record of `lpfold reproduce`. Its further fields are kept as they are. */
export const reproductionRecord = z
  .object({
    dataset: z.string(),
    method: z.string(),
    k: z.number(),
    ratio: measure,
    gap: measure,
    ms: measure,
    trainMs: measure,
    warmMs: measure,
  })
  .catchall(z.union([z.string(), z.number(), z.boolean(), z.null()]));

export const runRecord = z.object({
  format: z.literal("lpfold-run", "this is not a run record"),
  version: z.literal(1, "this record needs a later release of lpfold"),
  id: z.string(),
  kind: z.enum(["generate", "solve", "learn", "evaluate", "sweep", "reproduce"]),
  origin: z.enum(["dashboard", "cli"]),
  state: z.enum(["queued", "running", "done", "failed", "cancelled", "interrupted"]),
  created: z.iso.datetime(),
  finished: z.iso.datetime().optional(),
  family: z.string().optional(),
  model: z.string().optional(),
  settings: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  error: z.string().optional(),
  result: z.object({
    /** How many of the `total` instances have each status. The answers have files of their own. */
    answers: z.object({ total: z.number(), statuses: z.record(z.string(), z.number()) }).optional(),
    model: subspace.optional(),
    evaluation: evaluation.optional(),
    guarantees: list(z.string()).optional(),
    spectrum: z.object({ optima: z.number(), shares: list(z.number()) }).optional(),
    sweep: sweep.optional(),
    reproduction: list(reproductionRecord).optional(),
  }),
});

export type RunRecord = z.infer<typeof runRecord>;
export type RunResult = RunRecord["result"];
export type StoredEvaluation = z.infer<typeof evaluation>;
export type StoredModel = z.infer<typeof subspace>;
export type Sweep = z.infer<typeof sweep>;
export type SweepPoint = z.infer<typeof sweepPoint>;
