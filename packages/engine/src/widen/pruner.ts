import type { Checker } from "@lpfold/core/internal";
import type { EdgeSubspace } from "../project/edges/subspace.js";
import { StatusLog } from "./status-log.js";

/** The basis is logged at every widening, and otherwise once in this many solves. */
const SAMPLED_EVERY = 32;
/** That begins after this many solves, or once there is no room: a short run never comes to a review. */
const SHORT_RUN = 512;
/** The subspace is reviewed after this many logged bases, which is several thousand solves. */
const REVIEW_AFTER = 512;
/** It is exchanged if those bases fit in this share of its size. */
const WORTH_PRUNING = 0.7;
/** When it has no room to widen, only this many recent bases count. */
const RECENT = 32;

/** Drops from a subspace of edges what recent optima have not used. */
export class Pruner {
  private readonly subspace: EdgeSubspace;
  private readonly checker: Checker;
  private readonly log: StatusLog;
  private solves = 0;
  private reviewedAt = 0;

  constructor(subspace: EdgeSubspace, checker: Checker) {
    this.subspace = subspace;
    this.checker = checker;
    this.log = new StatusLog(checker.variables);
  }

  /** Whether the optimum just found should be logged. */
  wants(inSubspaceAsItStood: boolean): boolean {
    if (++this.solves <= SHORT_RUN && !this.subspace.isFull) return false;
    return this.solves % SAMPLED_EVERY === 0 || !inSubspaceAsItStood;
  }

  observe(basis: Uint8Array): void {
    const { log, subspace } = this;
    log.add(basis, this.checker);
    const window = subspace.isFull ? RECENT : REVIEW_AFTER;
    if (log.count - this.reviewedAt < window) return;
    this.reviewedAt = log.count;
    const pruned = log.projection(basis, window);
    if (subspace.isFull || pruned.kept.length < WORTH_PRUNING * subspace.size)
      subspace.rebase(pruned);
  }
}
