import type { Model, Structure } from "@lpfold/core";
import type { Move } from "../load/move.js";

/** The parts of a model that solving needs. */
export type Plan = Pick<Model, "projection" | "warmStart" | "starts">;

export const NOTHING_LEARNED: Plan = {
  projection: { kind: "none" },
  warmStart: { algorithm: "dual", basis: null },
};

/** What a router that began with no model has solved so far. */
export class Experience {
  instances = 0;
  optima = 0;
  /** The sum of some optima, spread ever more thinly over the run. */
  private sum: Float64Array;
  private summed = 0;

  constructor(columns: number) {
    this.sum = new Float64Array(columns);
  }

  get mean(): Float64Array {
    return this.sum.map((sum) => sum / Math.max(1, this.summed));
  }

  /** Counts an instance, with its optimum if it has one. */
  add(values: Float64Array | null): void {
    this.instances++;
    if (!values || ++this.optima <= this.summed ** 2 / 8) return;
    this.summed++;
    for (let j = 0; j < values.length; j++) this.sum[j] += values[j];
  }

  follow(move: Move): void {
    this.sum = move.vectors(this.sum);
  }
}

/** The model of what was learned on the way, or undefined before the first optimum. */
export function modelOf(
  source: { readonly experience: Experience; plan(): Plan },
  { rowNames, columnNames }: Structure,
): Model | undefined {
  const { instances, optima, mean } = source.experience;
  if (optima === 0) return undefined;
  const plan = source.plan();
  return {
    method: plan.projection.kind === "edges" ? "edges" : "starts",
    structure: { rowNames, columnNames },
    ...plan,
    mean,
    training: {
      instances,
      skipped: instances - optima,
      ms: 0,
      warmMs: null,
      holdOut: null,
      notes: [],
    },
  };
}
