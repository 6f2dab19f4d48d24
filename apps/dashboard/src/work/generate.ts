import { rename } from "node:fs/promises";
import { basename, join } from "node:path";
import { type Family, InputError, type Lp } from "@lpfold/core";
import { dispatch, maxFlow, minCostFlow, noise, packing } from "@lpfold/datasets";
import { DEFAULT_LIMITS, readLp, writeFamily } from "@lpfold/io";
import { freePath, homeFolder } from "../folder/paths.js";
import { familyFiles } from "../folder/scan.js";
import type { RequestOf } from "../runs/request.js";
import type { Context } from "./context.js";
import { runLearn } from "./models.js";
import { runSolve } from "./solve.js";

const BUILT_IN = { dispatch, packing, maxflow: maxFlow, mincostflow: minCostFlow };

type Request = RequestOf<"generate">;

/** One instance shows how large the family would be. */
function drawIfSmall(count: number, draw: (count: number) => Family): Family {
  const most = Math.floor(DEFAULT_LIMITS.entries / draw(1).template.inputs.length);
  if (count <= most) return draw(count);
  throw new InputError(`too large: ask for at most ${most} instances of this family`);
}

async function drawNoise(request: Request, context: Context): Promise<Family> {
  const { family, count, seed, cost, rhs } = request;
  if (family === undefined) throw new InputError("noise needs a family to take its base LP from");
  const base = await readLp((await familyFiles(context.root, family)).paths[0]);
  const session = context.solvers.full.open();
  let done = 0;
  const accept = (lp: Lp): boolean => {
    context.onProgress({ phase: "Drawing instances that have an optimum", done, total: count });
    const solved = session.solve(lp).status === "optimal";
    if (solved) done++;
    return solved;
  };
  try {
    return drawIfSmall(count, (size) => noise(base, { count: size, seed, cost, rhs, accept }));
  } finally {
    session.dispose();
  }
}

export async function runGenerate(request: Request, context: Context): Promise<void> {
  const { root, id, onProgress, update } = context;
  const { generator, count, seed, training } = request;
  onProgress({ phase: "Generating", done: 0, total: 1 });
  const drawn =
    generator === "noise"
      ? await drawNoise(request, context)
      : drawIfSmall(count, (size) => BUILT_IN[generator]({ count: size, seed }));
  // The family appears whole or not at all.
  const staged = join(await homeFolder(root, "staging"), id);
  await writeFamily(staged, drawn);
  const folder = await freePath(root, generator);
  await rename(staged, folder);
  const family = basename(folder);
  update({ family });
  if (training !== undefined) {
    const options = { method: "auto", approximate: false, seed } as const;
    await runLearn({ kind: "learn", family, training, ...options }, context);
  } else if (request.solve) await runSolve({ kind: "solve", family }, context);
}
