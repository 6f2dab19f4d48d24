import { z } from "zod";

const name = z.string().min(1).max(1000);
const count = z.int().min(1);
const seed = z.int().default(0);
const share = z.number().min(0).max(1);

/** What the page may ask to run. */
export const runRequest = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("generate"),
    generator: z.enum(["dispatch", "packing", "maxflow", "mincostflow", "noise"]),
    count: count.max(100_000),
    seed,
    /** For `noise`: the family whose base LP it starts from, and how much it adds. */
    family: name.optional(),
    cost: share.optional(),
    rhs: share.optional(),
    /** Goes on to learn from this many instances, and to evaluate on the rest. */
    training: count.optional(),
    /** Or goes on to solve them all. */
    solve: z.boolean().optional(),
  }),
  z.strictObject({
    kind: z.literal("solve"),
    family: name,
    /** Without one, the run learns as it goes, and `keepModel` saves what it has learned. */
    model: name.optional(),
    keepModel: z.boolean().optional(),
    timeLimit: z.number().positive().optional(),
  }),
  z.strictObject({
    kind: z.literal("learn"),
    family: name,
    training: count,
    method: z.enum(["auto", "edges", "starts", "pca", "sga", "hull", "colrand"]).default("auto"),
    k: count.optional(),
    approximate: z.boolean().default(false),
    seed,
  }),
  z.strictObject({
    kind: z.literal("evaluate"),
    family: name,
    model: name,
    first: count.default(1),
    last: count.optional(),
    gap: share.optional(),
    approximate: z.boolean().default(false),
  }),
  z.strictObject({
    kind: z.literal("sweep"),
    family: name,
    training: count,
    methods: z
      .array(z.enum(["edges", "pca", "sga", "hull", "colrand"]))
      .min(1)
      .max(5),
    ks: z.array(count).min(1).max(20),
    seed,
  }),
  z.strictObject({
    kind: z.literal("reproduce"),
    datasets: z.array(z.string().max(20)).min(1).max(8),
    k: z.enum(["all", "max"]).default("max"),
    training: count.max(1000).default(200),
    test: count.max(1000).default(100),
    seed,
  }),
]);

export type RunRequest = z.infer<typeof runRequest>;
export type RunRequestInput = z.input<typeof runRequest>;
export type RequestOf<Kind extends RunRequest["kind"]> = Extract<RunRequest, { kind: Kind }>;
