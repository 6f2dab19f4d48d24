import { type Basis, BasisStatus, type EdgeProjection, type Template } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import type { Loader } from "../load/loader.js";
import { releaseVaryingRows } from "../project/edges/varying-rows.js";
import { StatusLog } from "../widen/status-log.js";
import { subspaceWork } from "./work.js";

/** The subspace is sized up each time that the bases have doubled, and judged from this many on. */
const FIRST_REVIEW = 16;
/** Or from this many, if they have taken this much work. */
const EARLIEST_REVIEW = 4;
const MUCH_WORK = 1e9;
/** Its growth from one review to the next is taken to go on up to this many bases. */
const HORIZON = 128;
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
  /** The work of a solve in that subspace if it grew no more. It is known sooner than the prospect. */
  leastWork: number = NaN;
  private readonly checker: Checker;
  private readonly template: Template;
  private readonly log: StatusLog;
  private nextReview = EARLIEST_REVIEW / 2;
  private reviewedAt = 0;
  private keptThen = 0;
  private pivots = 0;
  private matrixVaries = false;
  private credit = 0;
  private work = 0;

  constructor({ checker, template }: Loader) {
    this.template = template;
    this.checker = checker;
    this.log = new StatusLog(checker.variables);
  }

  /** Whether the optimum of a solve that took this work should be observed. */
  wants(work: number): boolean {
    this.work += work;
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
    // Rows whose entries may vary are kept from the start, each with a column.
    const { kept: all } = releaseVaryingRows(this.template, projection) as EdgeProjection;
    const released = all.length - kept.length;
    // The size grows as this power of the number of bases: 1 for one-off changes, and else less.
    const power = Math.min(1, Math.log2((kept.length + 1) / (this.keptThen + 1)));
    const horizon = Math.max(HORIZON, log.count);
    const growth = (horizon / log.count) ** power;
    const pace = { pivots: this.pivots / bases, matrixVaries: this.matrixVaries };
    const work = subspaceWork(checker.lp, {
      ...pace,
      rows: growth * rows + released,
      columns: growth * (kept.length - rows) + released,
      novelty: (growth * kept.length * power) / horizon,
    });
    if (log.count >= EARLIEST_REVIEW) {
      const size = { rows: rows + released, columns: kept.length - rows + released };
      this.leastWork = subspaceWork(checker.lp, { ...pace, ...size, novelty: 0 });
    }
    const isDue = log.count >= (this.work > MUCH_WORK ? EARLIEST_REVIEW : FIRST_REVIEW);
    if (isDue) this.prospect = { projection, work };
    this.nextReview = 2 * log.count;
    this.reviewedAt = log.count;
    this.keptThen = kept.length;
    this.pivots = 0;
  }
}
