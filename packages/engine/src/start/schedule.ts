/** The first contest is at this solve, and each later one this many times later, up to a limit. */
const FIRST = 8;
const SPACING = 6;
const LONGEST_PAUSE = 16384;
/** A learned model's first contest. */
const FIRST_WITH_MODEL = 4096;
/** A contest has a trial for this share of the solves before it, within these limits. */
const TRIAL_SHARE = 0.25;
const FEWEST_TRIALS = 4;
const MOST_TRIALS = 48;
/** Training ends with a contest over that share of its instances, up to this many. */
const LAST_TRIALS = 192;
/**
 * One is held early once two or more solves have cost this many mean solves beyond twice the mean.
 * That grows by the factor with each contest that changes nothing, as some families have rare dear
 * instances from any start.
 */
const OVERRUN = 50;
const PATIENCE = 2;
/** The weight of the newest solve in the mean work. */
const SMOOTHING = 1 / 512;

/** When ways to start are compared: ever more rarely, and whenever solves become much dearer. */
export class Schedule {
  /** The mean work of a solve, or NaN while none is known. */
  work: number;
  /** Whether it began with a model, whose choice only a full contest should overturn. */
  readonly isLearned: boolean;
  private contests = 0;
  private solves = 0;
  private next: number;
  private expected: number;
  private overrun = 0;
  private mostOverrun: number;
  private measured: number;
  private readonly lastChance: number;

  /** `work` is a model's. If the number of solves to come is known, a contest ends with them. */
  constructor(work: number = NaN, toCome: number = Infinity) {
    const learned = (this.isLearned = work > 0);
    this.work = this.expected = work;
    this.measured = learned ? 1 / SMOOTHING : 0;
    this.mostOverrun = learned ? PATIENCE ** 4 * OVERRUN : OVERRUN;
    this.next = learned ? FIRST_WITH_MODEL : FIRST;
    this.lastChance = toCome - trialsAfter(toCome, LAST_TRIALS);
  }

  /** How many solves are left before the next contest. */
  get left(): number {
    return this.next - this.solves;
  }

  /** Whether so many contests have ended and the last still holds, so that no poor start counts. */
  isSettled(contests: number): boolean {
    return this.contests >= contests && this.work <= 2 * this.expected;
  }

  /** Whether training is near its end. */
  get isLastChance(): boolean {
    return this.solves >= this.lastChance;
  }

  get trials(): number {
    const solves = this.isLearned ? Infinity : this.solves;
    return trialsAfter(solves, this.isLastChance ? LAST_TRIALS : MOST_TRIALS);
  }

  /** Puts a contest off until the instances of its history have come. */
  postpone(): void {
    this.next = Math.max(this.next, this.solves + FIRST);
  }

  /** Counts a solve. */
  record(work: number): void {
    const weight = Math.max(SMOOTHING, 1 / ++this.measured);
    this.solves++;
    this.work = this.measured === 1 ? work : this.work + weight * (work - this.work);
    this.overrun =
      Math.max(0, this.overrun + Math.min(work / this.expected - 2, 0.6 * this.mostOverrun)) || 0;
    if (this.overrun > this.mostOverrun && this.left > FIRST && !this.isLastChance)
      this.next = this.solves + FIRST;
  }

  /** A contest is over, and the winner took this mean work. `isNew` if it was not the way before. */
  settle(work: number, isNew: boolean): void {
    const { solves, lastChance } = this;
    if (isNew && work < this.work) [this.work, this.measured] = [work, FEWEST_TRIALS];
    if (!isNew && this.contests > 0) this.mostOverrun *= PATIENCE;
    this.expected = Math.max(work, this.work);
    this.overrun = 0;
    this.contests++;
    this.next = Math.min(SPACING * solves, solves + LONGEST_PAUSE);
    if (solves < lastChance && 2 * this.next > lastChance) this.next = lastChance;
  }
}

function trialsAfter(solves: number, most: number): number {
  return Math.min(most, Math.max(FEWEST_TRIALS, Math.floor(TRIAL_SHARE * solves)));
}
