import type { LpData, Projection } from "@lpfold/core";
import { EdgeSubspace } from "./edges/subspace.js";
import { HullSubspace } from "./hull-subspace.js";
import { LinearSubspace } from "./linear-subspace.js";
import type { Loader } from "../load/loader.js";
import type { Settings } from "../options.js";
import { Pruner } from "../widen/pruner.js";
import type { Subspace } from "./subspace.js";

/** One of the subspaces that an instance tries in turn. */
export interface Stage {
  readonly subspace: Subspace;
  readonly pruner?: Pruner;
  readonly allowedGap: number;
  /** The changes that it has not seen yet. */
  unseen: number;
}

/** The room that `openStages` takes in the checker's arena. */
export function stageBytes(lp: LpData, projection: Projection): number {
  switch (projection.kind) {
    case "edges":
      return EdgeSubspace.bytes(lp);
    case "linear":
      return LinearSubspace.bytes(lp, projection);
    case "hull":
      return HullSubspace.bytes(lp, projection) + (projection.guard ? EdgeSubspace.bytes(lp) : 0);
    default:
      return 0;
  }
}

export function openStages(loader: Loader, projection: Projection, settings: Settings): Stage[] {
  const solver = settings.solvers.reduced ?? settings.solvers.full;
  const { checker } = loader;
  const { allowedGap } = settings;
  switch (projection.kind) {
    case "edges": {
      const subspace = new EdgeSubspace(loader, solver, projection, settings.mostCells);
      return [{ subspace, pruner: new Pruner(subspace, checker), allowedGap, unseen: 0 }];
    }
    case "linear":
      return [{ subspace: new LinearSubspace(checker, solver, projection), allowedGap, unseen: 0 }];
    case "hull": {
      // Unusual costs need edges that were never learned, which only the search for a proof finds.
      const proving = { ...settings, allowedGap: allowedGap < Infinity ? allowedGap : 0 };
      const later = projection.guard ? openStages(loader, projection.guard.edges, proving) : [];
      return [{ subspace: new HullSubspace(checker, projection), allowedGap, unseen: 0 }, ...later];
    }
    default:
      return [];
  }
}

/** The projection that the stages stand for now. */
export function projectionOf(stages: readonly Stage[]): Projection {
  if (stages.length === 0) return { kind: "none" };
  const [first, second] = stages.map(({ subspace }) => subspace.projection());
  if (first.kind !== "hull" || !first.guard || second.kind !== "edges") return first;
  return { ...first, guard: { ...first.guard, edges: second } };
}
