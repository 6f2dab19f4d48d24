/** The paper's eight data sets. The last five are made from the Netlib LPs of those names. */
export const PAPER_DATASETS = [
  "packing",
  "maxflow",
  "mincostflow",
  "grow7",
  "israel",
  "sc205",
  "scagr25",
  "stair",
] as const;

/** One of the paper's eight data sets. */
export type PaperDataset = (typeof PAPER_DATASETS)[number];

/** What Sakaue and Oki give for a data set. The ratios are at the largest k. */
export interface PublishedFigures {
  readonly title: string;
  /** Whether the caller must supply the Netlib LP of this name. */
  readonly netlib: boolean;
  /** The size of the inequality form, with `columns`. */
  readonly rows: number;
  readonly columns: number;
  /** The objective ratio: the gain over the origin, as a share of the optimum's gain. */
  readonly ratio: { readonly pca: number; readonly sga: number };
  /** Gurobi's cold solve of the dense inequality form, over that of the projected LP. */
  readonly speedUp: { readonly pca: number; readonly sga: number };
}

type Pair = readonly [number, number];

function published(
  title: string,
  netlib: boolean,
  size: Pair,
  ratio: Pair,
  speedUp: Pair,
): PublishedFigures {
  const byMethod = ([pca, sga]: Pair): PublishedFigures["ratio"] => ({ pca, sga });
  const [rows, columns] = size;
  return { title, netlib, rows, columns, ratio: byMethod(ratio), speedUp: byMethod(speedUp) };
}

/** Sizes from the paper's table 1, and results from the output in the authors' public notebook. */
export const PUBLISHED: Readonly<Record<PaperDataset, PublishedFigures>> = {
  packing: published("Packing", false, [50, 500], [0.976, 0.992], [8.5, 8.4]),
  maxflow: published("MaxFlow", false, [1000, 500], [0.986, 1], [31, 31]),
  mincostflow: published("MinCostFlow", false, [1000, 500], [0.947, 0.999], [51, 56]),
  grow7: published("GROW7", true, [581, 301], [0.992, 0.992], [70, 56]),
  israel: published("ISRAEL", true, [316, 142], [0.949, 0.827], [4.8, 4.1]),
  sc205: published("SC205", true, [317, 203], [0.99, 0.99], [14, 16]),
  scagr25: published("SCAGR25", true, [671, 500], [0.979, 0.976], [46, 43]),
  stair: published("STAIR", true, [696, 467], [0.131, 0.512], [88, 72]),
};
