/** The loss allowed at first, in milliseconds, for compiling code and starting the full solver. */
const START_UP_MS = 30;
/** And in full solves: one hand-over from a stale basis can cost this many. */
const START_UP_SOLVES = 30;
/** Past gains excuse a loss of at most this many full solves. */
const MOST_CREDIT = 200;
/** A rest lasts this many solves at first, and twice as long after each failed trial. */
const FIRST_REST = 128;
const LONGEST_REST = 8192;
/** The trial after a rest may lose this share of the rest's time. */
const TRIAL_SHARE = 0.05;
/** The weight of the newest time in the running mean of full solves. */
const SMOOTHING = 0.1;

/**
 * Decides whether the subspace pays. It keeps an account of the time saved against the plain warm
 * start, rests the subspace when that is overdrawn, and tries it again later.
 */
export class Governor {
  /** Mean time of a full solve that follows another, or NaN while unknown. */
  private fullMs: number;
  private credit: number;
  private restLeft = 0;
  private restLength = FIRST_REST;
  private lastWasFull = false;

  constructor(fullMs: number | null) {
    this.fullMs = fullMs ?? NaN;
    this.credit = START_UP_MS + START_UP_SOLVES * (fullMs ?? 0);
  }

  get resting(): boolean {
    return this.restLeft > 0;
  }

  /** An instance took `ms` in all, of which `fullMs` went to the full solver. */
  record(ms: number, fullMs: number): void {
    if (fullMs > 0 && this.lastWasFull) {
      this.fullMs = Number.isNaN(this.fullMs)
        ? fullMs
        : this.fullMs + SMOOTHING * (fullMs - this.fullMs);
    }
    this.lastWasFull = fullMs > 0;
    if (this.restLeft > 0) {
      this.restLeft--;
      this.credit += TRIAL_SHARE * ms;
      return;
    }
    if (Number.isNaN(this.fullMs)) return;
    const most = START_UP_MS + MOST_CREDIT * this.fullMs;
    this.credit = Math.min(most, this.credit + this.fullMs - ms);
    if (this.credit === most) this.restLength = FIRST_REST;
    if (this.credit >= 0) return;
    this.credit = 0;
    this.restLeft = this.restLength;
    this.restLength = Math.min(LONGEST_REST, 2 * this.restLength);
  }
}
