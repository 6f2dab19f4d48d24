import { type Basis, BasisStatus, type EdgeProjection } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import { StatusLog } from "../widen/status-log.js";
import { subspaceWork } from "./work.js";

/** The subspace is sized up after this many bases, and again each time that they have doubled. */
const FIRST_REVIEW = 16;
/** Logging a basis may take this share of the solves' work, after the first reviews. */
const LOG_SHARE = 0.02;
const FREE_BASES = 64;

/** A subspace of edges, and the work that a solve in it is expected to take. */
export interface Prospect {
  readonly projection: EdgeProjection;
  readonly work: number;
}

/** Watches the optimal bases of the whole LP for a small subspace that would hold them. */
export class Scout {
  /** Watching begins once the solves have done this much work for each variable. */
  static readonly WORTH_WATCHING = 500;
  /** From the last review. */
  prospect: Prospect | undefined;
  private readonly checker: Checker;
  private readonly log: StatusLog;
  private nextReview = FIRST_REVIEW / 2;
  private reviewedAt = 0;
  private keptThen = 0;
  private pivots = 0;
  private matrixVaries = false;
  private credit = 0;

  constructor(checker: Checker) {
    this.checker = checker;
    this.log = new StatusLog(checker.variables);
  }

  /** Whether the optimum of a solve that took this work should be observed. */
  wants(work: number): boolean {
    this.credit += LOG_SHARE * work;
    return this.log.count < FREE_BASES || this.credit > 0;
  }

  observe(basis: Basis, pivots: number, matrixChanged: boolean): void {
    const { log, checker } = this;
    log.add(basis, checker);
    this.credit = Math.min(0, this.credit) - 4 * basis.length;
    this.pivots += pivots;
    this.matrixVaries ||= matrixChanged;
    if (log.count < this.nextReview) return;
    const projection = log.projection(basis);
    const { kept } = projection;
    const bases = log.count - this.reviewedAt;
    const rows = kept.filter((v) => basis[v] === BasisStatus.basic).length;
    const work = subspaceWork(checker.lp, {
      rows,
      columns: kept.length - rows,
      pivots: this.pivots / bases,
      novelty: (kept.length - this.keptThen) / bases,
      matrixVaries: this.matrixVaries,
    });
    if (log.count >= FIRST_REVIEW) this.prospect = { projection, work };
    this.nextReview = 2 * log.count;
    this.reviewedAt = log.count;
    this.keptThen = kept.length;
    this.pivots = 0;
  }
}
