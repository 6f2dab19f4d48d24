/** The loss allowed at first, in work, and in solves by the subspace's rival. */
const START_UP_WORK = 1e7;
const START_UP_SOLVES = 50;
/** Past gains excuse a loss of at most this many of the rival's solves. */
const MOST_CREDIT = 200;
/** A rest lasts this many solves at first, and twice as long after each failed trial. */
const FIRST_REST = 128;
const LONGEST_REST = 8192;
/** The trial after a rest may lose this share of the rest's work. */
const TRIAL_SHARE = 0.05;

/**
 * Decides whether the subspace pays. It keeps an account of the counted work saved against solving
 * the whole LP, rests the subspace when that is overdrawn, and tries it again later.
 */
export class Governor {
  private credit: number;
  private restLeft = 0;
  private restLength = FIRST_REST;

  constructor(rivalWork: number) {
    this.credit = START_UP_WORK + START_UP_SOLVES * rivalWork;
  }

  get resting(): boolean {
    return this.restLeft > 0;
  }

  /** An instance took `work` in all, where the whole LP takes `rivalWork` in the mean. */
  record(work: number, rivalWork: number): void {
    if (this.restLeft > 0) {
      this.restLeft--;
      this.credit += TRIAL_SHARE * work;
      return;
    }
    const most = START_UP_WORK + MOST_CREDIT * rivalWork;
    // One dear instance may be dear by any route, so it costs at most half of the full credit.
    this.credit = Math.min(most, this.credit + rivalWork - Math.min(work, most / 2));
    if (this.credit === most) this.restLength = FIRST_REST;
    if (this.credit >= 0) return;
    this.credit = 0;
    this.restLeft = this.restLength;
    this.restLength = Math.min(LONGEST_REST, 2 * this.restLength);
  }
}
