import { basename } from "node:path";
import { type ReproductionRecord, reproductionFigures } from "@lpfold/experiments";
import { formatCsv } from "@lpfold/io";
import { familyFiles, modelFile, scanFolder } from "../folder/scan.js";
import { LIMITS } from "../limits.js";
import { parseJson, Refusal } from "../refusal.js";
import type { RunResult } from "../runs/record.js";
import { runRequest } from "../runs/request.js";
import type { Runner } from "../runs/runner.js";
import { RunStore, summaryOf } from "../runs/store.js";
import type { Overview, RunView } from "../views.js";
import { readBody } from "./body.js";
import { type App, CSV, download, json } from "./reply.js";

function csvOf({ evaluation, sweep, reproduction }: RunResult): string {
  if (evaluation) return formatCsv(evaluation.comparisons);
  if (sweep) return formatCsv([...sweep.points, ...sweep.curve.slice(0, -1)]);
  if (reproduction) return formatCsv(reproduction);
  throw new Refusal(404, "this run has no table");
}

export function addRunRoutes(app: App, root: string, runner: Runner): void {
  const store = new RunStore(root);
  const liveRun = (id: string): RunView | undefined => runner.live().find((run) => run.id === id);
  const find = async (id: string): Promise<RunView> => liveRun(id) ?? store.read(id);

  app.get("/api/overview", async () => {
    // A run that starts or ends during the reading must not be taken for one that was cut short.
    const before = runner.live();
    const { families, models, reproductions } = await scanFolder(root);
    const { runs: stored, unreadable } = await store.list(reproductions);
    const all = [...stored, ...[...before, ...runner.live()].map(summaryOf)];
    const runs = [...new Map(all.map((run) => [run.id, run])).values()];
    runs.sort((a, b) => b.created.localeCompare(a.created));
    return json({ folder: basename(root), families, models, runs, unreadable } satisfies Overview);
  });

  app.post("/api/runs", async ({ env }) => {
    const body = await readBody(env.incoming, LIMITS.formBytes);
    const request = parseJson(body.toString(), runRequest);
    if ("family" in request && request.family) await familyFiles(root, request.family);
    if ("model" in request && request.model) await modelFile(root, request.model);
    return json({ id: await runner.start(request) }, 202);
  });

  app.get("/api/runs/:id", async ({ req }) => json(await find(req.param("id"))));

  app.post("/api/runs/:id/cancel", async ({ req }) => {
    await runner.cancel(req.param("id"));
    return json({});
  });

  app.delete("/api/runs/:id", async ({ req }) => {
    await runner.settle(req.param("id"));
    if (liveRun(req.param("id"))) throw new Refusal(409, "cancel this run before you delete it");
    await store.remove(req.param("id"));
    return json({});
  });

  app.get("/api/runs/:id/csv", async ({ req }) => {
    const { id, result } = await find(req.param("id"));
    return download(csvOf(result), CSV, `${id}.csv`);
  });

  app.get("/api/runs/:id/figures", async ({ req }) => {
    const { reproduction } = (await find(req.param("id"))).result;
    if (!reproduction?.length) throw new Refusal(404, "this run has no figures");
    return json(reproductionFigures(reproduction as unknown as ReproductionRecord[]));
  });
}
