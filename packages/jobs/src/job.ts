/**
 * A kind of work. Its setup, items and results cross threads and machines, so they must be plain
 * data: objects, arrays, maps, strings, numbers and typed arrays.
 */
export interface Job<Setup, Item, Result> {
  /** What a queue's workers know it by. */
  readonly name: string;
  /** The URL of the module whose default export this job is, for threads to import. */
  readonly module: string;
  /** Called once a batch on each thread that takes part. */
  open(setup: Setup): Session<Item, Result> | Promise<Session<Item, Result>>;
}

/** One thread's part in a batch. It keeps its state, such as an engine, from run to run. */
export interface Session<Item, Result> {
  /** Does the work of one item. */
  add(item: Item): void | Promise<void>;
  /** One result for the run of items that were added since the last call. */
  take(): Result;
  /** Frees what the session holds. A thread is ended without this call. */
  dispose?(): void;
}

/** Items that are read as they are needed, some at a time. A `Source` of `@lpfold/io` is one. */
export interface ItemStream<Item> extends AsyncIterable<readonly Item[]> {
  /** How many items there are, if that is known. */
  readonly count?: number;
  /** The share that has been read, from 0 to 1, for when `count` is unknown. */
  progress?(): number;
  /** Whether further items may come only once earlier ones are answered. No run then waits for more. */
  readonly isLive?: boolean;
}

/** The options of a batch. */
export interface BatchOptions {
  /** Ends the batch, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

/** The options of `Runner.each`. */
export interface EachOptions<Item> extends BatchOptions {
  /** Items of one group share preparation, so a thread keeps to its group while that has any. */
  readonly groupOf?: (item: Item) => string;
}

/** Runs batches. When a batch ends, however it does, it leaves no thread and no stored data. */
export interface Runner {
  /**
   * For many quick items: cuts them into runs of neighbours and gives each run's result, in input
   * order. It reads only a bounded way ahead of its consumer.
   */
  stream<Setup, Item, Result>(
    job: Job<Setup, Item, Result>,
    setup: Setup,
    items: readonly Item[] | ItemStream<Item>,
    options?: BatchOptions,
  ): AsyncGenerator<Result>;
  /** For a few slow items: each is a run, and its position and result come as soon as it is done. */
  each<Setup, Item, Result>(
    job: Job<Setup, Item, Result>,
    setup: Setup,
    items: readonly Item[],
    options?: EachOptions<Item>,
  ): AsyncGenerator<[position: number, result: Result]>;
}
