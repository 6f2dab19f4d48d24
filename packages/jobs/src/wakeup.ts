/** Lets a scheduler sleep until something has happened. */
export class Wakeup {
  private failure: { readonly error: unknown } | undefined;
  private wake: (() => void) | undefined;
  private notified = false;
  private readonly signal: AbortSignal | undefined;

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  readonly notify: () => void = () => {
    this.notified = true;
    this.wake?.();
  };

  readonly fail: (error: unknown) => void = (error) => {
    this.failure ??= { error };
    this.notify();
  };

  /** Throws if the batch has failed or been aborted. */
  check(): void {
    this.signal?.throwIfAborted();
    if (this.failure) throw this.failure.error;
  }

  /** Resolves at once if it was notified since the last wait. */
  async wait(): Promise<void> {
    if (!this.notified && !this.signal?.aborted) {
      this.signal?.addEventListener("abort", this.notify);
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      this.signal?.removeEventListener("abort", this.notify);
    }
    this.notified = false;
  }
}
