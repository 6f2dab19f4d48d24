// What the server sends to the page. Unlike run records and the solve route, it may change freely.
import type { FamilyReport, ModelReport } from "@lpfold/experiments";
import type { RunRecord } from "./runs/record.js";

export interface FamilyEntry {
  /** The folder, relative to the dashboard's. */
  readonly name: string;
  readonly files: number;
  readonly table: boolean;
}

export interface Progress {
  readonly phase: string;
  readonly done: number;
  readonly total: number;
}

export type RunView = RunRecord & { readonly progress?: Progress };

export type RunSummary = Omit<RunView, "result"> & {
  readonly speedup?: number | null;
  readonly statuses?: Readonly<Record<string, number>>;
};

export interface Overview {
  readonly folder: string;
  readonly families: readonly FamilyEntry[];
  readonly models: readonly string[];
  /** The newest first. */
  readonly runs: readonly RunSummary[];
  /** Why some run records could not be read. */
  readonly unreadable: readonly string[];
}

export interface FamilyView {
  readonly report: FamilyReport;
  readonly warnings: readonly string[];
  /** The models that fit it. */
  readonly models: readonly string[];
}

export interface ModelView {
  readonly report: ModelReport;
  readonly guarantees: readonly string[];
  readonly families: readonly string[];
}

/** A number in a request to solve. JSON has no infinity, so that is spelled out. */
export type Cell = number | "Infinity" | "-Infinity";

export interface InstanceView {
  readonly id: string;
  readonly labels: readonly (readonly [name: string, text: string])[];
  /** When the family's files last changed. */
  readonly modified: string;
  readonly instances: number;
  readonly inputs: readonly (readonly [name: string, value: Cell])[];
}

export interface DatasetView {
  readonly name: string;
  readonly title: string;
  readonly available: boolean;
  readonly published: { readonly pca: number; readonly sga: number };
}
