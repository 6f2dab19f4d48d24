// A listener for SIGINT runs only between turns of the event loop, so it would wait for a solve to
// end. This hears the signal on a thread, as Node's REPL does, and can break into running code.
import { Script } from "node:vm";

/** `breakOnSigint` alone starts and stops that thread for each call, and loses signals meanwhile. */
interface Watchdog {
  startSigintWatchdog(): boolean;
  stopSigintWatchdog(): boolean;
  watchdogHasPendingSigint(): boolean;
}

const POLL_MS = 20;
/** A script reaches its work through a global of this name. */
const WORK = "lpfold.work";

/** Thrown in place of the result of work that Ctrl-C broke off. What it was changing is spoilt. */
export class Interrupted extends Error {}

function findWatchdog(): Watchdog | undefined {
  try {
    const found = (process as unknown as { binding(name: string): Watchdog }).binding("contextify");
    return "watchdogHasPendingSigint" in found ? found : undefined;
  } catch {
    return undefined;
  }
}

export class CtrlC {
  private readonly watchdog: Watchdog;
  private readonly onPress: () => void;
  private readonly timer: NodeJS.Timeout;
  private readonly script = new Script(`globalThis[Symbol.for("${WORK}")]()`);
  private work: (() => unknown) | undefined;

  /** Undefined where Node does not offer it. The process must have no listener for SIGINT. */
  static watch(onPress: () => void): CtrlC | undefined {
    const watchdog = findWatchdog();
    return watchdog?.startSigintWatchdog() ? new CtrlC(watchdog, onPress) : undefined;
  }

  private constructor(watchdog: Watchdog, onPress: () => void) {
    this.watchdog = watchdog;
    this.onPress = onPress;
    this.timer = setInterval(() => this.poll(), POLL_MS).unref();
    // Looking from inside the script leaves no moment at which a press is neither seen nor breaks in.
    Reflect.set(globalThis, Symbol.for(WORK), () => {
      if (watchdog.watchdogHasPendingSigint()) throw new Interrupted();
      return this.work?.();
    });
  }

  /** Does the work, or throws `Interrupted` as soon as Ctrl-C is pressed. */
  run<Result>(work: () => Result): Result {
    this.work = work;
    try {
      return this.script.runInThisContext({ breakOnSigint: true, displayErrors: false }) as Result;
    } catch (error) {
      const brokenOff =
        (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
      if (!brokenOff && !(error instanceof Interrupted)) throw error;
      this.onPress();
      throw new Interrupted();
    }
  }

  /** Tells of a press that came while no work ran. */
  poll(): void {
    if (this.watchdog.watchdogHasPendingSigint()) this.onPress();
  }

  stop(): void {
    clearInterval(this.timer);
    this.watchdog.stopSigintWatchdog();
  }
}
