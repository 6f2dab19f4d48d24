import { InputError, type Model, type Solvers } from "@lpfold/core";

/** What an answer holds besides the usual. `openEngine` takes these for all solves, and `solve` for one. */
export interface SolveOptions {
  /** Gives `ray` and `conflict` for an infeasible or unbounded instance. Default false. */
  readonly explain?: boolean;
  /** Gives `reducedCosts` beside the duals. Default false. */
  readonly reducedCosts?: boolean;
}

/** The options of `openEngine`. */
export interface EngineOptions extends SolveOptions {
  readonly solvers: Solvers;
  /** Without a model, and without `learn`, every instance is a warm-started solve of the whole LP. */
  readonly model?: Model;
  /** With no model, learns one from the instances as they come. Default false. */
  readonly learn?: boolean;
  /** Accepts an answer from the subspace once it is proved within this relative gap. */
  readonly gap?: number;
  /** Accepts any feasible point of the subspace, with or without a proof. */
  readonly approximate?: boolean;
  /** Seconds for each instance. */
  readonly timeLimit?: number;
  /** The bytes up to which widening may grow the reduced LP and its solver. Default 256 MiB. */
  readonly memoryLimit?: number;
  /** Whether to rest the subspace while its counted work shows that it does not pay. Default true. */
  readonly adaptive?: boolean;
  /** Answers then share the engine's arrays, which the next solve overwrites. Default false. */
  readonly reuseArrays?: boolean;
}

/** The options in the form that the solve path uses. */
export interface Settings {
  readonly solvers: Solvers;
  /** 0 for proved optima, and Infinity for any feasible point. */
  readonly allowedGap: number;
  readonly timeLimitMs: number;
  readonly mostCells: number;
  readonly adaptive: boolean;
  /** Whether the sparse simplex takes the whole LP before the full solver does. */
  readonly sparse: boolean;
  /** Whether a subspace is opened where the optimal bases show that one would pay. */
  readonly scouts: boolean;
  /** For learners: how many instances will be solved. */
  readonly training?: number;
}

const DEFAULT_MEMORY_LIMIT = 256 * 2 ** 20;
/** The dense solver's tableau with its headroom, and the reduced matrix at its usual density. */
const BYTES_PER_CELL = 16;

export function settingsOf(options: EngineOptions): Settings {
  const { gap = 0, timeLimit = Infinity, memoryLimit = DEFAULT_MEMORY_LIMIT } = options;
  if (!(gap >= 0)) throw new InputError(`gap must be 0 or more, but is ${gap}`);
  if (!(timeLimit > 0)) throw new InputError(`timeLimit must be positive, but is ${timeLimit}`);
  if (!(memoryLimit > 0))
    throw new InputError(`memoryLimit must be positive, but is ${memoryLimit}`);
  if (options.approximate && options.gap !== undefined) {
    throw new InputError("give either gap or approximate, not both");
  }
  const learns = options.learn === true;
  return {
    solvers: options.model?.reducedSolver ? { full: options.solvers.full } : options.solvers,
    allowedGap: options.approximate ? Infinity : gap,
    timeLimitMs: 1000 * timeLimit,
    mostCells: memoryLimit / BYTES_PER_CELL,
    // An approximate answer is always the subspace's.
    adaptive: (options.adaptive ?? true) && !options.approximate,
    sparse: options.solvers.reduced !== undefined && (options.model !== undefined || learns),
    scouts: learns,
  };
}
