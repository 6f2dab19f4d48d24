import { InputError } from "@lpfold/core";
import { PAPER_DATASETS, type PaperDataset, PUBLISHED } from "./published.js";

/** The methods that the paper compares. `full` solves the whole LP. */
export type PaperMethod = "full" | "colrand" | "pca" | "sga";

/** Which part of the paper's experiment to run. */
export interface ReproductionOptions {
  /** Names in any case. The default is all eight. */
  readonly datasets?: readonly string[];
  /** The paper's whole grid of k, which is the default, or only its largest. */
  readonly k?: "all" | "max";
  /** The default is 0. */
  readonly seed?: number;
  /** How many instances to learn from and to test on. The defaults are the paper's 200 and 100. */
  readonly training?: number;
  readonly test?: number;
}

/** One independent piece of the experiment, as plain JSON. It gives one record. */
export interface ReproductionCell {
  /** Differs whenever any other field does, and can be a file name. */
  readonly id: string;
  readonly dataset: PaperDataset;
  readonly method: PaperMethod;
  /** For `full`, the number of columns. */
  readonly k: number;
  readonly seed: number;
  /** How many instances are learned from. */
  readonly training: number;
  /** How many instances are scored. */
  readonly test: number;
}

function datasetNamed(name: string): PaperDataset {
  const dataset = PAPER_DATASETS.find((each) => each === name.trim().toLowerCase());
  if (dataset) return dataset;
  throw new InputError(`there is no data set "${name}"; there are ${PAPER_DATASETS.join(", ")}`);
}

/** The multiples of ⌊n/100⌋ up to ⌊n/10⌋. */
function gridOf(columns: number): number[] {
  const step = Math.floor(columns / 100);
  return Array.from({ length: Math.floor(columns / 10 / step) }, (_, t) => (t + 1) * step);
}

/** The cells of the experiment, with those of a data set together, as they share preparation. */
export function planReproduction(options: ReproductionOptions = {}): ReproductionCell[] {
  const { datasets = PAPER_DATASETS, k = "all", seed = 0, training = 200, test = 100 } = options;
  if (!["all", "max"].includes(k)) throw new InputError(`k must be "all" or "max", not "${k}"`);
  if (!Number.isSafeInteger(seed)) throw new InputError(`seed must be a whole number, not ${seed}`);
  for (const [name, count] of Object.entries({ training, test })) {
    if (Number.isSafeInteger(count) && count >= 1) continue;
    throw new InputError(`${name} must be a whole number of at least 1, not ${count}`);
  }
  return [...new Set(datasets.map(datasetNamed))].flatMap((dataset) => {
    const { columns } = PUBLISHED[dataset];
    const cell = (method: PaperMethod, size: number): ReproductionCell => {
      const id = `${dataset}-${method}-k${size}-seed${seed}-${training}-${test}`;
      return { id, dataset, method, k: size, seed, training, test };
    };
    const sizes = gridOf(columns).slice(k === "max" ? -1 : 0);
    const methods = ["colrand", "pca", "sga"] as const;
    return [cell("full", columns), ...methods.flatMap((m) => sizes.map((size) => cell(m, size)))];
  });
}
