import type { ItemStream } from "./job.js";

async function* atOnce<Item>(items: readonly Item[]): AsyncGenerator<readonly Item[]> {
  yield items;
}

/** Hands out the items of a batch in order. A failure to read ends them, and is thrown last. */
export class ItemReader<Item> {
  private readonly source: Pick<ItemStream<Item>, "count" | "progress" | "isLive">;
  private readonly chunks: AsyncIterator<readonly Item[]>;
  private chunk: readonly Item[] = [];
  private at = 0;
  private read = 0;
  private ended = false;
  private reading: Promise<void> | undefined;
  private failure: { readonly error: unknown } | undefined;

  constructor(items: readonly Item[] | ItemStream<Item>) {
    const streams = Symbol.asyncIterator in items;
    this.source = streams ? items : { count: items.length };
    this.chunks = streams ? items[Symbol.asyncIterator]() : atOnce(items);
  }

  /** The items to come. Without a count it is a guess: at least as many as there have been. */
  get left(): number {
    const { read, source } = this;
    const guess = (): number => read / Math.min(source.progress?.() || 1, 0.5);
    // What a live source may yet give would not come at once, so it is no work for more threads.
    const total = this.ended || source.isLive ? read : (source.count ?? guess());
    return total - read + this.chunk.length - this.at;
  }

  get hasItems(): boolean {
    return this.at < this.chunk.length;
  }

  get isSpent(): boolean {
    return this.ended && !this.hasItems;
  }

  /** Reads until there is an item at hand, or none is left. It never rejects. */
  fill(): Promise<void> {
    return (this.reading ??= this.readOn().finally(() => (this.reading = undefined)));
  }

  /** Some of the items at hand. They stay until they are skipped. */
  peek(most: number): readonly Item[] {
    return this.chunk.slice(this.at, this.at + most);
  }

  skip(count: number): void {
    this.at += count;
  }

  /** Takes items until there are `most`, or reading them has used up the time. */
  async take(most: number, budgetMs: number): Promise<Item[]> {
    const deadline = performance.now() + budgetMs;
    const parts: (readonly Item[])[] = [];
    let count = 0;
    while (this.hasItems) {
      const part = this.peek(most - count);
      this.skip(part.length);
      count += part.length;
      parts.push(part);
      if (count === most || this.source.isLive || performance.now() >= deadline) break;
      await this.fill();
    }
    return ([] as Item[]).concat(...parts);
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }

  /** A live source may never finish the read in hand, so that is not waited for. */
  async close(): Promise<void> {
    const closing = this.chunks.return?.();
    if (this.reading) closing?.catch(() => {});
    else await closing;
  }

  private async readOn(): Promise<void> {
    while (!this.hasItems && !this.ended) {
      try {
        const next = await this.chunks.next();
        this.ended = next.done === true;
        this.chunk = next.done ? [] : next.value;
        this.at = 0;
        this.read += this.chunk.length;
      } catch (error) {
        this.failure = { error };
        this.ended = true;
      }
    }
  }
}
