// The model's side of an evaluation.
import type { Family, Model, Projection } from "@lpfold/core";
import { openEngine } from "@lpfold/engine";
import { CoreWatch, cpuMs, type runWarm } from "@lpfold/learners/internal";
import type { Comparison } from "./comparison.js";
import type { EvaluateOptions } from "./evaluate.js";
import { mean } from "./timing.js";

/** The engine's code is slower until it has run for this long, as is the baseline's. */
const WARM_UP = { cpuMs: 1500, passes: 10 };

/** The CPU time for which each kind of model has been timed on this thread. */
const usedMs = new Map<Projection["kind"], number>();

/** The gaps are left open, as they depend on all the optima. */
async function compare(
  family: Family,
  model: Model,
  warm: Awaited<ReturnType<typeof runWarm>>,
  options: EvaluateOptions,
): Promise<Comparison[]> {
  const engine = openEngine(family.template, { ...options, model, reuseArrays: true });
  const comparisons: Comparison[] = [];
  const total = family.scenarios.length;
  const watch = new CoreWatch();
  try {
    if (options.primer) engine.solve(options.primer.values);
    watch.start();
    for (const [i, { id, values }] of family.scenarios.entries()) {
      const { status, proved, route, objective, violation, ms } = engine.solve(values);
      if (status === "error") await options.solvers.full.ready();
      const theirs = warm.outcomes[i];
      const optimum = theirs.status === "optimal" ? theirs.objective : null;
      comparisons.push({
        id,
        status,
        proved,
        route,
        objective,
        baselineStatus: theirs.status,
        optimum,
        gap: null,
        violation,
        ms,
        warmMs: warm.coreShare * theirs.ms,
      });
      options.onProgress?.({ phase: "Solving with the model", done: i + 1, total });
    }
    watch.stop();
  } finally {
    engine.dispose();
  }
  return comparisons.map((each) => ({ ...each, ms: watch.share * each.ms }));
}

/** Each pass has a new engine. Of the later half, the one with the median time counts. */
export async function compareWarmedUp(
  ...[family, model, warm, options]: Parameters<typeof compare>
): Promise<Comparison[]> {
  const { kind } = model.projection;
  const passes: Comparison[][] = [];
  do {
    const began = cpuMs();
    const onProgress = passes.length === 0 ? options.onProgress : undefined;
    passes.push(await compare(family, model, warm, { ...options, onProgress }));
    usedMs.set(kind, (usedMs.get(kind) ?? 0) + cpuMs() - began);
  } while ((usedMs.get(kind) as number) < WARM_UP.cpuMs && passes.length < WARM_UP.passes);
  const msOf = (pass: Comparison[]): number => mean(pass.map(({ ms }) => ms));
  const later = passes.slice(passes.length >> 1).sort((a, b) => msOf(a) - msOf(b));
  return later[(later.length - 1) >> 1];
}
