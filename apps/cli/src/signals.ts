import { setImmediate } from "node:timers/promises";
import { CtrlC, Interrupted } from "./ctrl-c.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Puts off Ctrl-C and a polite kill while there is something to lose. At all other times they end
 * the process at once, which a handler could not do in the middle of a solve.
 */
export class SignalHold {
  caught: NodeJS.Signals | undefined;
  private readonly controller = new AbortController();
  /** Aborted when a signal is caught. */
  readonly signal: AbortSignal = this.controller.signal;
  private holding = false;
  private ctrlC: CtrlC | undefined;
  private readonly listener = (signal: NodeJS.Signals): void => {
    this.caught = signal;
    // A second signal is not put off.
    this.stopListening();
    this.controller.abort();
  };

  /** Puts off Ctrl-C alone, in a way that breaks off the work in `guard`. Call it before `begin`. */
  watchCtrlC(): void {
    this.ctrlC = CtrlC.watch(() => this.listener("SIGINT"));
  }

  /** Does the work, or throws `Interrupted` once a signal has been caught. */
  readonly guard: <Result>(work: () => Result) => Result = (work) => {
    if (this.caught) throw new Interrupted();
    return this.ctrlC ? this.ctrlC.run(work) : work();
  };

  begin(): void {
    if (this.holding || this.caught) return;
    this.holding = true;
    for (const signal of SIGNALS) {
      if (signal !== "SIGINT" || !this.ctrlC) process.on(signal, this.listener);
    }
  }

  /** Ends the process by the signal that came meanwhile, if any did. */
  async end(): Promise<void> {
    // Signals are read between two turns of the event loop.
    await setImmediate();
    await setImmediate();
    this.ctrlC?.poll();
    this.stopListening();
    if (this.caught) process.kill(process.pid, this.caught);
  }

  private stopListening(): void {
    this.ctrlC?.stop();
    this.ctrlC = undefined;
    for (const signal of SIGNALS) process.off(signal, this.listener);
  }
}

/** Lets a short write finish, so that it leaves no temporary file behind. */
export async function uninterrupted<Result>(work: () => Promise<Result>): Promise<Result> {
  const hold = new SignalHold();
  hold.begin();
  try {
    return await work();
  } finally {
    await hold.end();
  }
}
