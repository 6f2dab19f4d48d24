import type { Starts } from "@lpfold/core";
import type { Position } from "@lpfold/solver-sparse/internal";

/** A way to start and to pivot. */
export type Way = Pick<Starts, "rule" | "algorithm">;

export function isSameWay(a: Way, b: Way): boolean {
  return a.rule === b.rule && a.algorithm === b.algorithm;
}

/** A challenger must save this share of the leader's work, and of one mean solve's besides. */
const CLEAR_LEAD = 0.05;
const LEAST_SAVING = 0.5;
/** After t trials it must save a favourite's by `FAVOUR` ÷ (t + 2 × `FAVOUR`) more. */
const FAVOUR = 2;
/** After t trials, a way is out if it took `BEHIND` + `DOUBT` ÷ t times the leader's work. */
const BEHIND = 1.1;
const DOUBT = 3;
const THOROUGH_DOUBT = 20;
/** An instance that takes under this share of the mean work is easy from anywhere, and shows little. */
const EASY = 0.25;
const EASY_TRIAL = 0.2;

export interface Terms {
  /** The most trials. */
  readonly trials: number;
  /** Whether the first way should be hard to beat in a few trials. */
  readonly isFavoured: boolean;
  /** Whether trials are cheap beside a wrong choice, so that ways should be dropped late. */
  readonly isThorough: boolean;
}

/** Compares ways by their counted work on the same instances, and drops those that fall behind. */
export class Contest {
  ways: readonly Way[];
  leader: Way;
  /** Where each way that goes on from its own last basis has got to. */
  readonly chains: Map<Way, Position> = new Map();
  private readonly total = new Map<Way, number>();
  private readonly terms: Terms;
  private readonly favourite: Way | undefined;
  private instances = 0;
  private trials = 0;
  private leaderWork = 0;

  /** The first way leads until another beats it. */
  constructor(ways: readonly Way[], terms: Terms) {
    this.ways = ways;
    this.leader = ways[0];
    this.favourite = terms.isFavoured ? ways[0] : undefined;
    this.terms = terms;
  }

  get isOver(): boolean {
    return this.trials >= this.terms.trials || this.ways.length === 1;
  }

  /** The leader's mean work. */
  get work(): number {
    return this.totalOf(this.leader) / Math.max(1, this.instances);
  }

  record(way: Way, work: number): void {
    this.total.set(way, this.totalOf(way) + work);
    if (way === this.leader) this.leaderWork = work;
  }

  /** Every way has been tried on one more instance. `meanWork` is that of recent solves. */
  endTrial(meanWork: number): void {
    this.instances++;
    this.trials += this.leaderWork < EASY * meanWork ? EASY_TRIAL : 1;
    if (this.instances < 2) return;
    const best = this.ways.reduce((a, b) => (this.totalOf(b) < this.totalOf(a) ? b : a));
    const favour = this.leader === this.favourite ? FAVOUR : 0;
    const lead = CLEAR_LEAD + favour / (this.trials + 2 * FAVOUR);
    const toBeat = (1 - lead) * this.totalOf(this.leader) - LEAST_SAVING * meanWork;
    if (this.totalOf(best) < toBeat) this.leader = best;
    const doubt = this.terms.isThorough ? THOROUGH_DOUBT : DOUBT;
    const most = (BEHIND + doubt / this.trials) * this.totalOf(this.leader) + meanWork;
    this.ways = this.ways.filter((way) => this.totalOf(way) <= most);
  }

  private totalOf(way: Way): number {
    return this.total.get(way) ?? 0;
  }
}
