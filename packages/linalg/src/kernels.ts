/** The `byteOffset` of an array in the kernels' own arena. */
type Address = number;

type RowKernel = (
  count: number,
  list: Address,
  columns: number,
  start: Address,
  column: Address,
  entry: Address,
  value: Address,
  z: Address,
) => void;

/** The exports of `assembly/index.ts`, where each is described. */
export interface Kernels {
  readonly heapBase: () => Address;
  readonly dot: (count: number, a: Address, b: Address) => number;
  readonly leastRow: (
    rows: number,
    count: number,
    table: Address,
    x: Address,
    sign: number,
  ) => number;
  readonly extrapolate: (
    rows: number,
    count: number,
    slopes: Address,
    anchor: Address,
    x: Address,
    origin: Address,
    place: Address,
    out: Address,
  ) => 0 | 1;
  readonly axpy: (count: number, factor: number, x: Address, y: Address) => void;
  readonly gather: (count: number, index: Address, source: Address, out: Address) => 0 | 1;
  readonly gatherDifference: (
    count: number,
    index: Address,
    a: Address,
    b: Address,
    out: Address,
  ) => void;
  readonly dropSmall: (count: number, values: Address, floor: Address, factor: number) => void;
  readonly maxProduct: (count: number, a: Address, b: Address) => number;
  readonly minProduct: (count: number, a: Address, b: Address) => number;
  readonly fingerprint: (count: number, labels: Address, values: Address) => number;
  readonly combineLines: (
    count: number,
    index: Address,
    weight: Address,
    block: Address,
    out: Address,
  ) => void;
  readonly sweep: (count: number, steps: Address) => void;
  readonly sweepBack: (count: number, steps: Address) => void;
  readonly markLive: (count: number, vector: Address, live: Address) => 0 | 1;
  readonly keepLiveSteps: (count: number, steps: Address, offset: number, out: Address) => number;
  readonly multiply: (
    columns: number,
    start: Address,
    index: Address,
    value: Address,
    x: Address,
    out: Address,
  ) => void;
  readonly dotRows: RowKernel;
  readonly addRows: RowKernel;
  readonly affineMap: (
    count: number,
    slot: Address,
    offset: Address,
    start: Address,
    index: Address,
    weight: Address,
    x: Address,
    out: Address,
    limit: number,
  ) => number;
  readonly scatterChanges: (
    count: number,
    x: Address,
    held: Address,
    routes: Address,
    out: Address,
    open: number,
    limit: number,
    log: Address,
    room: number,
  ) => number;
  readonly copyRuns: (
    count: number,
    runs: Address,
    x: Address,
    out: Address,
    limit: number,
  ) => number;
  readonly bindLp: (
    columns: number,
    rows: number,
    start: Address,
    index: Address,
    value: Address,
    unit: Address,
    inverseUnit: Address,
    room: Address,
    list: Address,
    report: Address,
  ) => void;
  readonly bindTolerances: (
    residual: number,
    drift: number,
    tie: number,
    audible: number,
    loudest: number,
    crossing: number,
  ) => void;
  readonly measurePoint: (
    z: Address,
    lower: Address,
    upper: Address,
    cost: Address,
    slight: number,
    negligible: number,
    dust: number,
  ) => number;
  readonly violationBeyond: (
    z: Address,
    lower: Address,
    upper: Address,
    share: number,
    most: number,
  ) => number;
  readonly dropAimless: (
    prices: Address,
    ifPositive: Address,
    ifNegative: Address,
    faint: number,
  ) => void;
  readonly price: (
    prices: Address,
    cost: Address,
    costSize: number,
    dust: number,
    mostDust: number,
    negligible: number,
  ) => void;
  readonly equilibrate: (
    columns: number,
    rows: number,
    start: Address,
    index: Address,
    value: Address,
    unit: Address,
    largest: Address,
  ) => void;
  readonly weighDrowned: (
    prices: Address,
    cost: Address,
    lower: Address,
    upper: Address,
    negligible: number,
  ) => number;
  readonly trimMultipliers: (
    rates: Address,
    lower: Address,
    upper: Address,
    dust: number,
  ) => number;
  readonly isPositive: (
    rates: Address,
    lower: Address,
    upper: Address,
    mostNoise: number,
    reach: number,
  ) => number;
  readonly measureErrors: (z: Address, cost: Address, prices: Address) => void;
  readonly findSuspects: (
    z: Address,
    lower: Address,
    upper: Address,
    cost: Address,
    prices: Address,
    hair: number,
    noise: number,
  ) => number;
  readonly findHiddenBreaches: (
    z: Address,
    lower: Address,
    upper: Address,
    prices: Address,
    most: number,
  ) => number;
  readonly findSlack: (
    z: Address,
    ifPositive: Address,
    ifNegative: Address,
    cost: Address,
    prices: Address,
    threshold: number,
    unheard: number,
    faint: number,
    basicOnly: boolean,
    reach: number,
  ) => number;
}

/** Where the check's kernels leave their results. */
export const REPORT = {
  /** cost·x, and its most error. */
  objective: 0,
  objectiveError: 1,
  /** The largest breach over max(1, |limit|). Infinite for NaN. */
  violation: 2,
  /** The largest |x|, in units. */
  pointSize: 3,
  /** The most by which a row may be breached, its rounding counted, in units. */
  doubt: 4,
  /** Flags of `FAULT`. */
  faults: 5,
  /** The duality gap's parts: from prices that are real, from faint ones, and from rounding. */
  slack: 6,
  noise: 7,
  rounding: 8,
  /** The most by which a row is breached for certain, in units. */
  excess: 9,
  /** The farthest that a column was outside its bounds, in units, since this was cleared. */
  move: 10,
  length: 11,
} as const;

/** A breach is more than a residual, or rounding could hide one of a row's terms. */
export const FAULT = { breached: 1, drowned: 2 } as const;

/** The notes that end an array of prices. See `assembly/check/prices.ts`. */
export const NOTE = { size: 0, ties: 1, drowns: 2, length: 3 } as const;
