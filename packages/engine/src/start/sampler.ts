/** Adding to the pool may take this share of the solves' work, and less if a model has filled it. */
const POOL_SHARE = { training: 0, model: 0.01, nothing: 0.04 };
/** A pool that no rule uses is fed only for this many solves before a contest. */
const POOL_LEAD = 2048;
/** The first optima all count, as later solves gain the most from them. Then habits take a few. */
const FIRST = 48;
const HABIT_EVERY = 16;

/** Decides which optima are learned from, so that learning stays a small share of the work. */
export class Sampler {
  private seen = 0;
  private readonly free: number;
  private readonly share: number;
  private credit = 0;

  /** In training every optimum joins the pool. With a model, none does unless it is paid for. */
  constructor(source: "training" | "model" | "nothing") {
    this.free = { training: Infinity, model: 0, nothing: FIRST }[source];
    this.share = POOL_SHARE[source];
  }

  /** Counts an optimum, and says whether the simplex's habits should. */
  wantsHabits(): boolean {
    return ++this.seen <= Math.max(FIRST, this.free) || this.seen % HABIT_EVERY === 0;
  }

  /** `until` is the number of solves before the pool is next used. */
  wantsForPool(solveWork: number, isNew: boolean, until: number): boolean {
    if (this.seen <= this.free) return true;
    if (until > POOL_LEAD) return false;
    this.credit += this.share * solveWork;
    return isNew && this.credit >= 0;
  }

  pay(work: number): void {
    if (this.seen > this.free) this.credit = Math.min(this.credit, work) - work;
  }
}
