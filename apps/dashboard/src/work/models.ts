// The runs that learn or evaluate one model.
import { InputError } from "@lpfold/core";
import { evaluate } from "@lpfold/experiments";
import { readFamily, readModel } from "@lpfold/io";
import { learn } from "@lpfold/learners";
import { familyFiles, modelFile } from "../folder/scan.js";
import { isExactMethod } from "../methods.js";
import { resultOf } from "../runs/keep.js";
import type { RequestOf } from "../runs/request.js";
import { type Context, keepModel, requireInstances, sliceOf } from "./context.js";
import { spectrumOf } from "./spectrum.js";

const SPECTRUM = { phase: "Finding the spectrum of the optima", done: 0, total: 1 };

/** Learns from the first instances, and evaluates on the rest if there are any. */
export async function runLearn(request: RequestOf<"learn">, context: Context): Promise<void> {
  const { root, solvers, onProgress, update } = context;
  const { training, method, k, seed } = request;
  const family = await readFamily(await familyFiles(root, request.family));
  requireInstances(family, training);
  const past = sliceOf(family, 0, training);
  const approximate = request.approximate || !isExactMethod(method);
  const model = await learn(past, { solvers, method, k, approximate, seed, onProgress });

  const stem = k === undefined ? model.method : `${model.method}-k${k}`;
  update({ model: await keepModel(root, request.family, stem, model), result: resultOf(model) });

  const options = { solvers, approximate, primer: past.scenarios.at(-1), onProgress };
  const test = sliceOf(family, training);
  const evaluation = test.scenarios.length > 0 ? await evaluate(test, model, options) : undefined;
  onProgress(SPECTRUM);
  const spectrum = await spectrumOf(past, model, solvers);
  update({ result: { ...resultOf(model, evaluation), spectrum } });
}

export async function runEvaluate(request: RequestOf<"evaluate">, context: Context): Promise<void> {
  const { root, solvers, onProgress, update } = context;
  const { first, last, gap, approximate } = request;
  if (last !== undefined && last < first) {
    throw new InputError(`the last instance, ${last}, comes before the first, ${first}`);
  }
  const model = await readModel(await modelFile(root, request.model));
  const files = await familyFiles(root, request.family);
  const family = await readFamily({ ...files, structure: model.structure });
  requireInstances(family, last ?? first);
  const test = sliceOf(family, first - 1, last);
  const primer = first > 1 ? family.scenarios[first - 2] : undefined;
  const evaluation = await evaluate(test, model, { solvers, gap, approximate, primer, onProgress });
  onProgress(SPECTRUM);
  const spectrum = await spectrumOf(test, model, solvers);
  update({ result: { ...resultOf(model, evaluation), spectrum } });
}
