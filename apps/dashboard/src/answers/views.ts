// What the page asks about a run's answers, and what it gets: never more than a screen can show.
import { z } from "zod";
import { MOST_LISTED, MOST_SERIES } from "./bounds.js";
import { type BindingLimit, LIMIT_GROUPS, type LimitGroup } from "./layout.js";

/** Such as `objective`, `value:oats`, `dual:need`, `reducedCost:rye` or `input:herd`. */
const seriesKey = z.string();
const search = { find: z.string().default(""), most: z.int().min(1).max(MOST_LISTED) };

export const questions = {
  summary: z.strictObject({}),
  plot: z.strictObject({
    y: z.array(seriesKey).min(1).max(MOST_SERIES),
    /** `position`, `id`, `label:NAME` or a series. */
    x: z.string(),
    window: z.tuple([z.number(), z.number()]).optional(),
  }),
  series: z.strictObject(search),
  limits: z.strictObject({
    ...search,
    group: z.enum(LIMIT_GROUPS),
    order: z.enum(["count", "price"]).default("count"),
  }),
  conflicts: z.strictObject(search),
  /** A table of these series, with a row for each instance. */
  csv: z.strictObject({ series: z.array(seriesKey).max(MOST_SERIES + 1) }),
  instances: z.strictObject({
    ...search,
    status: z.string().optional(),
    /** Only those whose conflict names this limit. */
    conflict: z.string().optional(),
    order: z.enum(["position", "highest", "lowest"]).default("position"),
  }),
};

export const downloadRequest = z.strictObject({
  format: z.enum(["csv", "parquet", "jsonl"]).default("csv"),
  content: z.enum(["objectives", "values", "all"]).default("objectives"),
  /** Patterns for the names of columns and rows. With none, all are taken. */
  select: z.array(z.string()).max(100).default([]),
});
export type DownloadRequest = z.infer<typeof downloadRequest>;

export type Topic = keyof typeof questions;
export type Question<Name extends Topic> = z.infer<(typeof questions)[Name]>;

/** The first `most` of the `total` items that match. */
export interface Found<Item> {
  readonly total: number;
  readonly items: readonly Item[];
}

export interface InstanceRow {
  /** Counted from 1. */
  readonly position: number;
  readonly id: string;
  readonly labels: readonly string[];
  readonly status: string;
  readonly unproved: boolean;
  readonly objective: number | null;
  /** The weightiest limits of its conflict, and how many there are in all. */
  readonly conflict?: Found<string>;
  readonly message?: string;
}

export interface Extreme {
  readonly position: number;
  readonly id: string;
  readonly value: number;
}

export interface Distribution {
  readonly mean: number;
  readonly least: Extreme;
  readonly most: Extreme;
  /** The 5th, 50th and 95th percentiles. */
  readonly quantiles: readonly [number, number, number];
  /** Empty if all are the same. */
  readonly bins: readonly { from: number; to: number; count: number }[];
  /** How many lie too far out for the bins. */
  readonly beyond: number;
}

export interface Summary {
  readonly instances: number;
  readonly statuses: Readonly<Record<string, number>>;
  /** Verdicts that the check does not back. */
  readonly unproved: number;
  readonly ms: number;
  /** What the numbers take on disk. */
  readonly bytes: number;
  readonly objective?: Distribution;
  readonly labels: readonly string[];
  /** The labels that hold dates, as keys for `x`. */
  readonly times: readonly string[];
  /** The inputs that vary, those that move most first. */
  readonly inputs: readonly string[];
  /** A few values and duals that move much. */
  readonly lively: readonly string[];
  readonly limits: Readonly<Record<LimitGroup, number>>;
  readonly conflicts: number;
}

export interface ConflictingLimit {
  readonly target: string;
  /** The conflicts that name it, and those in which it is the weightiest. */
  readonly count: number;
  readonly leading: number;
}

export interface Point {
  readonly position: number;
  readonly id: string;
  readonly x: number;
  /** Null breaks a line. */
  readonly y: number | null;
}

/** Neighbours along x, pooled. It has only an `x` if none of them has a number. */
export interface Stretch {
  readonly x: number;
  readonly mean?: number;
  readonly low?: number;
  readonly high?: number;
}

export interface Line {
  readonly key: string;
  /** With `stretches`, only the extremes of each. */
  readonly points: readonly Point[];
  readonly stretches?: readonly Stretch[];
}

export interface PlotView {
  readonly x: string;
  readonly window: readonly [number, number];
  /** Whether neighbours along x belong together, so that a line may join them. */
  readonly joined: boolean;
  /** The instances in each stretch of a line. */
  readonly pooled: number;
  readonly lines: readonly Line[];
  /** Instances without an optimum. */
  readonly missing: readonly (Point & { readonly status: string })[];
}

export interface Replies {
  readonly summary: Summary;
  readonly plot: PlotView;
  readonly series: Found<string>;
  readonly limits: Found<BindingLimit>;
  readonly conflicts: Found<ConflictingLimit>;
  readonly csv: string;
  readonly instances: Found<InstanceRow>;
}

export type Replier = {
  [Name in Topic]: (question: Question<Name>) => Replies[Name] | Promise<Replies[Name]>;
};
