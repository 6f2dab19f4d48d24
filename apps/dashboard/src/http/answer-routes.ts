// The routes for the answers of a run that solved a whole family.
import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { Worker } from "node:worker_threads";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { downloadRequest, questions, type Topic } from "../answers/views.js";
import { LIMITS } from "../limits.js";
import { errorOf, type Fault, parseJson, Refusal } from "../refusal.js";
import type { CallThread } from "../threads/calls.js";
import type { DownloadData } from "../threads/download.js";
import type { ExplorerApi } from "../threads/explorer.js";
import { type App, CSV, download, downloadHeaders, json } from "./reply.js";

const SCRIPT = new URL("../threads/download.js", import.meta.url);

const isTopic = (name: string): name is Topic => Object.hasOwn(questions, name);

/** A download that fails halfway is broken off, so that no client takes it for a whole one. */
async function stream(workerData: DownloadData, outgoing: ServerResponse): Promise<void> {
  const { id, request } = workerData;
  const worker = new Worker(SCRIPT, { workerData, stdout: true, execArgv: [] });
  const exited = once(worker, "exit").then(
    ([code]) => code === 0,
    () => false,
  );
  const closed = new Promise((resolve) => outgoing.on("close", resolve)).then(() =>
    worker.terminate(),
  );
  const [fault] = (await Promise.race([once(worker, "message"), exited.then(() => [])])) as [
    Fault?,
  ];
  if (fault) throw errorOf(fault);
  const type = request.format === "csv" ? CSV : "application/octet-stream";
  outgoing.writeHead(200, downloadHeaders(type, `${id}.${request.format}`));
  const drained = Promise.race([once(worker.stdout, "end"), closed]);
  worker.stdout.pipe(outgoing, { end: false });
  const [isWhole] = await Promise.all([exited, drained]);
  if (isWhole) outgoing.end();
  else outgoing.destroy();
}

export function addAnswerRoutes(app: App, root: string, explorer: CallThread<ExplorerApi>): void {
  app.get("/api/runs/:id/answers/:topic", async ({ req }) => {
    const { id, topic } = req.param();
    if (!isTopic(topic)) throw new Refusal(404, `the answers have no "${topic}"`);
    const reply = await explorer.call("ask", { id, topic, question: req.query("q") ?? "{}" });
    return typeof reply === "string" ? download(reply, CSV, `${id}.csv`) : json(reply);
  });

  let downloads = 0;
  app.get("/api/runs/:id/records", async ({ req, env }) => {
    const request = parseJson(req.query("q") ?? "{}", downloadRequest);
    if (downloads === LIMITS.downloadsAtOnce) {
      throw new Refusal(429, `${downloads} downloads are being written already; try again`);
    }
    downloads++;
    try {
      await stream({ root, id: req.param("id"), request }, env.outgoing);
      return RESPONSE_ALREADY_SENT;
    } finally {
      downloads--;
    }
  });
}
