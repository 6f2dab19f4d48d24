import type { Basis, Model, Projection, Template } from "@lpfold/core";
import { Checker } from "@lpfold/core/internal";
import type { Draft } from "../answer.js";
import { attempt, rehearse } from "../attempt.js";
import { EVERYTHING } from "../load/changes.js";
import type { Prices } from "../prove/drafts.js";
import { releaseVaryingRows } from "../project/edges/varying-rows.js";
import { vertexBasis } from "../project/edges/vertex-basis.js";
import { FullRoute } from "../hand-over/full-route.js";
import { Governor } from "./governor.js";
import { Loader } from "../load/loader.js";
import type { Settings } from "../options.js";
import { openStages, projectionOf, type Stage, stageBytes } from "../project/stages.js";

/** The parts of a model that solving needs. */
export interface Plan {
  readonly projection: Projection;
  readonly warmStart?: Model["warmStart"];
  readonly warmMs: number | null;
}

/** Sends each instance of one template to the subspace, and to the full solver if that fails. */
export class Router {
  readonly checker: Checker;
  readonly loader: Loader;
  private readonly settings: Settings;
  private readonly stages: readonly Stage[];
  private readonly full: FullRoute;
  private readonly governor: Governor | undefined;
  private readonly sparePrices = (): Prices | undefined => this.full.reprice();
  private unseenByFull = EVERYTHING;
  /** The stage that gave the last answer, if one did. */
  private answered: Stage | undefined;

  constructor(template: Template, plan: Plan, settings: Settings) {
    const { base } = template;
    const priceBytes = 8 * (base.matrix.rows + base.matrix.columns);
    const bytes = Loader.bytes(template) + stageBytes(base, plan.projection) + priceBytes;
    this.settings = settings;
    this.checker = new Checker(base, bytes);
    this.loader = new Loader(template, this.checker);
    this.loader.changed = 0;
    this.stages = openStages(this.loader, releaseVaryingRows(template, plan.projection), settings);
    for (const { subspace } of this.stages)
      rehearse(subspace, this.checker, settings.timeLimitMs / 1000);
    this.full = new FullRoute(settings.solvers.full, this.checker, plan.warmStart);
    if (this.stages.length > 0 && settings.adaptive) this.governor = new Governor(plan.warmMs);
  }

  /** Solves what the loader last loaded. `started` is when work on it began. */
  solve(started: number): Draft {
    const { stages, governor, loader } = this;
    const deadline = started + this.settings.timeLimitMs;
    for (const stage of stages) stage.unseen |= loader.changed;
    this.unseenByFull |= loader.changed;
    loader.changed = 0;

    const tries = stages.length > 0 && !governor?.resting;
    this.answered = undefined;
    let draft = tries ? this.tryStages(deadline) : undefined;
    let fullMs = 0;
    if (!draft) {
      const handedOver = performance.now();
      draft = this.full.solve(this.unseenByFull, deadline);
      this.unseenByFull = 0;
      fullMs = performance.now() - handedOver;
    }
    if (tries && draft.values) this.learnFrom(draft);
    draft.ms = performance.now() - started;
    governor?.record(draft.ms, fullMs);
    return draft;
  }

  /** A basis of the last answer, which must have had a point. */
  basis(): Basis {
    return (this.answered?.subspace ?? this.full).basis() ?? vertexBasis(this.checker);
  }

  projection(): Projection {
    return projectionOf(this.stages);
  }

  dispose(): void {
    for (const { subspace } of this.stages) subspace.dispose();
    this.full.dispose();
  }

  private tryStages(deadline: number): Draft | undefined {
    const { checker, sparePrices } = this;
    for (const stage of this.stages) {
      const { subspace, unseen, allowedGap } = stage;
      stage.unseen = 0;
      const draft = attempt(subspace, checker, unseen, allowedGap, deadline, sparePrices);
      if (!draft) continue;
      this.answered = stage;
      return draft;
    }
    return undefined;
  }

  private learnFrom({ status, route }: Draft): void {
    const { subspace, pruner } = this.answered ?? this.stages[this.stages.length - 1];
    if (route === "full" && status === "optimal") subspace.widening?.byOptimum(this.full.prices);
    if (pruner?.wants(route === "projected")) pruner.observe(this.basis());
  }
}
