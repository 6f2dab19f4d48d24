import type { Basis, Projection } from "@lpfold/core";
import type { Draft } from "../answer.js";
import { attempt, rehearse } from "../attempt.js";
import type { Loader } from "../load/loader.js";
import type { Settings } from "../options.js";
import { releaseVaryingRows } from "../project/edges/varying-rows.js";
import { openStages, projectionOf, type Stage } from "../project/stages.js";
import type { Prices } from "../prove/drafts.js";
import { passWork } from "./work.js";

/** A subspace that counts no work is charged this many passes over the LP for an attempt. */
const UNCOUNTED_PASSES = 4;

/** A projection's subspaces, which an instance tries in turn. */
export class SubspaceRoute {
  /** The work of the last instance, with what the subspace then took in. */
  work = 0;
  private readonly loader: Loader;
  private readonly stages: readonly Stage[];
  /** The stage that gave the last answer, if one did. */
  private answered: Stage | undefined;

  constructor(loader: Loader, projection: Projection, settings: Settings) {
    this.loader = loader;
    this.stages = openStages(loader, releaseVaryingRows(loader.template, projection), settings);
    for (const { subspace } of this.stages) {
      rehearse(subspace, loader.checker, settings.timeLimitMs / 1000);
    }
  }

  /** Takes note of an instance's changes, whether or not it is tried here. */
  note(changed: number): void {
    for (const stage of this.stages) stage.unseen |= changed;
  }

  solve(
    deadline: number,
    mostWork: number,
    sparePrices: () => Prices | undefined,
  ): Draft | undefined {
    const { checker } = this.loader;
    this.answered = undefined;
    this.work = 0;
    for (const stage of this.stages) {
      const { subspace, unseen, allowedGap } = stage;
      const before = subspace.work;
      stage.unseen = 0;
      const draft = attempt(subspace, checker, unseen, allowedGap, deadline, sparePrices, mostWork);
      this.work +=
        before === undefined
          ? UNCOUNTED_PASSES * passWork(checker.lp)
          : (subspace.work ?? 0) - before;
      if (!draft) continue;
      this.answered = stage;
      return draft;
    }
    return undefined;
  }

  /** The checker holds an answer's point. `prices` are those of an optimum that was found elsewhere. */
  learnFrom({ route }: Draft, prices: Prices | undefined, basis: () => Basis): void {
    const { subspace, pruner } = this.answered ?? this.stages[this.stages.length - 1];
    const before = subspace.work ?? 0;
    if (prices) subspace.widening?.byOptimum(prices);
    if (pruner?.wants(route === "projected")) pruner.observe(basis());
    this.work += (subspace.work ?? 0) - before;
  }

  /** The basis of the last answer or, if there was none, where the last subspace gave up. */
  basis(): Basis | undefined {
    return (this.answered ?? this.stages[this.stages.length - 1]).subspace.basis();
  }

  /** After no answer: the basis of an optimum that was too inexact for the check, if there was one. */
  nearOptimum(): Basis | undefined {
    return this.stages[this.stages.length - 1].subspace.isNearOptimum ? this.basis() : undefined;
  }

  projection(): Projection {
    return projectionOf(this.stages);
  }

  dispose(): void {
    for (const { subspace } of this.stages) subspace.dispose();
  }
}
