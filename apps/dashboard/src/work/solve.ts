// The run that solves every instance of a family, and keeps the answers.
import { join } from "node:path";
import { openEngine } from "@lpfold/engine";
import { answerWithRetry } from "@lpfold/engine/answering";
import { readFamily, readModel } from "@lpfold/io";
import { AnswerWriter } from "../answers/writer.js";
import { homeFolder } from "../folder/paths.js";
import { familyFiles, modelFile } from "../folder/scan.js";
import type { RequestOf } from "../runs/request.js";
import { type Context, keepModel } from "./context.js";

/** Checkpoints come this often, but take at most a twentieth of the time. */
const CHECKPOINT = { ms: 1000, share: 1 / 20 };

export async function runSolve(request: RequestOf<"solve">, context: Context): Promise<void> {
  const { root, id, solvers, onProgress, update } = context;
  const model = request.model ? await readModel(await modelFile(root, request.model)) : undefined;
  const files = await familyFiles(root, request.family);
  const family = await readFamily({ ...files, structure: model?.structure });
  const { template, scenarios } = family;
  const writer = await AnswerWriter.create(join(await homeFolder(root, "answers"), id), family);
  const engine = openEngine(template, {
    solvers,
    model,
    timeLimit: request.timeLimit,
    learn: !model,
    explain: true,
    reducedCosts: true,
    reuseArrays: true,
  });

  const statuses: Record<string, number> = {};
  const total = scenarios.length;
  let due = 0;
  try {
    for (const [i, scenario] of scenarios.entries()) {
      onProgress({ phase: "Solving", done: i, total });
      const outcome = await answerWithRetry(() => engine.solve(scenario.values), solvers);
      statuses[outcome.status] = (statuses[outcome.status] ?? 0) + 1;
      await writer.add(scenario, outcome);
      const now = performance.now();
      if (now < due && i + 1 < total) continue;
      await writer.checkpoint();
      update({ result: { answers: { total, statuses } } });
      due = now + Math.max(CHECKPOINT.ms, (performance.now() - now) / CHECKPOINT.share);
    }
    const learned = request.keepModel && !model ? engine.model() : undefined;
    if (learned) update({ model: await keepModel(root, request.family, "learned", learned) });
  } finally {
    engine.dispose();
  }
}
